#include "core/gwas/lines.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <stdexcept>

#include "core/gwas/variant_id.h"

namespace srivw {
namespace {

constexpr std::size_t kBlockSize = std::size_t{1} << 18U;
constexpr std::size_t kLongestLine = std::size_t{1} << 26U;

bool is_space(char c) { return c == ' ' || c == '\t'; }

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

bool take_minus(std::string_view& text) {
  const bool minus = !text.empty() && text.front() == '-';
  if (minus || (!text.empty() && text.front() == '+')) text.remove_prefix(1);
  return minus;
}

// Appends the leading digits of `text` to `value`, and returns how many there were.
int take_digits(std::string_view& text, double& value) {
  int count = 0;
  for (; !text.empty() && is_digit(text.front()); text.remove_prefix(1), ++count) {
    value = 10 * value + (text.front() - '0');
  }
  return count;
}

double power_of_ten(double exponent) {
  static constexpr std::array<double, 10> kSmall{1,    1e-1, 1e-2, 1e-3, 1e-4,
                                                 1e-5, 1e-6, 1e-7, 1e-8, 1e-9};
  if (exponent > 0 || exponent < -9) return std::pow(10.0, exponent);
  return kSmall[static_cast<std::size_t>(-exponent)];
}

std::string_view take_part(std::string_view& text) {
  const std::string_view part = text.substr(0, text.find(':'));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

}  // namespace

LineStream::LineStream(const std::string& path)
    : file_(path, std::ios::binary), buffer_(kBlockSize) {
  if (!file_) throw std::runtime_error("It cannot be opened.");
}

void LineStream::refill() {
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= begin_;
  begin_ = 0;
  if (end_ == buffer_.size()) {
    if (end_ >= kLongestLine) throw std::runtime_error("It has a line of over 64 MB.");
    buffer_.resize(2 * end_);
  }
  char* fresh = buffer_.data() + end_;
  file_.read(fresh, static_cast<std::streamsize>(buffer_.size() - end_));
  if (file_.bad()) throw std::runtime_error("Reading it failed.");
  const auto size = static_cast<std::size_t>(file_.gcount());
  if (std::memchr(fresh, '\r', size) != nullptr) std::replace(fresh, fresh + size, '\r', '\n');
  end_ += size;
}

bool LineStream::next(std::string_view& line) {
  for (;;) {
    const std::string_view rest(buffer_.data() + begin_, end_ - begin_);
    const std::size_t length = rest.find('\n');
    if (length != std::string_view::npos || file_.eof()) {
      line = rest.substr(0, length);
      begin_ = std::min(begin_ + line.size() + 1, end_);
      return !rest.empty();
    }
    refill();
  }
}

// Cells vary in length, so a branch at each one's end would often be mispredicted. These loops note
// every place and count only the edges.
bool Cells::split(std::string_view line) {
  line_ = line;
  if (edges_.size() < 2 * line.size() + 4) edges_.resize(2 * line.size() + 4);
  if (line.find('"') != std::string_view::npos) return split_quoted();
  std::size_t* const edges = edges_.data();
  std::size_t found = 0;
  if (separator_ == ' ') {
    bool inside = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
      const bool filled = !is_space(line[i]);
      edges[found] = i;
      found += static_cast<std::size_t>(filled != inside);
      inside = filled;
    }
    edges[found] = line.size();
    size_ = (found + 1) / 2;
    shared_edges_ = false;
    return true;
  }
  const char separator = separator_;
  edges[found++] = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    edges[found] = i + 1;
    found += static_cast<std::size_t>(line[i] == separator);
  }
  edges[found] = line.size() + 1;
  size_ = found;
  shared_edges_ = true;
  return true;
}

bool Cells::split_quoted() {
  const bool spaces = separator_ == ' ';
  if (spaces) line_ = trim(line_);
  const auto ends_cell = [&](std::size_t at) {
    return at == line_.size() || line_[at] == separator_ || (spaces && line_[at] == '\t');
  };
  shared_edges_ = false;
  size_ = 0;
  for (std::size_t at = 0; at <= line_.size(); ++at, ++size_) {
    at = std::min(line_.find_first_not_of(spaces ? " \t" : " ", at), line_.size());
    const bool quoted = at < line_.size() && line_[at] == '"';
    edges_[2 * size_] = quoted ? at + 1 : at;
    if (quoted) {
      at = line_.find('"', at + 1);
      if (at == std::string_view::npos || !ends_cell(at + 1)) return false;
      edges_[2 * size_ + 1] = at++;
    } else {
      for (; !ends_cell(at); ++at) {
        if (line_[at] == '"') return false;
      }
      edges_[2 * size_ + 1] = at;
    }
  }
  return true;
}

std::string_view Cells::at(std::size_t column) const {
  if (column >= size_) return {};
  const std::size_t begin = edges_[shared_edges_ ? column : 2 * column];
  const std::size_t end = shared_edges_ ? edges_[column + 1] - 1 : edges_[2 * column + 1];
  return trim({line_.data() + begin, end - begin});
}

std::optional<double> rough_number(std::string_view text, char decimal_mark) {
  const bool negative = take_minus(text);
  double value = 0;
  const int whole = take_digits(text, value);
  int decimals = 0;
  if (!text.empty() && text.front() == decimal_mark) {
    text.remove_prefix(1);
    decimals = take_digits(text, value);
  }
  double exponent = 0;
  if (!text.empty() && (text.front() == 'e' || text.front() == 'E')) {
    text.remove_prefix(1);
    const bool down = take_minus(text);
    if (take_digits(text, exponent) == 0) return std::nullopt;
    if (down) exponent = -exponent;
  }
  if (whole + decimals == 0 || !text.empty()) return std::nullopt;
  if (exponent != decimals) value *= power_of_ten(exponent - decimals);
  if (!std::isfinite(value)) return std::nullopt;
  return negative ? -value : value;
}

std::string_view keyed_value(std::string_view keys, std::string_view values, std::string_view key) {
  while (!keys.empty()) {
    const std::string_view value = take_part(values);
    if (take_part(keys) == key) return value;
  }
  return {};
}

}  // namespace srivw
