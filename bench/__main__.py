"""Run every benchmark and print a table for each topic. A wrong answer stops the run."""

import platform
from importlib.metadata import version

import pywb
from bench import families, fits, inference, kernel

TOPICS = (kernel, fits, families, inference)


def main() -> None:
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "reliability"))
    print(f"pywb {pywb.__version__} on one thread, {platform.machine()}, {pywb.build_info()['simd']}")
    print(f"Python {platform.python_version()}, {packages}")
    for topic in TOPICS:
        print()
        for line in topic.report():
            print(line, flush=True)


if __name__ == "__main__":
    main()
