#include "core/gwas/zip.h"

#include <zlib.h>

#include <algorithm>
#include <utility>

#include "core/gwas/decoders.h"
#include "core/gwas/read_error.h"
#include "core/gwas/text.h"

// Offsets are those of PKWARE's APPNOTE.TXT, section 4.3.

namespace srivw {
namespace {

constexpr std::uint64_t kInZip64 = 0xffffffff;
constexpr std::uint64_t kLongestDirectory = std::uint64_t{1} << 24U;

std::string read_at(FileBytes& file, std::uint64_t offset, std::uint64_t size) {
  file.select(offset, size);
  std::string bytes(size, '\0');
  file.read(bytes.data(), bytes.size());
  return bytes;
}

std::string_view part(std::string_view bytes, std::size_t at, std::size_t size) {
  if (at + size > bytes.size()) throw ReadError::damaged();
  return bytes.substr(at, size);
}

std::uint64_t integer(std::string_view bytes, std::size_t at, std::size_t size) {
  bytes = part(bytes, at, size);
  std::uint64_t value = 0;
  while (size-- > 0) value = value << 8U | static_cast<unsigned char>(bytes[size]);
  return value;
}

std::string read_directory(FileBytes& file) {
  const std::uint64_t searched = std::min<std::uint64_t>(file.size(), 66000);
  const std::string tail = read_at(file, file.size() - searched, searched);
  const std::size_t end = tail.rfind("PK\5\6");
  if (end == std::string::npos) throw ReadError::damaged();
  std::uint64_t size = integer(tail, end + 12, 4);
  std::uint64_t offset = integer(tail, end + 16, 4);
  if (end >= 20 && tail.compare(end - 20, 4, "PK\6\7") == 0) {
    const std::string end64 = read_at(file, integer(tail, end - 12, 8), 56);
    size = integer(end64, 40, 8);
    offset = integer(end64, 48, 8);
  }
  if (size > kLongestDirectory) throw ReadError::damaged();
  return read_at(file, offset, size);
}

void read_zip64_sizes(std::string_view extras, ZipEntry& entry) {
  for (std::size_t at = 0; at + 4 <= extras.size(); at += 4 + integer(extras, at + 2, 2)) {
    if (integer(extras, at, 2) != 1) continue;
    std::size_t next = at + 4;
    for (std::uint64_t* field : {&entry.size, &entry.packed_size, &entry.offset}) {
      if (*field == kInZip64) *field = integer(extras, std::exchange(next, next + 8), 8);
    }
  }
}

std::vector<ZipEntry> list_entries(std::string_view directory) {
  std::vector<ZipEntry> entries;
  while (starts_with(directory, "PK\1\2")) {
    const auto field = [&](std::size_t at, std::size_t size) {
      return integer(directory, at, size);
    };
    const std::size_t name = field(28, 2);
    const bool encrypted = (field(8, 2) & 1U) != 0;
    const bool deflated = field(10, 2) == Z_DEFLATED;
    entries.push_back({std::string(part(directory, 46, name)), field(42, 4), field(20, 4),
                       field(24, 4), static_cast<std::uint32_t>(field(16, 4)), deflated,
                       !encrypted && (deflated || field(10, 2) == 0)});
    read_zip64_sizes(part(directory, 46 + name, field(30, 2)), entries.back());
    directory.remove_prefix(part(directory, 0, 46 + name + field(30, 2) + field(32, 2)).size());
  }
  if (entries.empty() || !directory.empty()) throw ReadError::damaged();
  return entries;
}

// What consortia and file managers pack beside a table.
bool is_companion(const ZipEntry& entry) {
  std::string name = entry.name.substr(entry.name.find_last_of("/\\") + 1) + '$';
  std::transform(name.begin(), name.end(), name.begin(), to_lower);
  const auto holds = [&](const char* word) { return name.find(word) != std::string::npos; };
  const auto words = {"readme", "read_me", "read me", "licen",  "md5",    "sha256", ".pdf$",
                      ".doc$",  ".docx$",  ".rtf$",   ".md$",   ".html$", ".log$",  ".tbi$",
                      ".csi$",  ".png$",   ".json$",  ".yaml$", ".info$"};
  return entry.size == 0 || name.front() == '.' || std::any_of(words.begin(), words.end(), holds);
}

class Checked : public Bytes {
 public:
  Checked(std::unique_ptr<Bytes> source, ZipEntry entry)
      : source_(std::move(source)), entry_(std::move(entry)) {}

  std::size_t read(char* to, std::size_t size) override {
    const std::size_t got = source_->read(to, size);
    checksum_ = crc32(checksum_, reinterpret_cast<const Bytef*>(to), static_cast<uInt>(got));
    if (got < size && checksum_ != entry_.checksum) throw ReadError::damaged();
    return got;
  }

 private:
  std::unique_ptr<Bytes> source_;
  ZipEntry entry_;
  uLong checksum_ = 0;
};

}  // namespace

std::optional<ZipEntry> select_zip_table(FileBytes& file) {
  const std::vector<ZipEntry> entries = list_entries(read_directory(file));
  std::vector<ZipEntry> tables;
  for (const ZipEntry& entry : entries) {
    if (entry.name == "[Content_Types].xml") return std::nullopt;
    if (entries.size() == 1 || !is_companion(entry)) tables.push_back(entry);
  }
  if (tables.size() != 1) {
    std::string cause = "It is a .zip of " + std::to_string(tables.size()) + " tables";
    for (std::size_t i = 0; i < std::min<std::size_t>(tables.size(), 4); ++i) {
      cause += (i == 0 ? ": " : ", ") + excerpt(tables[i].name);
    }
    throw ReadError(cause + ".\nUnpack it, and give the path of what you need.");
  }
  const ZipEntry& table = tables.front();
  if (!table.readable) {
    throw ReadError("It is a .zip with a password or a rare compression.\nUnpack it first.");
  }
  const std::string header = read_at(file, table.offset, 30);
  file.select(table.offset + 30 + integer(header, 26, 2) + integer(header, 28, 2),
              table.packed_size);
  return table;
}

std::unique_ptr<Bytes> unzip(std::unique_ptr<Buffered> input, const ZipEntry& entry) {
  if (!entry.deflated) return std::make_unique<Checked>(std::move(input), entry);
  return std::make_unique<Checked>(inflate_raw(std::move(input)), entry);
}

}  // namespace srivw
