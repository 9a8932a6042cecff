#include "core/gwas/unpacked.h"

#include <utility>

#include "core/gwas/decoders.h"
#include "core/gwas/read_error.h"
#include "core/gwas/zip.h"

namespace srivw {
namespace {

constexpr double kMostBytes = 32e9;

void check_size(double bytes) {
  if (bytes > kMostBytes) {
    throw ReadError("Unpacked, it is over the limit of 32 GB.\nSplit it by chromosome.", true);
  }
}

}  // namespace

Unpacked::Unpacked(const std::string& path) {
  auto file = std::make_unique<FileBytes>(path);
  check_size(static_cast<double>(file->size()));
  std::string start(4, '\0');
  file->read(start.data(), start.size());
  const auto entry = start == "PK\3\4" ? select_zip_table(*file) : std::nullopt;
  if (!entry) file->select(0, file->size());
  packed_size_ = static_cast<double>(entry ? entry->packed_size : file->size());
  content_ = std::make_unique<Buffered>(std::move(file));
  packed_ = content_.get();
  if (entry) {
    check_size(static_cast<double>(entry->size));
    content_ = std::make_unique<Buffered>(unzip(std::move(content_), *entry));
  }
  // Web servers sometimes compress a compressed file again.
  for (int layer = 0; layer < 2 && is_compressed(*content_); ++layer) {
    content_ = std::make_unique<Buffered>(decompress(std::move(content_)));
  }
}

std::size_t Unpacked::read(char* to, std::size_t size) {
  const std::size_t got = content_->read(to, size);
  const auto so_far = static_cast<double>(content_->taken());
  const double ratio = so_far / static_cast<double>(packed_->taken() + 1);
  // Real tables shrink by 3 to 10 times, and unevenly, so their start says less about the whole.
  if (so_far > (ratio > 50 ? 6e7 : kMostBytes / 16)) check_size(ratio * packed_size_);
  return got;
}

}  // namespace srivw
