#include "numerics/fourier.hpp"

#include "numerics/constants.hpp"
#include "numerics/threads.hpp"

namespace pywb::core {

// By Cooley and Tukey's halving, in place.
void fourier_transform(std::vector<std::complex<double>>& terms) {
  const std::size_t size = terms.size();
  for (std::size_t i = 1, reversed = 0; i < size; ++i) {
    std::size_t bit = size / 2;
    for (; reversed & bit; bit /= 2) reversed ^= bit;
    reversed ^= bit;
    if (i < reversed) std::swap(terms[i], terms[reversed]);
  }
  std::vector<std::complex<double>> roots(size / 2);
  for (std::size_t k = 0; k < roots.size(); ++k)
    roots[k] = std::polar(1.0, 2 * pi * double(k) / double(size));
  for (std::size_t half = 1; half < size; half *= 2) {
    check_interrupt();
    const std::size_t stride = size / (2 * half);
    for (std::size_t first = 0; first < size; first += 2 * half) {
      for (std::size_t k = 0; k < half; ++k) {
        const std::complex<double> turned = roots[k * stride] * terms[first + half + k];
        terms[first + half + k] = terms[first + k] - turned;
        terms[first + k] += turned;
      }
    }
  }
}

}  // namespace pywb::core
