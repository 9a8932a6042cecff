#include "core/gwas/lines.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "core/gwas/read_error.h"
#include "core/gwas/unpacked.h"

namespace srivw {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kBlockSize = std::size_t{1} << 16U;  // Leaves the cache to the row filter.
constexpr std::size_t kLongestLine = std::size_t{1} << 26U;
constexpr std::size_t kMostNuls = 4096;

struct Encoding {
  std::size_t unit;  // In bytes.
  bool big_endian;
};

Encoding find_encoding(std::string_view start) {
  if (starts_with(start, "\xff\xfe\0\0"sv)) return {4, false};
  if (starts_with(start, "\0\0\xfe\xff"sv)) return {4, true};
  if (starts_with(start, "\xff\xfe")) return {2, false};
  if (starts_with(start, "\xfe\xff")) return {2, true};
  // Without a mark, UTF-16 shows as a zero in every other byte.
  const std::size_t pairs = std::min<std::size_t>(start.size() / 2, 256);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < 2 * pairs; ++i) zeros[i % 2] += start[i] == 0 ? 1 : 0;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  return {10 * more > 7 * pairs && 10 * fewer < pairs ? 2U : 1U, zeros[0] > zeros[1]};
}

class ToUtf8 : public Bytes {
 public:
  ToUtf8(std::unique_ptr<Bytes> source, Encoding encoding)
      : source_(std::move(source)), encoding_(encoding) {}

  std::size_t read(char* to, std::size_t size) override {
    while (made_.size() < size && convert_block()) continue;
    const std::size_t got = made_.copy(to, size);
    made_.erase(0, got);
    return got;
  }

 private:
  bool convert_block() {
    const std::size_t got = source_->read(block_.data(), block_.size());
    if (got % encoding_.unit != 0 || (got == 0 && high_ != 0)) fail();
    for (std::size_t at = 0; at < got; at += encoding_.unit) {
      std::uint32_t code = 0;
      for (std::size_t i = 0; i < encoding_.unit; ++i) {
        const char byte = block_[at + (encoding_.big_endian ? i : encoding_.unit - 1 - i)];
        code = code << 8U | static_cast<unsigned char>(byte);
      }
      add_unit(code);
    }
    return got > 0;
  }

  void add_unit(std::uint32_t code) {
    if ((high_ != 0) != (code >> 10U == 0x37) || code > 0x10ffff) fail();
    if (code >> 10U == 0x36) {
      high_ = code;
      return;
    }
    if (high_ != 0) code = 0x10000 + ((std::exchange(high_, 0) & 0x3ffU) << 10U) + (code & 0x3ffU);
    unsigned rest = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    constexpr std::array<std::uint32_t, 4> kLeads{0, 0xc0, 0xe0, 0xf0};
    made_ += static_cast<char>(kLeads[rest] | code >> (6 * rest));
    while (rest-- > 0) made_ += static_cast<char>(0x80U | (code >> (6 * rest) & 0x3fU));
  }

  void fail() const {
    throw ReadError("It starts as UTF-" + std::to_string(8 * encoding_.unit) +
                    " text, but is damaged.");
  }

  std::unique_ptr<Bytes> source_;
  Encoding encoding_;
  std::vector<char> block_ = std::vector<char>(std::size_t{1} << 16U);
  std::string made_;
  std::uint32_t high_ = 0;  // The first half of a surrogate pair.
};

std::unique_ptr<Bytes> open_text(const std::string& path) {
  auto text = std::make_unique<Buffered>(std::make_unique<Unpacked>(path));
  const Encoding encoding = find_encoding(text->pending());
  if (encoding.unit > 1) return std::make_unique<ToUtf8>(std::move(text), encoding);
  const std::string_view start = text->pending();
  const auto controls = std::count_if(start.begin(), start.end(), [](unsigned char c) {
    return (c > 0 && c < '\t') || (c > '\r' && c < 26);
  });
  if (20 * static_cast<std::size_t>(controls) > start.size()) {
    throw ReadError("It is neither a text table nor a workbook.");
  }
  return text;
}

}  // namespace

LineStream::LineStream(const std::string& path)
    : text_(open_text(path)), buffer_(kBlockSize + kLinePadding) {}

std::size_t LineStream::unify_line_ends(char* fresh, std::size_t size) {
  std::string_view rest(fresh, size);
  char* to = fresh;
  while (!rest.empty()) {
    if (after_cr_ && rest.front() == '\n') rest.remove_prefix(1);
    const std::size_t length = std::min(rest.find('\r'), rest.size());
    if (to != rest.data()) std::memmove(to, rest.data(), length);
    to += length;
    after_cr_ = length < rest.size();
    if (after_cr_) *to++ = '\n';
    rest.remove_prefix(length + (after_cr_ ? 1 : 0));
  }
  return static_cast<std::size_t>(to - fresh);
}

void LineStream::refill() {
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  if (end_ >= kLongestLine) throw ReadError("It has a line of over 64 MB, the limit.", true);
  if (end_ + kLinePadding == buffer_.size()) buffer_.resize(2 * end_ + kLinePadding);
  char* fresh = buffer_.data() + end_;
  const std::size_t room = buffer_.size() - kLinePadding - end_;
  const std::string_view block(fresh, text_->read(fresh, room));
  exhausted_ = block.size() < room;
  has_quotes_ = has_quotes_ || block.find('"') != std::string_view::npos;
  std::size_t size = block.size();
  if (block.find('\0') != std::string_view::npos)
    size = std::remove(fresh, fresh + size, 0) - fresh;
  nuls_ += block.size() - size;
  if (nuls_ >= kMostNuls) throw ReadError::damaged();
  end_ += unify_line_ends(fresh, size);
}

void LineStream::check_ahead() {
  for (std::size_t seen = 0; seen < kLongestLine && !exhausted_; seen += kBlockSize) {
    exhausted_ = text_->read(buffer_.data(), kBlockSize) < kBlockSize;
  }
}

bool LineStream::next(std::string_view& line) {
  for (;;) {
    const std::string_view rest(buffer_.data() + begin_, end_ - begin_);
    const std::size_t length = rest.find('\n');
    if (length != std::string_view::npos || exhausted_) {
      line = rest.substr(0, length);
      begin_ = std::min(begin_ + line.size() + 1, end_);
      return !rest.empty();
    }
    refill();
  }
}

}  // namespace srivw
