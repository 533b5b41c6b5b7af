"""Draw the pictures that the README and the page on plots show."""

from pathlib import Path

import matplotlib.pyplot as plt

import pywb

fit = pywb.fit(pywb.datasets.load("aarset"), "tri-weibull")
pywb.plot.overview(fit).savefig(Path(__file__).with_name("aarset-overview.png"), dpi=75)

figure, (left, right) = plt.subplots(1, 2, figsize=(11, 3.1), layout="constrained")
pywb.plot.survival(pywb.compare(fit.data, ["weibull", "tri-weibull"]), ax=left)
pywb.plot.hazard(fit, ax=right)
figure.savefig(Path(__file__).with_name("bathtub.png"), dpi=80)
