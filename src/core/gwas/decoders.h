#pragma once

#include <memory>

#include "core/gwas/bytes.h"

namespace srivw {

// Is it gzip, bgzip, bzip2 or xz, by its first bytes? A build without the library for one of the
// last two says no, and leaves that to R.
bool is_compressed(Buffered& input);

// Unpacks any of those, with all their members, and checks that they are whole.
std::unique_ptr<Bytes> decompress(std::unique_ptr<Buffered> input);

// Unpacks deflate with no header or checksum, as a .zip holds it.
std::unique_ptr<Bytes> inflate_raw(std::unique_ptr<Buffered> input);

}  // namespace srivw
