#include "core/genotypes/bed_file.h"

#include <cstring>
#include <stdexcept>

namespace srivw {
namespace {

constexpr std::int64_t kMagicSize = 3;
constexpr std::uint64_t kEvenBits = 0x5555555555555555ULL;

std::uint64_t little_endian(const char* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  word = __builtin_bswap64(word);
#endif
  return word;
}

// Counting needs no particular order of samples, so two words of 32 calls are simply interleaved.
void set_sample(SampleBits& bits, std::size_t sample) {
  const std::size_t within = sample % 64;
  bits[sample / 64] |= std::uint64_t{1} << (2 * (within % 32) + within / 32);
}

}  // namespace

BedFile::BedFile(const std::string& path, const std::vector<int>& copies, std::size_t read_ahead)
    : samples_(copies.size()),
      record_size_((samples_ + 3) / 4),
      records_per_read_(1 + read_ahead / record_size_),
      buffer_(records_per_read_ * record_size_ + 16),
      stream_buffer_(records_per_read_ * record_size_),
      counted_((samples_ + 63) / 64) {
  // Candidates lie scattered through the file, so a read-ahead past one fetch would be wasted. With
  // no buffer at all, libc++ would read a few bytes at a time.
  file_.rdbuf()->pubsetbuf(stream_buffer_.data(),
                           static_cast<std::streamsize>(stream_buffer_.size()));
  file_.open(path, std::ios::binary);
  if (!file_) throw std::runtime_error("It cannot be opened.");
  for (std::size_t i = 0; i < samples_; ++i) {
    if (copies[i] == 0) continue;
    set_sample(counted_, i);
    ++counted_samples_;
    if (copies[i] == 1) {
      haploid_.resize(counted_.size());
      set_sample(haploid_, i);
    }
  }
}

const char* BedFile::fetch(std::int64_t variant) {
  const auto size = static_cast<std::streamsize>(record_size_);
  if (variant < first_ || variant >= last_) {
    file_.clear();
    file_.seekg(kMagicSize + variant * size);
    file_.read(buffer_.data(), static_cast<std::streamsize>(records_per_read_) * size);
    first_ = variant;
    last_ = variant + file_.gcount() / size;
    if (variant < 0 || last_ == first_) throw std::runtime_error("It ends too early.");
  }
  return buffer_.data() + (variant - first_) * size;
}

void BedFile::read(std::int64_t variant, GenotypeBits& bits) {
  const char* record = fetch(variant);
  check_padding(record);

  bits.resize(3 * counted_.size());
  for (std::size_t i = 0; i < counted_.size(); ++i) {
    const std::uint64_t first = little_endian(record + 16 * i);
    const std::uint64_t second = little_endian(record + 16 * i + 8);
    const std::uint64_t low = (first & kEvenBits) | ((second & kEvenBits) << 1U);
    const std::uint64_t high = ((first >> 1U) & kEvenBits) | (second & ~kEvenBits);
    const std::uint64_t diploid = haploid_.empty() ? counted_[i] : counted_[i] & ~haploid_[i];
    bits[3 * i] = ~low & ~high & counted_[i];
    bits[3 * i + 1] = ~low & high & diploid;
    bits[3 * i + 2] = low & high & counted_[i];
  }
}

// A .fam file short of up to three samples leaves the file's size right. Their calls show as
// padding that changes from variant to variant.
void BedFile::check_padding(const char* record) {
  if (samples_ % 4 == 0) return;
  const int padding = static_cast<unsigned char>(record[record_size_ - 1]) >> (2 * (samples_ % 4));
  if (padding_ >= 0 && padding != padding_) {
    throw std::runtime_error("It holds more samples than the .fam file lists.");
  }
  padding_ = padding;
}

}  // namespace srivw
