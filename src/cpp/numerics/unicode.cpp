// The little that the core needs to know of UTF-8, to read users' labels and to quote them.
#include <algorithm>

#include "numerics/text.hpp"

namespace pywb::core {
namespace {

struct Character {
  char32_t code;
  std::size_t bytes;
};

bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xc0) == 0x80; }

// A byte that begins no valid character stands for itself.
Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t bytes = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (bytes == 1 || bytes > text.size()) return {lead, 1};
  char32_t code = lead & (0x7fu >> bytes);
  for (std::size_t k = 1; k < bytes; ++k) {
    if (!is_continuation(text[k])) return {lead, 1};
    code = code << 6 | (static_cast<unsigned char>(text[k]) & 0x3fu);
  }
  return {code, bytes};
}

bool is_space(char32_t c) {
  if (c < 0x80) return (c >= '\t' && c <= '\r') || (c >= 0x1c && c <= ' ');
  return c == 0x85 || c == 0xa0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200a) || c == 0x2028 ||
         c == 0x2029 || c == 0x202f || c == 0x205f || c == 0x3000;
}

// Control characters, and those that take no room or change the direction of the text around them.
bool is_invisible(char32_t c) {
  return c < ' ' || (c >= 0x7f && c < 0xa0) || c == 0xad || c == 0x61c || (c >= 0x200b && c <= 0x200f) ||
         (c >= 0x202a && c <= 0x202e) || (c >= 0x2060 && c <= 0x206f) || c == 0xfeff ||
         (is_space(c) && c != ' ');
}

std::string escaped(char32_t c) {
  if (c == '\n') return "\\n";
  if (c == '\r') return "\\r";
  if (c == '\t') return "\\t";
  std::string text = c < 0x100 ? "\\x" : "\\u";
  for (int shift = c < 0x100 ? 4 : 12; shift >= 0; shift -= 4) text += "0123456789abcdef"[c >> shift & 15];
  return text;
}

char32_t small_letter(char32_t c) {
  const bool is_latin = (c >= 'A' && c <= 'Z') || (c >= 0xc0 && c <= 0xde && c != 0xd7);
  if (is_latin || (c >= 0x391 && c <= 0x3ab) || (c >= 0x410 && c <= 0x42f)) return c + 0x20;
  if (c >= 0x400 && c <= 0x40f) return c + 0x50;
  // In Latin Extended-A, each capital comes just before its small letter.
  if ((c >= 0x100 && c <= 0x137) || (c >= 0x14a && c <= 0x177)) return c | 1;
  if ((c >= 0x139 && c <= 0x148) || (c >= 0x179 && c <= 0x17e)) return c + (c & 1);
  return c == 0x3c2 ? 0x3c3 : c;  // The final sigma.
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_space(first_character(text).code))
    text.remove_prefix(first_character(text).bytes);
  while (!text.empty()) {
    std::size_t start = text.size() - 1;
    while (start > 0 && is_continuation(text[start])) --start;
    const Character last = first_character(text.substr(start));
    if (!is_space(last.code) || start + last.bytes != text.size()) break;
    text.remove_suffix(last.bytes);
  }
  return text;
}

std::string in_quotes(std::string_view text) {
  const char quote = text.find('\'') != text.npos && text.find('"') == text.npos ? '"' : '\'';
  std::string result(1, quote);
  while (!text.empty()) {
    const Character next = first_character(text);
    if (text[0] == quote || text[0] == '\\') result += '\\';
    result += is_invisible(next.code) ? escaped(next.code) : std::string(text.substr(0, next.bytes));
    text.remove_prefix(next.bytes);
  }
  return result + quote;
}

std::u32string without_case(std::string_view text) {
  std::u32string folded;
  while (!text.empty()) {
    const Character next = first_character(text);
    if (next.code == 0xdf) {  // The German sharp s is "SS" in capitals.
      folded += U"ss";
    } else {
      folded += small_letter(next.code);
    }
    text.remove_prefix(next.bytes);
  }
  return folded;
}

}  // namespace pywb::core
