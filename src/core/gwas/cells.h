#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/gwas/text.h"

namespace srivw {

// The cells of one line at a time. A space as `separator` stands for any run of spaces and tabs.
// A quotation mark that does not enclose a whole cell is ordinary text.
class Cells {
 public:
  explicit Cells(char separator) : separator_(separator) {}

  // The line must be padded as LineStream pads it, and outlive the use of its cells. A run of
  // spaces holds empty cells if just that gives the `expected` count.
  void split(std::string_view line, bool has_quotes, std::size_t expected);

  std::size_t size() const { return size_; }

  // Does a cell open a quotation that the line does not close?
  bool is_open() const { return is_open_; }

  // Trimmed and unquoted, though quotation marks inside stay doubled. Empty past the last.
  std::string_view at(std::size_t column) const {
    if (column >= size_) return {};
    const std::uint32_t* edge = &edges_[stride_ * column];
    const std::string_view cell(line_.data() + edge[0], edge[1] - edge[0] - (2 - stride_));
    const bool bare = cell.empty() || (is_visible_ascii(cell[0]) && is_visible_ascii(cell.back()));
    return bare ? cell : trim(cell);
  }

 private:
  void split_at_each();
  void split_at_runs();
  void split_quoted();
  bool ends_cell(std::size_t at) const;
  std::size_t closing_quote(std::size_t opening) const;

  char separator_;
  std::string_view line_;
  std::vector<std::uint32_t> edges_;  // With stride 1 each cell's start; with 2 also its end.
  std::size_t stride_ = 1;
  std::size_t size_ = 0;
  bool is_open_ = false;
};

}  // namespace srivw
