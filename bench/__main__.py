"""Run the benchmarks, print their tables and write them into the docs. A wrong answer stops the run."""

import argparse
import warnings
from importlib import import_module

from bench import page

TOPICS = (
    "speed",
    "weibull",
    "memory",
    "threads",
    "simd",
    "search",
    "sweep",
    "families",
    "corners",
    "inference",
    "limits",
    "coverage",
    "bayes",
    "forecasts",
    "warranty",
    "latent",
    "systems",
    "degradation",
    "pipelines",
    "decisions",
    "comparisons",
    "reports",
    "files",
    "interrupts",
    "accuracy",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="topic", help=f"{', '.join(TOPICS)}; by default, all")
    topics = parser.parse_args().topics or TOPICS
    for topic in topics:
        if topic not in TOPICS:
            parser.error(f"there is no topic {topic!r}: choose from {', '.join(TOPICS)}")
    machine = list(page.machine())
    print(*machine, sep="\n")
    for topic in topics:
        print(f"\n{topic}\n")
        report, lines = import_module(f"bench.{topic}").report, []
        # The peers overflow on the way to their answers, and the warnings would break up the tables.
        with warnings.catch_warnings(action="ignore"):
            for line in report():
                print(line, flush=True)
                lines.append(line)
        page.write(topic, lines)
        page.write("machine", machine)


if __name__ == "__main__":
    main()
