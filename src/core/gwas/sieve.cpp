#include "core/gwas/sieve.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "core/gwas/lines.h"

namespace srivw {
namespace {

// Nearly every look-up misses, and a sparse bit filter that stays in cache answers most of those.
class KeySet {
 public:
  explicit KeySet(std::vector<Key> keys) : keys_(std::move(keys)) {
    std::sort(keys_.begin(), keys_.end());
    while (mask_ < 64 * keys_.size()) mask_ = 2 * mask_ + 1;
    filter_.resize(mask_ + 1);
    for (const Key key : keys_) filter_[key & mask_] = true;
  }

  bool has(Key key) const {
    return filter_[key & mask_] && std::binary_search(keys_.begin(), keys_.end(), key);
  }

 private:
  std::vector<Key> keys_;
  std::size_t mask_ = 0;
  std::vector<bool> filter_;
};

void keep_least(std::vector<Key>& keys, std::size_t count) {
  if (keys.size() <= count) return;
  std::nth_element(keys.begin(), keys.begin() + static_cast<std::ptrdiff_t>(count), keys.end());
  keys.resize(count);
}

bool has_digit(std::string_view text) { return std::any_of(text.begin(), text.end(), is_digit); }

bool is_plain(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return c >= ' ' && c <= '~'; });
}

bool is_blank(std::string_view line) {
  return line.find_first_not_of(" \t,;|\"\x1a\xc2\xa0") == std::string_view::npos ||
         line.substr(0, 3) == "```";
}

// One well-formed row.
class Row {
 public:
  Row(const Cells& cells, const TableLayout& layout) : cells_(cells), layout_(layout) {}

  // Calls `visit(key, is_name)` for each key, names first. Returns false if some may be missed.
  template <typename Visit>
  bool visit_keys(Visit visit) const {
    const VariantId id = parse_variant_id(cell(layout_.id));
    for (VariantId next = id; next.kind >= IdKind::kName;) {
      visit(name_key(next.name), true);
      if (next.rest.empty()) break;
      next = parse_variant_id(next.rest.substr(next.rest.front() == ' ' ? 1 : 0));
    }
    const std::string_view position = cell(layout_.position);
    const std::optional<double> base = rough_number(position, layout_.decimal_mark);
    if (base) visit(site_key(cell(layout_.chromosome), *base), false);
    if (layout_.variant != kNoColumn) {
      const VariantId place = parse_variant_id(cell(layout_.variant));
      if (place.kind == IdKind::kPosition) visit(site_key(place.chromosome, place.position), false);
    }
    if (id.kind == IdKind::kPosition) {
      visit(site_key(id.chromosome, id.position), false);
      visit(name_key(id.name), false);
    }
    return (base || !has_digit(position)) && is_plain(cell(layout_.id)) &&
           is_plain(cell(layout_.variant)) && is_plain(cell(layout_.chromosome));
  }

  // A row for a covariate, or for another model than the additive one.
  bool is_other_test() const {
    const std::string_view test = cell(layout_.test);
    return !is_missing(test) && is_plain(test) && name_key(test) != name_key("add");
  }

  struct Verdict {
    bool may_be_significant;
    bool is_null;
  };

  Verdict judge(const Screen& screen) const {
    const std::string_view p_text = cell(layout_.p);
    if (const auto p = rough_number(p_text, layout_.decimal_mark)) {
      return {!screen.insignificant.p.holds(*p), screen.null.p.holds(*p)};
    }
    if (!is_missing(p_text)) return {true, false};
    const std::string_view effect_text = cell(layout_.effect);
    if (is_missing(effect_text)) return {false, false};
    const auto effect = rough_number(effect_text, layout_.decimal_mark);
    const auto se =
        layout_.se.column == kNoColumn ? 1.0 : rough_number(cell(layout_.se), layout_.decimal_mark);
    if (!effect || !se || *se <= 0) return {true, false};
    const double z = (layout_.effect_is_ratio ? std::log(*effect) : *effect) / *se;
    return {!screen.insignificant.z.holds(z), screen.null.z.holds(z)};
  }

 private:
  static bool is_missing(std::string_view text) {
    return parse_variant_id(text).kind == IdKind::kMissing;
  }

  std::string_view cell(int column) const {
    return column == kNoColumn ? std::string_view() : cells_.at(column);
  }

  std::string_view cell(const NumberCell& where) const {
    if (where.key.empty()) return cell(where.column);
    return keyed_value(cell(layout_.vcf_keys), cell(where.column), where.key);
  }

  const Cells& cells_;
  const TableLayout& layout_;
};

void skip_to_data(LineStream& input, std::ofstream& output, const TableLayout& layout) {
  std::string_view line;
  int left = layout.title_lines + (layout.has_header ? 1 : 0);
  while (left > 0 && input.next(line)) {
    if (line.find_first_not_of(" \t\xef\xbb\xbf") != std::string_view::npos) --left;
  }
  if (layout.has_header) {
    output << line;
  } else {
    output << "V1";
    for (std::size_t i = 2; i <= layout.width; ++i) output << layout.separator << 'V' << i;
  }
  output << '\n';
}

}  // namespace

SieveResult sieve_table(const std::string& from, const std::string& to, const TableLayout& layout,
                        const SieveRequest& request, const std::function<void()>& poll) {
  LineStream input(from);
  std::ofstream output(to, std::ios::binary);
  skip_to_data(input, output, layout);

  const KeySet wanted(request.wanted);
  SieveResult result;
  Cells cells(layout.separator);
  const auto is_needed = [&] {
    const Row row(cells, layout);
    if (row.is_other_test()) return false;
    Key first = 0;
    bool named = false;
    bool placed = false;
    bool needed = false;
    const bool understood = row.visit_keys([&](Key key, bool is_name) {
      if (first == 0) first = key;
      (is_name ? named : placed) = true;
      needed = needed || wanted.has(key);
    });
    if (!named || !placed) result.all_named_and_placed = false;
    if (!request.screen) return needed || !understood;

    const Row::Verdict verdict = row.judge(*request.screen);
    if (verdict.is_null && first != 0) {
      result.null_keys.push_back(first);
      const std::size_t most = request.screen->null_keys;
      if (result.null_keys.size() > 2 * most) keep_least(result.null_keys, most);
    }
    return needed || verdict.may_be_significant;
  };

  std::string_view line;
  for (std::size_t seen = 1; result.kept.size() <= request.most_rows && input.next(line); ++seen) {
    if (seen % (1U << 16U) == 0) poll();
    if (line.empty() || (!is_digit(line.back()) && is_blank(line))) continue;
    const bool regular = cells.split(line) && cells.size() == layout.width;
    const bool comment = !regular && line.front() == '#';
    if (!comment) ++result.rows;
    if (regular && !is_needed()) continue;
    output.write(line.data(), static_cast<std::streamsize>(line.size())).put('\n');
    if (!comment) result.kept.push_back(result.rows);
  }
  if (request.screen) keep_least(result.null_keys, request.screen->null_keys);
  output.close();
  if (!output) throw std::runtime_error("There is no room for a working copy of its rows.");
  return result;
}

}  // namespace srivw
