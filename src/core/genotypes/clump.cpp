#include "core/genotypes/clump.h"

#include <algorithm>
#include <numeric>

#include "core/genotypes/linkage.h"

namespace srivw {
namespace {

constexpr int kFree = -1;
constexpr std::size_t kStepsPerPoll = 1U << 14U;

template <typename Claims>
std::vector<int> clump(const ClumpCandidates& candidates, const std::function<void()>& poll,
                       Claims claims) {
  const std::vector<double>& position = candidates.position;
  const int count = static_cast<int>(position.size());
  std::vector<int> along(count);
  std::iota(along.begin(), along.end(), 0);
  std::sort(along.begin(), along.end(), [&](int a, int b) { return position[a] < position[b]; });

  std::vector<int> index_of(count, kFree);
  std::size_t steps = 0;
  for (int index = 0; index < count; ++index) {
    if (index_of[index] != kFree) continue;
    index_of[index] = index;
    auto other = std::partition_point(along.begin(), along.end(), [&](int candidate) {
      return position[candidate] < position[index] - candidates.radius;
    });
    for (; other != along.end() && position[*other] <= position[index] + candidates.radius;
         ++other) {
      if (index_of[*other] != kFree) continue;
      if (claims(index, *other)) index_of[*other] = index;
      if (++steps % kStepsPerPoll == 0) poll();
    }
  }
  return index_of;
}

}  // namespace

std::vector<int> clump_by_distance(const ClumpCandidates& candidates,
                                   const std::function<void()>& poll) {
  return clump(candidates, poll, [](int, int) { return true; });
}

std::vector<int> clump_by_linkage(const ClumpCandidates& candidates, BedFile& bed,
                                  const std::vector<std::int64_t>& records, double r2,
                                  std::size_t cache_bytes, const std::function<void()>& poll) {
  std::vector<GenotypeBits> cache(records.size());
  std::size_t room = cache_bytes / bed.bytes_in_memory();
  const auto take = [&](int candidate, GenotypeBits& bits) {
    if (cache[candidate].empty()) {
      bed.read(records[candidate], bits);
    } else {
      bits = std::move(cache[candidate]);
      cache[candidate].clear();
      ++room;
    }
  };

  GenotypeBits index_bits;
  GenotypeBits other_bits;
  int loaded_index = kFree;
  return clump(candidates, poll, [&](int index, int other) {
    if (records[index] == records[other]) return true;
    if (index != loaded_index) take(index, index_bits);
    loaded_index = index;
    take(other, other_bits);
    if (haplotype_r2(index_bits, other_bits, bed.haploid()) > r2) return true;
    if (room > 0) {
      cache[other].swap(other_bits);
      --room;
    }
    return false;
  });
}

}  // namespace srivw
