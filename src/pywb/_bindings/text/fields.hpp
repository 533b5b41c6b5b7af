// Splits UTF-8 text into fields, by the rules of CSV or as words. Nothing in this folder knows of Python, so
// that it can be fuzzed by itself.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace pywb::text {

// As separators: runs of spaces and tabs, and none at all.
constexpr char spaces = ' ', no_separator = '\0';

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_visible(char c) { return static_cast<signed char>(c) > ' '; }  // And ASCII.
inline bool is_line_end(char c) { return c == '\n' || c == '\r'; }

inline bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

// The length of the white space character at the start of the text, or 0. They are those of Unicode.
inline std::size_t space_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0u; };
  const unsigned first = byte(0);
  if (first < 0x80)
    return first == ' ' || (first >= '\t' && first <= '\r') || (first >= 0x1c && first <= 0x1f);
  if (first == 0xc2) return byte(1) == 0x85 || byte(1) == 0xa0 ? 2 : 0;
  const unsigned three = first << 16 | byte(1) << 8 | byte(2);
  const bool is_space = (three >= 0xe28080 && three <= 0xe2808a) || three == 0xe280a8 || three == 0xe280a9 ||
                        three == 0xe280af || three == 0xe2819f || three == 0xe19a80 || three == 0xe38080;
  return is_space ? 3 : 0;
}

inline std::string_view trimmed(std::string_view text) {
  if (text.empty() || (is_visible(text.front()) && is_visible(text.back()))) return text;
  while (const std::size_t length = space_length(text)) text.remove_prefix(length);
  for (std::size_t length = 1; length <= std::min<std::size_t>(3, text.size());) {
    if (space_length(text.substr(text.size() - length)) == length) {
      text.remove_suffix(length);
      length = 1;
    } else {
      ++length;
    }
  }
  return text;
}

struct Field {
  std::string_view text;  // Without the quotes or white space around it.
  std::size_t end = 0;    // Where the separator or the line end that follows it is.
  bool is_quoted = false;
  bool is_malformed = false;  // It opens a quote that does not close properly, and was read as plain text.

  // As the user meant it: with doubled quotes made single, and each line end as "\n".
  std::string value() const {
    if (!is_quoted) return std::string(text);
    std::string plain;
    for (std::size_t i = 0; i < text.size(); ++i) {
      plain += text[i] == '\r' ? '\n' : text[i];
      if (starts_with(text.substr(i), "\"\"") || starts_with(text.substr(i), "\r\n")) ++i;
    }
    return plain;
  }
};

// The number of line ends in the text, where "\r\n" is one.
inline std::size_t line_ends(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < text.size(); ++i)
    count += text[i] == '\n' || (text[i] == '\r' && !starts_with(text.substr(i), "\r\n"));
  return count;
}

class Splitter {
 public:
  // Keeps a view of the content, which must outlive it. The separator is one character, of any length in
  // bytes.
  Splitter(std::string_view content, const std::string& separator)
      : content_(content),
        separator_(separator),
        mark_(separator.empty() ? no_separator : separator[0]),
        is_one_byte_(separator.size() == 1 && mark_ != spaces && mark_ != no_separator),
        stops_{'\n', '\r', mark_ == no_separator ? '\n' : mark_, mark_ == spaces ? '\t' : '\n'} {}

  std::string_view content() const { return content_; }
  const std::string& separator() const { return separator_; }

  Field field_at(std::size_t start) const {
    // Nearly every field is bare: it has no quotes and no white space around it.
    if (is_one_byte_ && start < content_.size() && content_[start] != '"') {
      const std::size_t end = next_stop(start);
      const bool is_bare = end == start || (is_visible(content_[start]) && is_visible(content_[end - 1]));
      if (is_bare) return {{content_.data() + start, end - start}, end};
    }
    return any_field_at(start);
  }

  // Calls take(start, field) for each field of the record that begins here, and returns where the next
  // begins.
  template <class Take>
  std::size_t read_record(std::size_t start, const Take& take) const {
    if (mark_ == spaces || mark_ == no_separator) {
      // NumPy writes its header as a comment.
      if (starts_with(content_.substr(after_blanks(start)), "# ")) start = after_blanks(start) + 2;
    }
    for (;;) {
      const Field field = field_at(start);
      take(start, field);
      if (field.end == content_.size()) return field.end;
      if (is_line_end(content_[field.end]))
        return field.end +
               (content_[field.end] == '\r' && starts_with(content_.substr(field.end), "\r\n") ? 2 : 1);
      start = field.end + (mark_ == spaces ? 0 : separator_.size());
    }
  }

