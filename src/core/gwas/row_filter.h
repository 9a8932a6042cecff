#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/gwas/cells.h"
#include "core/gwas/variant_id.h"

namespace srivw {

// Where a value stands: a column, counted from 0, and in a VCF also a key within it.
struct Field {
  int column = -1;
  std::string key;
};

struct VariantFields {
  Field id, variant, chromosome, position, vcf_keys;
  Field p, z, beta, odds_ratio, se;
};

struct Interval {
  double low, high;
  bool holds(double x) const { return x >= low && x <= high; }
};

// Ranges of the p column, on its own scale, and of the z-score that stands in for a missing one.
struct Significance {
  Interval p, z;
};

// Asks for the keys of up to `most` rows within a range of significance.
struct SampleRequest {
  Significance range;
  std::size_t most;
};

// A row is wanted if it has one of the keys, lies in a window, or is not insignificant.
struct RowRequest {
  VariantFields fields;
  std::vector<Key> keys;
  std::vector<std::pair<Place, Place>> windows;
  std::optional<Significance> insignificant;
  std::vector<SampleRequest> samples;
};

// The rows whose first key, their name's or else their site's, is under a bound. Keys are hashes,
// so every file samples the same variants.
struct KeySample {
  std::vector<std::pair<Key, Key>> first_and_site;  // A site's key is 0 if there is none.
  Key bound = kKeyEnd;
};

struct FilterCounts {
  double unnamed = 0, unplaced = 0;
  std::vector<KeySample> samples;
};

// Nearly every look-up misses, and a bit filter that stays in cache answers most of those.
class KeySet {
 public:
  explicit KeySet(const std::vector<Key>& keys);
  bool has(Key key) const;
  void prefetch(Key key) const { __builtin_prefetch(&filter_[word_of(key)]); }

 private:
  std::size_t word_of(Key key) const { return key >> 24U & (filter_.size() - 1); }
  std::size_t slot_of(Key key) const;

  std::vector<std::uint64_t> filter_;
  std::vector<Key> slots_;  // 0 is an empty one.
};

// Picks rows while parsing as little of them as it can. It also picks any row that it cannot
// judge, for the caller to accept or refuse.
class RowFilter {
 public:
  RowFilter(RowRequest request, char decimal_mark);
  bool wants(const Cells& cells);
  FilterCounts finish() { return std::move(counts_); }

 private:
  // A row's p-value, or else its z-score. NaN if it has neither; nothing if that is not clear.
  struct Evidence {
    std::optional<double> value;
    bool is_z;
    bool within(const Significance& range) const {
      return value && (is_z ? range.z : range.p).holds(*value);
    }
  };

  std::string_view cell(const Cells& cells, const Field& field) const;
  std::optional<double> number(const Cells& cells, const Field& field) const;
  Evidence weigh(const Cells& cells) const;
  bool in_window(Place place) const;
  void sample(Key first, Key site, const Evidence& evidence);

  RowRequest request_;
  KeySet keys_;
  char decimal_mark_;
  FilterCounts counts_;
};

}  // namespace srivw
