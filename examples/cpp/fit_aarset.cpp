// Fits three failure modes to the lives of 50 devices (Aarset 1987).
#include <cstdio>
#include <pywb/pywb.hpp>

int main() try {
  const std::vector<double> lives{0.1, 0.2, 1,  1,  1,  1,  1,  2,  3,  6,  7,  11, 12, 18, 18, 18, 18,
                                  18,  21,  32, 36, 40, 45, 46, 47, 50, 55, 60, 63, 63, 67, 67, 67, 67,
                                  72,  75,  79, 82, 82, 83, 84, 84, 84, 85, 85, 85, 85, 85, 86, 86};
  const pywb::Fit fit = pywb::fit(pywb::LifeData(lives), "tri-weibull");
  for (const std::string& note : fit.notes()) std::printf("note: %s\n", note.c_str());

  const std::vector<std::string> names = fit.dist().names();
  for (std::size_t i = 0; i < names.size(); ++i)
    std::printf("%-9s %8.3f +- %.3f\n", names[i].c_str(), fit.dist().values()[i], fit.se()[i]);
  std::printf("log-likelihood %.3f, mean life %.2f\n", fit.loglik(), fit.dist().mean());

  const pywb::Estimate b10 = fit.quantile(0.1, {0.95, pywb::Method::profile});
  std::printf("B10 life %.2f, with 95%% limits %.2f and %.2f\n", b10.value, b10.lower, b10.upper);
  return fit.status() == pywb::Status::converged ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
