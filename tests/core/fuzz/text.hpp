#pragma once

#include <cstddef>
#include <cstdint>

// Reads any bytes as a table with each kind of separator. Throws std::logic_error for an impossible result.
void exercise_text(const std::uint8_t* bytes, std::size_t size);
