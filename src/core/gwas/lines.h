#pragma once

#include <cstddef>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace srivw {

// The lines of a text file, a block at a time. Throws std::runtime_error if it cannot be read.
class LineStream {
 public:
  explicit LineStream(const std::string& path);

  // The next line, valid until the next call. Any of LF, CR and CRLF ends one; CRLF also yields an
  // empty line.
  bool next(std::string_view& line);

 private:
  void refill();

  std::ifstream file_;
  std::vector<char> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
};

// The cells of one line at a time. A space as `separator` stands for any run of spaces and tabs.
class Cells {
 public:
  explicit Cells(char separator) : separator_(separator) {}

  // Returns false if the quoting is anything but simple. The line must outlive the use of its
  // cells.
  bool split(std::string_view line);

  std::size_t size() const { return size_; }

  // Trimmed and unquoted; empty past the last.
  std::string_view at(std::size_t column) const;

 private:
  bool split_quoted();

  char separator_;
  std::string_view line_;
  std::vector<std::size_t> edges_;  // Each cell's start and end, or with `shared_edges_` its start.
  bool shared_edges_ = false;
  std::size_t size_ = 0;
};

// The value of a plain decimal number, to about 15 digits, or nothing for any other text.
std::optional<double> rough_number(std::string_view text, char decimal_mark);

// From the VCF cells "ES:SE" and "0.1:0.02", the value of one key; empty if it has none.
std::string_view keyed_value(std::string_view keys, std::string_view values, std::string_view key);

}  // namespace srivw
