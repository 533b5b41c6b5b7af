// The keys are dealt into buckets by the leading bits in which they differ. A bucket that is still long is
// dealt again, and one pass of insertion then orders the short ones.
#include "numerics/radix_sort.hpp"

#include <algorithm>
#include <vector>

#include "numerics/threads.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t short_bucket = 24;
// The ends of this many buckets stay in the cache.
constexpr int most_bits = 12;

int width_of(std::uint64_t value) {
  int bits = 0;
  for (; value > 0; value >>= 1) ++bits;
  return bits;
}

// `to` may be `from`.
void insert(const std::uint64_t* from, std::uint64_t* to, std::size_t count) {
  if (count == 0) return;
  std::uint64_t greatest = to[0] = from[0];
  for (std::size_t i = 1; i < count; ++i) {
    // Most keys move by one place at most, which takes no branch.
    const std::uint64_t key = from[i], lesser = std::min(key, greatest);
    to[i] = greatest = std::max(key, greatest);
    std::size_t place = i - 1;
    for (; place > 0 && lesser < to[place - 1]; --place) to[place] = to[place - 1];
    to[place] = lesser;
  }
}

// Leaves them in order in `out`, which is one of the two.
void deal(std::uint64_t* keys, std::uint64_t* spare, std::uint64_t* out, std::size_t count) {
  std::uint64_t least = keys[0], greatest = keys[0];
  for (std::size_t i = 1; i < count; ++i) {
    least = std::min(least, keys[i]);
    greatest = std::max(greatest, keys[i]);
  }
  if (least == greatest) {
    std::fill_n(out, count, least);
    return;
  }
  const int shift = std::max(width_of(greatest - least) - std::min(width_of(count) + 1, most_bits), 0);
  std::vector<std::size_t> ends(((greatest - least) >> shift) + 1);
  for (std::size_t i = 0; i < count; ++i) ++ends[(keys[i] - least) >> shift];
  std::size_t before = 0, longest = 0;
  for (std::size_t& end : ends) {
    longest = std::max(longest, end);
    before += end;
    end = before - end;
  }
  for (std::size_t i = 0; i < count; ++i) {
    check_interrupt_at(i);
    spare[ends[(keys[i] - least) >> shift]++] = keys[i];
  }
  std::size_t done = 0;
  for (std::size_t k = 0, first = 0; longest > short_bucket && k < ends.size(); first = ends[k++]) {
    if (ends[k] - first <= short_bucket) continue;
    if (count > std::size_t{1} << 18) check_interrupt();
    insert(spare + done, out + done, first - done);
    deal(spare + first, keys + first, out + first, ends[k] - first);
    done = ends[k];
  }
  insert(spare + done, out + done, count - done);
}

}  // namespace

void radix_sort(std::uint64_t* keys, std::uint64_t* spare, std::size_t count) {
  if (count > short_bucket) return deal(keys, spare, keys, count);
  insert(keys, keys, count);
}

}  // namespace pywb::core
