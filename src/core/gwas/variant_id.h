#pragma once

#include <cstdint>
#include <string_view>

namespace srivw {

enum class IdKind { kMissing, kPosition, kName, kRsid };

// What an ID says. The views point into the text that was parsed.
struct VariantId {
  IdKind kind = IdKind::kMissing;
  std::string_view name;  // The ID; of "rs1:A:G" or "rs1,rs2", the first rsID.
  std::string_view rest;  // What follows that rsID, or the position, and its separator.
  std::string_view chromosome;
  double position = 0;
};

// A position is "1:100", "chr1:100:A:G" or "X_100_A_G".
VariantId parse_variant_id(std::string_view text);

// Keys are hashes that fit a double exactly and are never 0. They only narrow down the rows to be
// read, so a collision costs time and nothing else.
using Key = std::uint64_t;
constexpr Key kKeyEnd = (Key{1} << 52U) + 1;

// Letter case does not count.
Key name_key(std::string_view name);

// A number that orders the genome. "chr1" is "1". Chromosomes other than 1 to 22 have many
// spellings, and all count as one.
using Place = std::uint64_t;
Place place_of(std::string_view chromosome, double position);

Key site_key(Place place);

}  // namespace srivw
