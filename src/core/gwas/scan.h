#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/common/parallel.h"
#include "core/gwas/row_filter.h"
#include "core/gwas/text.h"

// The one way from a text file to rows: unpack, split, filter and parse, a block at a time. Every
// line below the header is a row, a blank or a note, or else the scan throws ReadError.

namespace srivw {

struct TableLayout {
  std::string path;
  char separator, decimal_mark;
  std::size_t width;
  std::size_t least_width;  // A row may lack the last columns if they have no name.
  std::size_t header_line;  // Or any last line above the data; 0 for none.
  // Else a note with the table's width is a row, and so is a copy of the header.
  bool skips_all_notes;
};

struct ColumnRequest {
  std::size_t column;
  std::optional<Reading> reading;  // Nothing for text.
};

// A column whose values are counted. Rows with any but those `kept` are left out, unless it is
// empty.
struct Category {
  std::size_t column;
  std::vector<std::string> kept;
};

struct ScanRequest {
  TableLayout layout;
  std::vector<ColumnRequest> columns;
  std::vector<Category> categories;
  std::optional<RowRequest> rows;  // Nothing for all.
  std::size_t most_rows;           // The scan stops once it has kept more than this.
  bool notes_sites;                // Of every row, by the fields in `rows`.
};

struct Column {
  std::vector<double> numbers;
  std::string text;  // The cells, end to end; for numbers, the first cell that is not one.
  std::vector<std::size_t> ends;
  std::optional<std::size_t> first_bad;  // Among the rows kept.
};

struct RowSites {
  std::vector<std::string> chromosomes;  // In runs.
  std::vector<int> run_lengths;
  std::vector<int> positions;  // -1 for none.
};

using Tally = std::map<std::string, double, std::less<>>;

struct ScanResult {
  std::vector<Column> columns;
  std::vector<double> kept;  // Row numbers, from 1.
  double rows = 0, blanks = 0, notes = 0, nuls = 0;
  double continued = 0;        // Lines that go on with the row above.
  std::vector<Tally> tallies;  // For each category, its first 100,000 values.
  FilterCounts filter;
  RowSites sites;
};

// Threads take turns at the files, so that all are busy until the last two files end. Each file is
// read in order, so the number of threads changes nothing.
std::vector<ScanResult> scan_tables(const std::vector<ScanRequest>& requests,
                                    const Execution& execution);

}  // namespace srivw
