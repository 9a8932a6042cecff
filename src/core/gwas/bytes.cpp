#include "core/gwas/bytes.h"

#include <algorithm>
#include <cstring>

#include "core/gwas/read_error.h"

namespace srivw {

FileBytes::FileBytes(const std::string& path) : file_(path, std::ios::binary | std::ios::ate) {
  if (!file_) throw ReadError("It cannot be opened.");
  size_ = static_cast<std::uint64_t>(file_.tellg());
  select(0, size_);
}

void FileBytes::select(std::uint64_t offset, std::uint64_t length) {
  if (offset > size_ || length > size_ - offset) throw ReadError::damaged();
  file_.seekg(static_cast<std::streamoff>(offset));
  left_ = length;
}

std::size_t FileBytes::read(char* to, std::size_t size) {
  size = static_cast<std::size_t>(std::min<std::uint64_t>(size, left_));
  if (!file_.read(to, static_cast<std::streamsize>(size))) throw ReadError("Reading it failed.");
  left_ -= size;
  return size;
}

std::string_view Buffered::pending(std::size_t least) {
  const std::size_t held = pending_.size();
  if (held < least) {
    if (held > 0) std::memmove(buffer_.data(), pending_.data(), held);
    pending_ = {buffer_.data(), held + source_->read(buffer_.data() + held, buffer_.size() - held)};
  }
  return pending_;
}

void Buffered::take(std::size_t size) {
  pending_.remove_prefix(size);
  taken_ += size;
}

std::size_t Buffered::read(char* to, std::size_t size) {
  const std::size_t held = pending_.copy(to, size);
  take(held);
  const std::size_t fresh = held < size ? source_->read(to + held, size - held) : 0;
  taken_ += fresh;
  return held + fresh;
}

}  // namespace srivw
