"""Draw the pictures that the README and the manual show. The report's needs Chromium."""

import os
import subprocess
import tempfile
from pathlib import Path

import pywb

HERE = Path(__file__).resolve().parent
os.chdir(HERE.parents[1])

fit = pywb.fit(pywb.datasets.load("aarset"), "tri-weibull")
pywb.plot.overview(fit).savefig(HERE / "aarset-overview.png", dpi=75)

pumps = pywb.fit(pywb.read("examples/pumps.csv"), "competing-risks")
pywb.plot.probability(pumps, method="calibrated", b_life=10).figure.savefig(HERE / "probability.png", dpi=90)

with tempfile.TemporaryDirectory() as folder:
    pywb.report(pumps, page := Path(folder, "pumps.html"), title="Feed pumps", side="lower")
    options = ["--headless", "--no-sandbox", "--hide-scrollbars", "--window-size=760,900"]
    subprocess.run(["chromium", *options, f"--screenshot={HERE / 'report.png'}", page.as_uri()], check=True)
