// Something that the user of a result should know, as data. No code reads its words.
#pragma once

#include <string>
#include <vector>

namespace pywb::core {

struct Remark {
  std::string code;  // Such as "extrapolation". It stays the same when the wording changes.
  bool is_caution;   // Whether it could overturn a conclusion.
  std::string text;

  static Remark caution(std::string code, std::string text) {
    return {std::move(code), true, std::move(text)};
  }
  static Remark aside(std::string code, std::string text) {
    return {std::move(code), false, std::move(text)};
  }
};

using Remarks = std::vector<Remark>;

inline void extend(Remarks& remarks, const Remarks& more) {
  remarks.insert(remarks.end(), more.begin(), more.end());
}

inline std::vector<std::string> texts_of(const Remarks& remarks) {
  std::vector<std::string> texts;
  for (const Remark& remark : remarks) texts.push_back(remark.text);
  return texts;
}

}  // namespace pywb::core
