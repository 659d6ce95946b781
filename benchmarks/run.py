"""Run the benchmarks: python benchmarks/run.py [NAME ...]

Each other module in this folder is a benchmark, with a `main()` that prints its ratios beside their targets.
Without a name, all of them run but `soak` and `sliders`, which take about ten minutes each.
"""

import argparse
import importlib
import os
import platform
from importlib.metadata import version
from pathlib import Path

ONLY_WHEN_NAMED = {"soak", "sliders"}


def main() -> None:
    here = Path(__file__)
    names = sorted(path.stem for path in here.parent.glob("[a-z]*.py") if path.name != here.name)
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(names)}")
    chosen = parser.parse_args().names or [name for name in names if name not in ONLY_WHEN_NAMED]
    for name in chosen:
        if name not in names:
            parser.error(f"there is no benchmark {name!r}. Choose from: {', '.join(names)}.")

    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores", end="; ")
    print(f"Python {platform.python_version()}, NumPy {version('numpy')}, SciPy {version('scipy')}")
    for name in chosen:
        print(f"\n# {name}", flush=True)
        importlib.import_module(name).main()


if __name__ == "__main__":
    main()
