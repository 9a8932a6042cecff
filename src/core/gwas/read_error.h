#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace srivw {

// A file that cannot be read. The message is the cause, then a line for each piece of advice.
class ReadError : public std::runtime_error {
 public:
  explicit ReadError(const std::string& message, bool is_limit = false)
      : std::runtime_error(message), past_limit(is_limit) {}

  static ReadError damaged() {
    return ReadError("It is damaged or truncated.\nDownload or copy it again.");
  }

  bool past_limit;
  std::size_t file = 0;  // Which one, of several that were read together.
};

}  // namespace srivw
