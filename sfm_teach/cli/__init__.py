"""The `sfm-teach` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    split = words.index("--") if "--" in words else len(words)
    ours, for_jupyter = words[:split], words[split + 1 :]
    if not ours or (ours[0].startswith("-") and ours[0] not in ("-h", "--help", "--version")):
        ours = ["lab", *ours]
    parser = _parser()
    options = parser.parse_args(ours)
    if for_jupyter and options.command != "lab":
        parser.error("only `lab` takes arguments after --")
    try:
        return _run(options, for_jupyter)
    except (ValueError, OSError) as error:
        print(f"sfm-teach: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt as stop:
        print("", *getattr(stop, "__notes__", ()), sep="\n", file=sys.stderr)
        return 130


def _run(options: argparse.Namespace, for_jupyter: list[str]) -> int:
    # Each command imports only what it needs, so that `doctor` still runs in a broken installation.
    if options.command == "lab":
        from sfm_teach.cli._folder import supply
        from sfm_teach.cli._lab import launch

        done = supply(options.folder, options.no_solutions, options.update)
        return int(not done) if options.copy_only else launch(options.folder, for_jupyter)
    if options.command == "assignment":
        from sfm_teach.cli._assignment import assignment

        assignment(options.name, options.notebooks, options.course, options.points)
        return 0
    if options.command == "doctor":
        from sfm_teach.cli._doctor import doctor

        return doctor()
    if options.command == "data":
        from sfm_teach.data import download

        return 0 if download(*options.names) else 1
    if options.command in ("score", "fit"):
        from sfm_teach.cli._score import fit_time_gap, score

        if options.command == "score":
            score(options.names, options.seeds, options.out)
        else:
            fit_time_gap(options.rounds)
        return 0
    from sfm_teach.record._reproduce import reproduce

    print(f"The record is in {reproduce(options.out, options.full, options.only)}")
    return 0


def _parser() -> argparse.ArgumentParser:
    from sfm_teach import __version__

    parser = argparse.ArgumentParser(
        prog="sfm-teach", description="Learn the Social Force Model. With no command, opens the lessons."
    )
    parser.add_argument("--version", action="version", version=f"sfm-teach {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    lab = commands.add_parser(
        "lab",
        help="copy the lessons to a folder and open them in JupyterLab",
        epilog="Arguments after -- go to JupyterLab, as in: sfm-teach lab -- --port 9000 --no-browser",
    )
    lab.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path("sfm-lessons"),
        metavar="DIR",
        help="your working folder (default: sfm-lessons). Only --update changes a file in it",
    )
    lab.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    lab.add_argument(
        "--no-solutions",
        action="store_true",
        help="leave the worked solutions out; the folder remembers this",
    )
    lab.add_argument(
        "--update",
        action="store_true",
        help="bring in newer lessons with your answers, and keep the old notebooks in a sub-folder",
    )

    assignment = commands.add_parser(
        "assignment",
        help="turn lessons, or your own notebooks, into an nbgrader assignment with points",
        epilog="Example: sfm-teach assignment week1 1 2 quiz.ipynb --points 2 1.1=0",
    )
    assignment.add_argument("name", metavar="NAME", help="the assignment's name, such as week1")
    assignment.add_argument(
        "notebooks",
        nargs="+",
        metavar="LESSON",
        help="a lesson's number, your own notebook, or a file it needs",
    )
    assignment.add_argument(
        "--course", type=Path, default=Path(), metavar="DIR", help="nbgrader's course folder (default: here)"
    )
    assignment.add_argument(
        "--points",
        nargs="+",
        action="extend",
        default=[],
        metavar="P",
        help="for every exercise (default: 1), or for some, as in 1.4=3 or '*.1=0'. The last match counts",
    )

    commands.add_parser("doctor", help="check the installation, and say how to fix it")

    data = commands.add_parser("data", help="download the public experiments that lesson 12 uses")
    data.add_argument("names", nargs="*", metavar="NAME", help="these experiments only")

    score = commands.add_parser("score", help="set the built-in models beside real crowds")
    score.add_argument("names", nargs="*", metavar="MODEL", help="these models only; all take 15 minutes")
    score.add_argument("--seeds", type=int, default=3, help="runs for each figure (default: 3)")
    score.add_argument("--out", type=Path, metavar="FILE", help="also write the scorecards as CSV")

    fit = commands.add_parser("fit", help="repeat the fit of the model time_gap: takes 5 minutes")
    fit.add_argument("--rounds", type=int, default=2, help="the most steps to try (default: 2)")

    reproduce = commands.add_parser(
        "reproduce", help="rerun the papers' results and write a table with plots"
    )
    reproduce.add_argument("--full", action="store_true", help="more seeds and longer runs: takes hours")
    reproduce.add_argument("--only", nargs="+", metavar="STUDY", help="run these studies only")
    reproduce.add_argument(
        "--out", type=Path, default=Path("sfm-record"), metavar="DIR", help="default: sfm-record"
    )
    return parser
