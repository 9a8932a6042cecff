#pragma once

#include "core/gwas/bytes.h"

namespace srivw {

// What a file holds, whether it is plain, compressed or in a .zip. A workbook is left as it is.
// Content past 32 GB is refused as soon as it is foreseen.
class Unpacked : public Bytes {
 public:
  explicit Unpacked(const std::string& path);
  std::size_t read(char* to, std::size_t size) override;

 private:
  std::unique_ptr<Buffered> content_;
  const Buffered* packed_;  // The layer next to the file; `content_` owns it.
  double packed_size_;
};

}  // namespace srivw
