#ifndef SRIVW_COMMON_ERROR_H_
#define SRIVW_COMMON_ERROR_H_

#include <stdexcept>
#include <string>

namespace srivw {

// Data that an estimator cannot fit. A study counts these; any other exception ends it.
class FitError : public std::runtime_error {
 public:
  // `kind` is a string literal, and becomes the subclass of the R condition.
  FitError(const char* kind, const std::string& message)
      : std::runtime_error(message), kind_(kind) {}
  const char* kind() const { return kind_; }

 private:
  const char* kind_;
};

}  // namespace srivw

#endif  // SRIVW_COMMON_ERROR_H_
