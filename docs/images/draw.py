"""Draw the picture that the docs show."""

from pathlib import Path

import pywb

page = pywb.plot.overview(pywb.fit(pywb.datasets.load("aarset"), "tri-weibull"))
page.savefig(Path(__file__).with_name("aarset-overview.png"), dpi=75)
