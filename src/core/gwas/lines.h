#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/gwas/bytes.h"

namespace srivw {

// So many bytes past the end of a line can be read, which lets it be scanned by whole words.
constexpr std::size_t kLinePadding = 8;

// The lines of a text file, unpacked, and in UTF-8 if it was in UTF-16 or UTF-32.
class LineStream {
 public:
  explicit LineStream(const std::string& path);

  // The next line, valid until the next call. LF, CR and CRLF each end one.
  bool next(std::string_view& line);

  // Damage to an archive garbles lines before its checksum is reached. This reads on for a while,
  // so that the real fault is thrown if it is near. No line can be read after it.
  void check_ahead();

  // False as long as no line so far has a quotation mark.
  bool has_quotes() const { return has_quotes_; }

  // NUL bytes are left out and counted. As many as a disk block holds are refused as damage.
  std::size_t nuls() const { return nuls_; }

 private:
  void refill();
  std::size_t unify_line_ends(char* fresh, std::size_t size);

  std::unique_ptr<Bytes> text_;
  std::vector<char> buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool exhausted_ = false;
  bool after_cr_ = false;
  bool has_quotes_ = false;
  std::size_t nuls_ = 0;
};

}  // namespace srivw
