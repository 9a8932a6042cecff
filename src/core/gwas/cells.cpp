#include "core/gwas/cells.h"

#include <algorithm>
#include <cstring>

#include "core/gwas/read_error.h"

namespace srivw {
namespace {

constexpr std::size_t kMostCells = 1000000;
constexpr std::size_t kNone = std::string_view::npos;

// The top bit of each byte that is `c`.
std::uint64_t bytes_equal(std::uint64_t word, char c) {
  constexpr std::uint64_t kLow = 0x7f7f7f7f7f7f7f7f;
  word ^= 0x0101010101010101ULL * static_cast<unsigned char>(c);
  return ~(((word & kLow) + kLow) | word | kLow);
}

// A bit for each of the first 64 characters that is a separator. Cells vary in length, so a branch
// at each character would often be mispredicted.
std::uint64_t separator_bits(std::string_view text, char separator) {
  std::uint64_t bits = 0;
  for (std::size_t at = 0; at < std::min<std::size_t>(text.size(), 64); at += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, text.data() + at, 8);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    std::uint64_t found = bytes_equal(word, separator);
    if (separator == ' ') found |= bytes_equal(word, '\t');
    bits |= (found >> 7U) * 0x0102040810204080ULL >> 56U << at;
  }
  return bits;
}

std::uint64_t first_bits(std::size_t count) {
  return count < 64 ? (std::uint64_t{1} << count) - 1 : ~std::uint64_t{0};
}

std::uint32_t* note_bits(std::uint64_t bits, std::size_t offset, std::uint32_t* edges) {
  for (; bits != 0; bits &= bits - 1) {
    *edges++ = static_cast<std::uint32_t>(offset) + __builtin_ctzll(bits);
  }
  return edges;
}

void check_cell_count(std::size_t count) {
  if (count > kMostCells)
    throw ReadError("It has a line of over a million cells, the limit.", true);
}

}  // namespace

void Cells::split(std::string_view line, bool has_quotes, std::size_t expected) {
  line_ = line;
  is_open_ = false;
  const std::size_t room = 2 * std::min(line.size(), kMostCells) + 128;
  if (edges_.size() < room) edges_.resize(room);
  if (has_quotes) {
    split_quoted();
  } else if (separator_ != ' ') {
    split_at_each();
  } else {
    split_at_runs();
    if (size_ >= expected) return;
    split_at_each();
    if (size_ != expected) split_at_runs();
  }
}

void Cells::split_at_each() {
  std::uint32_t* next = edges_.data();
  *next++ = 0;
  for (std::size_t at = 0; at < line_.size(); at += 64) {
    const std::string_view rest = line_.substr(at);
    next = note_bits(separator_bits(rest, separator_) & first_bits(rest.size()), at + 1, next);
    check_cell_count(next - edges_.data());
  }
  *next = static_cast<std::uint32_t>(line_.size() + 1);
  size_ = next - edges_.data();
  stride_ = 1;
}

void Cells::split_at_runs() {
  std::uint32_t* next = edges_.data();
  std::uint64_t inside = 0;
  for (std::size_t at = 0; at <= line_.size(); at += 64) {
    const std::string_view rest = line_.substr(at);
    const std::uint64_t filled = ~separator_bits(rest, ' ') & first_bits(rest.size());
    next = note_bits(filled ^ (filled << 1U | inside), at, next);
    inside = filled >> 63U;
    check_cell_count((next - edges_.data()) / 2);
  }
  size_ = (next - edges_.data()) / 2;
  stride_ = 2;
}

bool Cells::ends_cell(std::size_t at) const {
  return at >= line_.size() || line_[at] == separator_ || (separator_ == ' ' && line_[at] == '\t');
}

// Spreadsheets double a quotation mark inside a cell, and write.table() puts a backslash before it.
std::size_t Cells::closing_quote(std::size_t opening) const {
  for (const bool backslashes : {false, true}) {
    std::size_t at = line_.find('"', opening + 1);
    while (at != kNone && (backslashes ? line_[at - 1] == '\\' : line_.substr(at, 2) == "\"\"")) {
      at = line_.find('"', at + (backslashes ? 1 : 2));
    }
    if (at == kNone) continue;
    if (ends_cell(separator_ == ' ' ? at + 1 : line_.find_first_not_of(' ', at + 1))) return at;
  }
  return kNone;
}

void Cells::split_quoted() {
  size_ = 0;
  stride_ = 2;
  for (std::size_t at = 0; at <= line_.size(); ++at) {
    while (at < line_.size() && (line_[at] == ' ' || (separator_ == ' ' && line_[at] == '\t')))
      ++at;
    if (at == line_.size() && separator_ == ' ') break;
    const bool opens = at < line_.size() && line_[at] == '"';
    // Searching again after a failure could take quadratic time.
    const std::size_t closing = opens && !is_open_ ? closing_quote(at) : kNone;
    is_open_ = is_open_ || (opens && closing == kNone);
    const std::size_t begin = closing == kNone ? at : at + 1;
    if (closing != kNone) at = closing;
    while (!ends_cell(at)) ++at;
    edges_[2 * size_] = static_cast<std::uint32_t>(begin);
    edges_[2 * size_ + 1] = static_cast<std::uint32_t>(std::min(at, closing));
    check_cell_count(++size_);
  }
}

}  // namespace srivw
