// Numbers the distinct texts of a column in the order of their first appearance.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace pywb::text {

class Spellings {
 public:
  // Keeps a view of each new text, which must outlive it.
  std::uint32_t code_of(std::string_view text) {
    if (2 * texts_.size() >= slots_.size()) grow();
    const std::uint32_t hash = hash_of(text);
    std::size_t place = hash & (slots_.size() - 1);
    for (; slots_[place].code != vacant; place = (place + 1) & (slots_.size() - 1)) {
      if (slots_[place].hash == hash && texts_[slots_[place].code] == text) return slots_[place].code;
    }
    slots_[place] = {hash, static_cast<std::uint32_t>(texts_.size())};
    texts_.push_back(text);
    return slots_[place].code;
  }

  std::size_t size() const { return texts_.size(); }

 private:
  static constexpr std::uint32_t vacant = ~std::uint32_t{0};
  struct Slot {
    std::uint32_t hash = 0, code = vacant;
  };

  // FNV-1a, folded so that the low bits, which choose the slot, depend on all of it.
  static std::uint32_t hash_of(std::string_view text) {
    std::uint64_t hash = 0xcbf29ce484222325;
    for (char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
    return static_cast<std::uint32_t>(hash ^ (hash >> 32));
  }

  void grow() {
    std::vector<Slot> larger(slots_.empty() ? 64 : 2 * slots_.size());
    for (const Slot& slot : slots_) {
      if (slot.code == vacant) continue;
      std::size_t place = slot.hash & (larger.size() - 1);
      while (larger[place].code != vacant) place = (place + 1) & (larger.size() - 1);
      larger[place] = slot;
    }
    slots_.swap(larger);
  }

  std::vector<Slot> slots_;
  std::vector<std::string_view> texts_;
};

}  // namespace pywb::text
