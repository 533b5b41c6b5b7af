#include <filesystem>
#include <fstream>
#include <iterator>
#include <random>

#include "check.hpp"
#include "fuzz/exercise.hpp"
#include "fuzz/text.hpp"

// Each once crashed, hung or gave an impossible answer.
TEST(the_inputs_that_the_fuzzer_found_are_handled) {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(FOUND_INPUTS)) {
    std::ifstream file(entry.path(), std::ios::binary);
    const std::vector<std::uint8_t> bytes(std::istreambuf_iterator<char>(file), {});
    try {
      exercise(bytes.data(), bytes.size());
    } catch (const std::logic_error& error) {
      throw Failed{entry.path().filename().string() + ": " + error.what()};
    }
    ++count;
  }
  CHECK(count > 0);
}

TEST(random_inputs_get_an_answer_or_an_error) {
  std::mt19937 random(1);
  for (int i = 0; i < 1000; ++i) {
    std::vector<std::uint8_t> bytes(1 + random() % 60);
    for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random());
    exercise(bytes.data(), bytes.size());
  }
}

TEST(random_text_is_split_consistently) {
  const std::string pieces[] = {",",  ";", "\t",  " ",        "\"",       "\"\"",       "\n",     "\r\n",
                                "\r", "1", "234", ".",        "e",        "-",          "+",      "<",
                                "(",  ")", "# ",  "\xc2\xa0", "\xc2\xa7", "2020-02-29", "T10:00", "x"};
  std::mt19937 random(1);
  for (int i = 0; i < 20'000; ++i) {
    std::string text;
    for (auto length = random() % 24; length > 0; --length) text += pieces[random() % std::size(pieces)];
    exercise_text(reinterpret_cast<const std::uint8_t*>(text.data()), text.size());
  }
}
