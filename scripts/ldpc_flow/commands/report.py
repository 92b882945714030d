"""Write the report again from stored results, merging those of several runs."""

import argparse
from pathlib import Path

from ldpc_flow.folders import results_folder
from ldpc_flow.report.publish import RESULTS, publish
from ldpc_flow.report.results import Results


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "results", nargs="*", type=Path, help=f"{RESULTS} files (default: that of the last run)"
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help="for report/ (default: build)")


def run(args: argparse.Namespace) -> int:
    out = args.out or results_folder()
    paths = dict.fromkeys(path.resolve() for path in args.results or [out / "report" / RESULTS])
    parts = [Results.load(path) for path in paths]
    return int(not publish(parts[0] if len(parts) == 1 else Results.merged(parts), out))
