// The discrete Fourier transform.
#pragma once

#include <complex>
#include <vector>

namespace pywb::core {

// Replaces term j by the sum over m of terms[m] e^(2 pi i j m / n). Their number n must be a power of two.
void fourier_transform(std::vector<std::complex<double>>& terms);

}  // namespace pywb::core
