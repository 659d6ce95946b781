"""Compute the stored results of lessons 08 to 11. If stopped, it goes on where it left off."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from sfm_teach.experiments._stored import complete
from sfm_teach.experiments._stored_settings import PLANS


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m sfm_teach.experiments.remake", description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write; rows that are there already are kept")
    parser.add_argument("--only", nargs="+", choices=PLANS, default=list(PLANS), help="tables to make")
    chosen = parser.parse_args(arguments)
    try:
        chosen.folder.mkdir(parents=True, exist_ok=True)
        for name in chosen.only:
            for row in complete(name, chosen.folder):
                print(name, *(f"{k}={v}" for k, v in row.items() if not isinstance(v, list)), flush=True)
    except (OSError, ValueError) as error:
        parser.exit(1, f"{error}\n")
    except KeyboardInterrupt:
        parser.exit(130, "Stopped. The finished rows are saved; the same command does the rest.\n")


if __name__ == "__main__":
    main()
