#include "core/estimators/profile.h"

namespace srivw {

Estimator make_grapple(const Options& options) {
  static const std::map<std::string, Loss> losses = {
      {"tukey", Loss::kTukey}, {"huber", Loss::kHuber}, {"squared", Loss::kSquared}};
  const ProfileSettings settings{losses.at(options.words.at("loss")), options.flag("overlap"), true,
                                 1, options.words.at("se") == "published"};
  return [settings](Problem& problem, const Request& /*request*/) {
    problem.require_spare_snps(1, "GRAPPLE");
    return fit_profile(problem, settings);
  };
}

}  // namespace srivw
