#pragma once

#include <cstddef>
#include <cstdint>
#include <fstream>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace srivw {

// A stream of bytes. These classes, and all that are built on them, throw ReadError.
class Bytes {
 public:
  virtual ~Bytes() = default;

  // Gives fewer than `size` only at the end.
  virtual std::size_t read(char* to, std::size_t size) = 0;
};

class FileBytes : public Bytes {
 public:
  explicit FileBytes(const std::string& path);
  std::size_t read(char* to, std::size_t size) override;

  std::uint64_t size() const { return size_; }

  // Reading goes on with this stretch, and ends with it.
  void select(std::uint64_t offset, std::uint64_t length);

 private:
  std::ifstream file_;
  std::uint64_t size_ = 0;
  std::uint64_t left_ = 0;
};

// Lets a stream be seen before it is taken.
class Buffered : public Bytes {
 public:
  explicit Buffered(std::unique_ptr<Bytes> source) : source_(std::move(source)) {}
  std::size_t read(char* to, std::size_t size) override;

  // At `least` so many bytes, or the rest of the stream. The first call gives 64 kB.
  std::string_view pending(std::size_t least = 1);
  void take(std::size_t size);
  std::uint64_t taken() const { return taken_; }

 private:
  std::unique_ptr<Bytes> source_;
  std::vector<char> buffer_ = std::vector<char>(std::size_t{1} << 16U);
  std::string_view pending_;
  std::uint64_t taken_ = 0;
};

inline bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

}  // namespace srivw
