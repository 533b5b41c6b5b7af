// Numbers the distinct texts of a column in the order of their first appearance.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

namespace pywb::text {

class Spellings {
 public:
  // Keeps a view of each new text, which must outlive it.
  std::uint32_t code_of(std::string_view text) {
    if (2 * texts_.size() >= slots_.size()) grow();
    const std::uint64_t key = key_of(text);
    std::size_t place = place_of(key, text.size(), slots_.size());
    for (; slots_[place].code != vacant; place = (place + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[place];
      if (slot.key == key && slot.size == text.size() && (text.size() <= 8 || texts_[slot.code] == text))
        return slot.code;
    }
    slots_[place] = {key, static_cast<std::uint32_t>(text.size()), static_cast<std::uint32_t>(texts_.size())};
    texts_.push_back(text);
    return slots_[place].code;
  }

  std::size_t size() const { return texts_.size(); }

 private:
  static constexpr std::uint32_t vacant = ~std::uint32_t{0};
  static constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  struct Slot {
    std::uint64_t key = 0;
    std::uint32_t size = 0, code = vacant;
  };

  template <class Word>
  static std::uint64_t load(const char* bytes) {
    Word word;
    std::memcpy(&word, bytes, sizeof word);
    return word;
  }

  // A hash of the text. Up to 8 bytes it holds every one of them, so texts of one size need no comparing.
  static std::uint64_t key_of(std::string_view text) {
    const char* const bytes = text.data();
    const std::size_t size = text.size();
    if (size == 0) return 0;
    if (size < 4) {
      return load<std::uint8_t>(bytes) | load<std::uint8_t>(bytes + size / 2) << 8 |
             load<std::uint8_t>(bytes + size - 1) << 16;
    }
    if (size <= 8) return load<std::uint32_t>(bytes) | load<std::uint32_t>(bytes + size - 4) << 32;
    std::uint64_t key = 0;
    for (std::size_t at = 0; at < size; at += 8)
      key = mixed(key ^ load<std::uint64_t>(bytes + std::min(at, size - 8)));
    return key;
  }

  static std::uint64_t mixed(std::uint64_t bits) {
    bits = (bits ^ (bits >> 32)) * golden_ratio;
    return bits ^ (bits >> 29);
  }

  static std::size_t place_of(std::uint64_t key, std::size_t size, std::size_t slots) {
    return static_cast<std::size_t>(mixed(key + size) >> 16) & (slots - 1);
  }

  void grow() {
    std::vector<Slot> larger(slots_.empty() ? 64 : 2 * slots_.size());
    for (const Slot& slot : slots_) {
      if (slot.code == vacant) continue;
      std::size_t place = place_of(slot.key, slot.size, larger.size());
      while (larger[place].code != vacant) place = (place + 1) & (larger.size() - 1);
      larger[place] = slot;
    }
    slots_.swap(larger);
  }

  std::vector<Slot> slots_;
  std::vector<std::string_view> texts_;
};

}  // namespace pywb::text
