// A reliability block diagram, read from its text.
//
//   pump and (fan or spare) and 2 of (a, b, c) and 3 of 4 cell and "main valve"
//
// "and" binds more tightly than "or". A name that is repeated is the same physical part.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace pywb::core {

// The limits on a diagram's text, its brackets within brackets, and its units, of which each copy is one.
constexpr std::size_t max_diagram_bytes = 200'000, max_diagram_depth = 50, max_diagram_units = 2000;

// It works while `needed` of the blocks inside it do. With none inside, those are the copies of one part.
struct Block {
  std::size_t needed = 1;
  std::vector<Block> inside{};
  std::size_t part = 0;
};

struct NamedPart {
  std::string name;
  std::size_t copies;
  std::string place;  // Of its first mention, in the words of a message.
};

struct Blocks {
  Block whole;
  std::vector<NamedPart> parts;  // In the order of their first mentions.
};

// Throws std::invalid_argument with the place of a slip, or of whatever passes a limit.
Blocks read_blocks(const std::string& text);

}  // namespace pywb::core
