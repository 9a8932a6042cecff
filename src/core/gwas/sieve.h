#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/gwas/variant_id.h"

namespace srivw {

// The sieve copies a table without the lines that are certainly not needed, so that the reading
// layer parses thousands of rows and not millions. It yields no values, and keeps any line that it
// does not fully understand, for the reading layer to accept or refuse.

constexpr int kNoColumn = -1;

// Where a number stands: a column, counted from 0, and in a VCF also a key within it.
struct NumberCell {
  int column = kNoColumn;
  std::string key;
};

struct TableLayout {
  char separator;
  char decimal_mark;
  std::size_t width;
  int title_lines;  // Lines above the header that hold more than spaces.
  bool has_header;
  int id, variant, chromosome, position, test, vcf_keys;
  NumberCell p, effect, se;  // Without `se`, the effect is a z-score.
  bool effect_is_ratio;
};

struct Interval {
  double low, high;
  bool holds(double x) const { return x >= low && x <= high; }
};

// Ranges of the p column, on its own scale, and of the z-score that stands in for a missing one.
struct Significance {
  Interval p, z;
};

// Keeps the significant rows, and gathers the keys of null ones.
struct Screen {
  Significance insignificant;
  Significance null;
  std::size_t null_keys;  // How many, the least first: every file then samples the same variants.
};

struct SieveRequest {
  std::vector<Key> wanted;  // Rows with one of these as a name or a site are kept.
  std::optional<Screen> screen;
  std::size_t most_rows;  // The sieve stops once it has kept more than this.
};

struct SieveResult {
  std::vector<double> kept;  // Row numbers, from 1.
  double rows = 0;
  bool all_named_and_placed = true;
  std::vector<Key> null_keys;
};

// The copy always starts with a header, V1 V2 ... if the table has none.
// Throws std::runtime_error if a file cannot be read or written. `poll` may throw to stop the work.
SieveResult sieve_table(const std::string& from, const std::string& to, const TableLayout& layout,
                        const SieveRequest& request, const std::function<void()>& poll);

}  // namespace srivw
