// What the fuzzer does with an input, shared with the test that replays those it has found.
#pragma once

#include <cstddef>
#include <cstdint>

// Reads the bytes as a model, its parameters, some data and a request. Throws std::logic_error for an answer
// that cannot be right, and returns after any other answer or any documented error. With PYWB_FUZZ_TRACE set,
// it prints what it reads.
void exercise(const std::uint8_t* bytes, std::size_t size);
