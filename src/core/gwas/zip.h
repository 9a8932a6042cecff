#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "core/gwas/bytes.h"

namespace srivw {

struct ZipEntry {
  std::string name;
  std::uint64_t offset, packed_size, size;
  std::uint32_t checksum;
  bool deflated, readable;
};

// Finds the one table in a .zip, beside any read-me or checksum files, and selects its bytes in
// `file`. Nothing if the archive is a workbook.
std::optional<ZipEntry> select_zip_table(FileBytes& file);

// Unpacks those bytes, and checks them at their end.
std::unique_ptr<Bytes> unzip(std::unique_ptr<Buffered> input, const ZipEntry& entry);

}  // namespace srivw
