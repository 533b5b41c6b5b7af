#include "models/diagrams/blocks.hpp"

#include <algorithm>
#include <stdexcept>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// A message shows about this much of the text before the place.
constexpr std::size_t shown_bytes = 30;

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool is_quote(char c) { return c == '"' || c == '\''; }
bool is_mark(char c) { return c == '(' || c == ')' || c == ','; }
bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; }

struct Token {
  enum Kind { end, mark, keyword, word, quoted } kind;
  std::string text;
  std::size_t byte, character;

  bool is(std::string_view wanted) const { return (kind == mark || kind == keyword) && text == wanted; }
  bool is_name() const { return kind == word || kind == quoted; }
  bool is_number() const { return kind == word && text.find_first_not_of("0123456789") == std::string::npos; }
};

class Reader {
 public:
  explicit Reader(const std::string& text) : text_(text) {
    if (text.size() > max_diagram_bytes)
      throw std::invalid_argument("the structure has " + grouped_digits(text.size()) +
                                  " bytes, but it can have " + grouped_digits(max_diagram_bytes) + ".");
    do {
      tokens_.push_back(next_token());
    } while (tokens_.back().kind != Token::end);
  }

  Blocks read() {
    Block whole = any_of(0);
    if (here().is(")")) fail(here(), "this bracket closes nothing");
    if (here().kind != Token::end) expected("\"and\" or \"or\"");
    return {std::move(whole), std::move(parts_)};
  }

 private:
  void advance() {
    if (!continues_character(text_[byte_++])) ++character_;
  }

  Token next_token() {
    while (byte_ < text_.size() && is_space(text_[byte_])) advance();
    Token token{Token::end, "", byte_, character_};
    if (byte_ == text_.size()) return token;
    const char first = text_[byte_];
    if (is_quote(first)) return in_quotes_from(std::move(token));
    token.kind = is_mark(first) ? Token::mark : Token::word;
    do {
      token.text += text_[byte_];
      advance();
    } while (token.kind == Token::word && byte_ < text_.size() && !is_space(text_[byte_]) &&
             !is_mark(text_[byte_]) && text_[byte_] != '"');
    std::string small = token.text;
    for (char& c : small) c = c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c;
    if (small == "and" || small == "or" || small == "of")
      return {Token::keyword, small, token.byte, token.character};
    return token;
  }

  // Within a name, the quote is written twice.
  Token in_quotes_from(Token token) {
    const char quote = text_[byte_];
    token.kind = Token::quoted;
    for (advance(); byte_ < text_.size(); advance()) {
      if (text_[byte_] == quote) {
        advance();
        if (byte_ == text_.size() || text_[byte_] != quote) return token;
      }
      token.text += text_[byte_];
    }
    fail(token, "this quote is never closed");
  }

  std::string place_of(const Token& token) const {
    std::size_t from = token.byte - std::min(token.byte, shown_bytes);
    while (from < token.byte && continues_character(text_[from])) ++from;
    const std::string before(trimmed(std::string_view(text_).substr(from, token.byte - from)));
    const std::string place = "at character " + std::to_string(token.character + 1) + " of the structure";
    return before.empty() ? place : place + ", after " + in_quotes((from > 0 ? "..." : "") + before);
  }

  [[noreturn]] void fail(const Token& token, const std::string& cause) const {
    throw std::invalid_argument(place_of(token) + ": " + cause + ".");
  }

  [[noreturn]] void expected(const std::string& wanted) const {
    const bool follows_name = at_ > 0 && tokens_[at_ - 1].kind == Token::word && here().kind == Token::word;
    fail(here(), "there should be " + wanted + ", but " +
                     (here().kind == Token::end ? "the text ends" : "there is " + in_quotes(here().text)) +
                     (follows_name ? ". A name with spaces goes in quotes" : ""));
  }

  const Token& here() const { return tokens_[at_]; }

  bool takes(std::string_view wanted) {
    if (!here().is(wanted)) return false;
    ++at_;
    return true;
  }

  static Block grouped(std::size_t needed, std::vector<Block> inside) {
    if (inside.size() == 1) return std::move(inside[0]);
    return {needed, std::move(inside)};
  }

  Block any_of(std::size_t depth) {
    std::vector<Block> inside;
    do {
      inside.push_back(all_of(depth));
    } while (takes("or"));
    return grouped(1, std::move(inside));
  }

  Block all_of(std::size_t depth) {
    std::vector<Block> inside;
    do {
      inside.push_back(term(depth));
    } while (takes("and"));
    const std::size_t needed = inside.size();
    return grouped(needed, std::move(inside));
  }

  Block term(std::size_t depth) {
    if (here().is("(")) return std::move(bracketed(depth, false)[0]);
    if (!here().is_number() || !tokens_[at_ + 1].is("of")) return part(1, 1);
    const Token& start = here();
    const std::size_t needed = number();
    ++at_;
    const auto require_enough = [&](std::size_t count) {
      if (needed > count)
        fail(start,
             "this needs " + std::to_string(needed) + " to work, but has only " + std::to_string(count));
    };
    if (here().is("(")) {
      std::vector<Block> inside = bracketed(depth, true);
      require_enough(inside.size());
      return grouped(needed, std::move(inside));
    }
    if (!here().is_number()) expected("a list in brackets, or a number of copies as in \"2 of 3 pump\"");
    const std::size_t copies = number();
    require_enough(copies);
    return part(needed, copies);
  }

  std::vector<Block> bracketed(std::size_t depth, bool is_list) {
    const Token& opening = tokens_[at_++];
    if (depth == max_diagram_depth)
      fail(opening, "brackets can be nested only " + std::to_string(max_diagram_depth) + " deep");
    std::vector<Block> inside;
    do {
      inside.push_back(any_of(depth + 1));
    } while (is_list && takes(","));
    if (here().kind == Token::end) fail(opening, "this bracket is never closed");
    if (!takes(")"))
      expected(is_list ? "a comma or a closing bracket" : "\"and\", \"or\" or a closing bracket");
    return inside;
  }

  std::size_t number() {
    const Token& token = tokens_[at_++];
    std::size_t value = 0;
    for (char digit : token.text)
      value = std::min(10 * value + std::size_t(digit - '0'), max_diagram_units + 1);
    if (value < 1 || value > max_diagram_units)
      fail(token, "the number must be from 1 to " + grouped_digits(max_diagram_units));
    return value;
  }

  Block part(std::size_t needed, std::size_t copies) {
    if (!here().is_name()) expected("the name of a part");
    const Token& token = tokens_[at_++];
    const auto [known, is_new] = places_.try_emplace(token.text, parts_.size());
    if (is_new) {
      parts_.push_back({token.text, copies, place_of(token)});
      units_ += copies;
    }
    if (units_ > max_diagram_units)
      fail(token, "a system can have only " + grouped_digits(max_diagram_units) + " units");
    if (const std::size_t earlier = parts_[known->second].copies; earlier != copies)
      fail(token, in_quotes(token.text) + " stands for " + counted(double(copies), "unit") +
                      " here, and for " + std::to_string(earlier) +
                      " earlier. A name that is repeated is the same physical part, so give other units "
                      "another name");
    return {needed, {}, known->second};
  }

  const std::string& text_;
  std::size_t byte_ = 0, character_ = 0, at_ = 0, units_ = 0;
  std::vector<Token> tokens_;
  std::vector<NamedPart> parts_;
  std::unordered_map<std::string, std::size_t> places_;
};

}  // namespace

Blocks read_blocks(const std::string& text) { return Reader(text).read(); }

}  // namespace pywb::core
