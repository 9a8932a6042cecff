#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>

#include "core/gwas/cells.h"
#include "core/gwas/lines.h"

namespace srivw {

// The records of a table. A record is a line, or up to 11 if a quoted cell holds line breaks,
// which become spaces. Stray quotation marks never join lines that are whole rows.
class Records {
 public:
  enum class Kind {
    kBlank,  // Only spaces and separators, or a code fence.
    kMeta,   // Starts with ##.
    kNote,   // Starts with #, as a comment or a header may.
    kRow
  };

  Records(const std::string& path, char separator) : lines_(path), cells_(separator) {}

  bool next();

  // Fixes the number of cells to expect. Until then it is that of the record before.
  void expect(std::size_t width);

  void check_ahead() { lines_.check_ahead(); }

  Kind kind() const { return kind_; }
  std::string_view text() const { return text_; }
  const Cells& cells() const { return cells_; }  // Of a note or a row.
  std::size_t line() const { return line_; }     // Where it starts, from 1.
  std::size_t last_line() const { return last_line_; }
  std::size_t nuls() const { return lines_.nuls(); }

 private:
  Kind classify();
  bool look_ahead(std::size_t count);
  void hold(std::string text);
  void join_quoted_lines();

  LineStream lines_;
  Cells cells_;
  std::deque<std::string> ahead_;
  std::string held_;
  std::string_view text_;
  Kind kind_ = Kind::kBlank;
  std::size_t line_ = 0;
  std::size_t last_line_ = 0;
  std::size_t width_ = 0;
  bool width_is_fixed_ = false;
};

}  // namespace srivw
