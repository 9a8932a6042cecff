#include "core/gwas/row_filter.h"

#include <algorithm>
#include <cmath>

namespace srivw {
namespace {

std::uint64_t filter_bits(Key key) {
  const auto bit = [key](unsigned shift) { return std::uint64_t{1} << (key >> shift & 63U); };
  return bit(0) | bit(6) | bit(12);
}

}  // namespace

KeySet::KeySet(std::vector<Key> keys) : keys_(std::move(keys)) {
  std::sort(keys_.begin(), keys_.end());
  std::size_t words = 1;
  while (3 * words < keys_.size()) words *= 2;
  filter_.resize(words);
  for (const Key key : keys_) filter_[key >> 18U & (words - 1)] |= filter_bits(key);
}

bool KeySet::has(Key key) const {
  return (filter_bits(key) & ~filter_[key >> 18U & (filter_.size() - 1)]) == 0 &&
         std::binary_search(keys_.begin(), keys_.end(), key);
}

RowFilter::RowFilter(RowRequest request, char decimal_mark)
    : request_(std::move(request)), keys_(std::move(request_.keys)), decimal_mark_(decimal_mark) {
  counts_.samples.resize(request_.samples.size());
  // Each window then ends where the furthest of those up to it does.
  auto& windows = request_.windows;
  std::sort(windows.begin(), windows.end());
  for (std::size_t i = 1; i < windows.size(); ++i) {
    windows[i].second = std::max(windows[i].second, windows[i - 1].second);
  }
}

inline std::string_view RowFilter::cell(const Cells& cells, const Field& field) const {
  const std::string_view text = cells.at(field.column);
  if (field.key.empty()) return text;
  return keyed_value(cells.at(request_.fields.vcf_keys.column), text, field.key);
}

std::optional<double> RowFilter::number(const Cells& cells, const Field& field) const {
  return parse_number(cell(cells, field), decimal_mark_, Reading::kRough);
}

RowFilter::Evidence RowFilter::weigh(const Cells& cells) const {
  const VariantFields& fields = request_.fields;
  const auto p = fields.p.column < 0 ? NAN : number(cells, fields.p);
  if (!p || !std::isnan(*p)) return {p, false};
  const auto effect = number(cells, fields.effect);
  if (!effect || std::isnan(*effect)) return {effect, true};
  const auto se = fields.se.column < 0 ? 1.0 : number(cells, fields.se);
  if (!se || !(*se > 0)) return {std::nullopt, true};
  return {(fields.effect_is_ratio ? std::log(*effect) : *effect) / *se, true};
}

bool RowFilter::in_window(Place place) const {
  const auto& windows = request_.windows;
  const auto after = std::upper_bound(windows.begin(), windows.end(), std::pair(place, ~Place{0}));
  return after != windows.begin() && (after - 1)->second >= place;
}

void RowFilter::sample(Key first, Key site, const Evidence& evidence) {
  for (std::size_t i = 0; i < counts_.samples.size(); ++i) {
    KeySample& sample = counts_.samples[i];
    if (first >= sample.bound || !evidence.within(request_.samples[i].range)) continue;
    auto& keys = sample.first_and_site;
    keys.emplace_back(first, site);
    while (keys.size() > request_.samples[i].most) {
      sample.bound /= 2;
      const auto is_over = [&](const auto& row) { return row.first >= sample.bound; };
      keys.erase(std::remove_if(keys.begin(), keys.end(), is_over), keys.end());
    }
  }
}

bool RowFilter::wants(const Cells& cells) {
  const VariantFields& fields = request_.fields;
  bool wanted = false;
  Key name = 0;
  Key site = 0;
  const auto visit = [&](Key key, Key& first) {
    if (first == 0) first = key;
    wanted = wanted || keys_.has(key);
  };
  const auto visit_place = [&](std::string_view chromosome, double position) {
    const Place place = place_of(chromosome, position);
    visit(site_key(place), site);
    wanted = wanted || in_window(place);
  };

  const VariantId id = parse_variant_id(cell(cells, fields.id));
  for (VariantId next = id; next.kind >= IdKind::kName; next = parse_variant_id(trim(next.rest))) {
    visit(name_key(next.name), name);
    if (next.rest.empty()) break;
  }
  if (fields.position.column >= 0) {
    const std::optional<double> position = number(cells, fields.position);
    if (position && !std::isnan(*position)) visit_place(cell(cells, fields.chromosome), *position);
    wanted = wanted || !position;
  }
  if (fields.variant.column >= 0) {
    const VariantId variant = parse_variant_id(cell(cells, fields.variant));
    if (variant.kind == IdKind::kPosition) visit_place(variant.chromosome, variant.position);
  }
  if (id.kind == IdKind::kPosition) {
    visit_place(id.chromosome, id.position);
    wanted = wanted || keys_.has(name_key(id.name));
  }
  if (name == 0) ++counts_.unnamed;
  if (site == 0) ++counts_.unplaced;
  if (!request_.insignificant && request_.samples.empty()) return wanted;

  const Evidence evidence = weigh(cells);
  if (name != 0 || site != 0) sample(name != 0 ? name : site, site, evidence);
  if (wanted || !request_.insignificant) return wanted;
  return !evidence.within(*request_.insignificant) &&
         !(evidence.value && std::isnan(*evidence.value));
}

}  // namespace srivw
