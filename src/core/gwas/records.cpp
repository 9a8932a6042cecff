#include "core/gwas/records.h"

#include <algorithm>
#include <utility>

namespace srivw {
namespace {

constexpr std::size_t kMostBreaks = 10;
constexpr std::size_t kLongestJoined = std::size_t{1} << 24U;

bool has_odd_quotes(std::string_view text) {
  return std::count(text.begin(), text.end(), '"') % 2 == 1;
}

}  // namespace

void Records::expect(std::size_t width) {
  width_ = width;
  width_is_fixed_ = true;
}

bool Records::next() {
  if (!ahead_.empty()) {
    hold(std::move(ahead_.front()));
    ahead_.pop_front();
  } else if (!lines_.next(text_)) {
    return false;
  }
  line_ = ++last_line_;
  kind_ = !text_.empty() && text_.front() >= '0' && text_.front() <= '_' && text_.front() != ';'
              ? Kind::kRow
              : classify();
  if (kind_ == Kind::kBlank || kind_ == Kind::kMeta) return true;

  cells_.split(text_, lines_.has_quotes() && text_.find('"') != std::string_view::npos, width_);
  if (cells_.is_open() && kind_ == Kind::kRow && has_odd_quotes(text_)) join_quoted_lines();
  if (!width_is_fixed_) width_ = cells_.size();
  return true;
}

Records::Kind Records::classify() {
  if (!text_.empty() && text_.front() >= 'a' && text_.front() <= 'z') return Kind::kRow;
  if (starts_with(text_, "\xef\xbb\xbf")) text_.remove_prefix(3);
  if (text_.find_first_not_of(" \t\v\f,;|\"\x1a\xc2\xa0") == std::string_view::npos ||
      starts_with(text_, "```")) {
    return Kind::kBlank;
  }
  if (starts_with(text_, "##")) return Kind::kMeta;
  // #NA and a spreadsheet's errors are values.
  const std::string_view start = text_.substr(text_.find_first_not_of(" \t"));
  if (start.front() != '#') return Kind::kRow;
  return is_missing_word(start.substr(0, start.find_first_of(" \t,;|"))) ? Kind::kRow : Kind::kNote;
}

void Records::hold(std::string text) {
  held_ = std::move(text);
  held_.append(kLinePadding, '\0');
  text_ = {held_.data(), held_.size() - kLinePadding};
}

bool Records::look_ahead(std::size_t count) {
  for (std::string_view line; ahead_.size() < count && lines_.next(line);)
    ahead_.emplace_back(line);
  return ahead_.size() >= count;
}

void Records::join_quoted_lines() {
  const bool is_whole = cells_.size() == width_;
  const std::string first(text_);
  std::string joined = first;
  std::size_t taken = 0;
  for (std::size_t breaks = 1;
       breaks <= kMostBreaks && joined.size() < kLongestJoined && look_ahead(breaks); ++breaks) {
    const std::string& line = ahead_[breaks - 1];
    hold(line);
    cells_.split(text_, true, width_);
    if (is_whole && cells_.size() == width_) break;
    joined.append(" ").append(line);
    if (!has_odd_quotes(line)) continue;
    hold(joined);
    cells_.split(text_, true, width_);
    if (!cells_.is_open()) taken = breaks;
    break;
  }
  hold(taken > 0 ? joined : first);
  cells_.split(text_, true, width_);
  ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(taken));
  last_line_ += taken;
}

}  // namespace srivw