 private:
  std::size_t after_blanks(std::size_t at) const {
    while (at < content_.size() && (content_[at] == ' ' || (content_[at] == '\t' && mark_ != '\t'))) ++at;
    return at;
  }

  bool ends_field(std::size_t at) const {
    if (at == content_.size() || is_line_end(content_[at])) return true;
    return content_[at] == mark_ && (separator_.size() <= 1 || starts_with(content_.substr(at), separator_));
  }

  Field any_field_at(std::size_t start) const {
    const std::size_t first = after_blanks(start);
    if (mark_ == no_separator) return whole_line(first);
    Field field;
    if (first < content_.size() && content_[first] == '"') {
      if (read_quoted(first, field)) return field;
      field.is_malformed = mark_ != spaces;
    }
    field.end = plain_end(first);
    if (mark_ == spaces) field.end = after_blanks(after_unit(field.end));
    field.text = trimmed(content_.substr(first, field.end - first));
    return field;
  }

  // The next byte that may end a field, or else the end of the content.
  std::size_t next_stop(std::size_t at) const {
#if defined(__GNUC__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    // Eight bytes at a time, since a branch on each byte is mispredicted once in every field. Subtracting 1
    // from a zero byte sets its top bit, and no byte before the first such one is marked falsely.
    constexpr std::uint64_t ones = 0x0101010101010101, top_bits = ones << 7;
    for (std::uint64_t word; at + sizeof word <= content_.size(); at += sizeof word) {
      std::memcpy(&word, content_.data() + at, sizeof word);
      const auto matches = [word](char stop) {
        const std::uint64_t differences = word ^ (ones * static_cast<unsigned char>(stop));
        return (differences - ones) & ~differences & top_bits;
      };
      const std::uint64_t found = matches('\n') | matches('\r') | matches(stops_[2]) | matches(stops_[3]);
      if (found) return at + static_cast<std::size_t>(__builtin_ctzll(found)) / 8;
    }
#endif
    while (at < content_.size() && std::find(stops_.begin(), stops_.end(), content_[at]) == stops_.end())
      ++at;
    return at;
  }

  std::size_t plain_end(std::size_t at) const {
    for (;; ++at) {
      at = next_stop(at);
      if (separator_.size() <= 1 || ends_field(at)) return at;
    }
  }

  // A unit in brackets belongs to the word before it, as in "Time (h)".
  std::size_t after_unit(std::size_t end) const {
    std::size_t open = end;
    while (open < content_.size() && content_[open] == ' ') ++open;
    if (open == end || open == content_.size() || (content_[open] != '(' && content_[open] != '['))
      return end;
    const std::size_t close = content_.find_first_of("()[]\r\n", open + 1);
    return close != std::string_view::npos && (content_[close] == ')' || content_[close] == ']') ? close + 1
                                                                                                 : end;
  }

  Field whole_line(std::size_t first) const {
    Field field;
    field.end = plain_end(first);
    field.text = trimmed(content_.substr(first, field.end - first));
    while (!field.text.empty() && field.text.front() == '"') field.text.remove_prefix(1);
    while (!field.text.empty() && field.text.back() == '"') field.text.remove_suffix(1);
    return field;
  }

  // False if the quote does not close at the end of a field. Among words, it must close on its own line.
  bool read_quoted(std::size_t open, Field& field) const {
    std::size_t close = open + 1;
    for (;; close += 2) {
      close = mark_ == spaces ? content_.find_first_of("\"\r\n", close) : content_.find('"', close);
      if (close == std::string_view::npos || content_[close] != '"') return false;
      if (!starts_with(content_.substr(close), "\"\"")) break;
    }
    field.end = after_blanks(close + 1);
    if (mark_ != spaces && !ends_field(field.end)) return false;
    field.text = trimmed(content_.substr(open + 1, close - open - 1));
    field.is_quoted = true;
    return true;
  }

  std::string_view content_;
  std::string separator_;
  char mark_;  // Its first byte.
  bool is_one_byte_;
  std::array<char, 4> stops_;  // The two line ends, and the first byte of each separator.
};

}  // namespace pywb::text
