"""Take a section's measurements and append them to the stored ones, or write the page from those."""

from __future__ import annotations

import argparse
from pathlib import Path

from benchmarks import page
from benchmarks.processes import ROOT
from benchmarks.sections import SECTIONS
from benchmarks.store import Recorder


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    top.add_argument("--data", type=Path, default=ROOT / "benchmarks/results.jsonl", help="the stored measurements")
    commands = top.add_subparsers(dest="command", required=True)
    for name, section in SECTIONS.items():
        with_defaults = argparse.ArgumentDefaultsHelpFormatter
        section.configure(commands.add_parser(name, help=section.__doc__, formatter_class=with_defaults))
    commands.add_parser("all", help="Every section at full size.")
    commands.add_parser("quick", help="Every section at small sizes.")
    writing = commands.add_parser("page", help="Write the page and its plots.")
    writing.add_argument("target", nargs="?", type=Path, default=ROOT / "docs/benchmarks.md")
    return top


def main() -> None:
    given = parser().parse_args()
    if given.command == "page":
        page.write(given.data, given.target)
    elif given.command in SECTIONS:
        SECTIONS[given.command].measure(given, Recorder(given.data, given.command))
    else:
        for name, section in SECTIONS.items():
            options = section.QUICK.split() if given.command == "quick" else []
            section.measure(parser().parse_args([name, *options]), Recorder(given.data, name))


if __name__ == "__main__":
    main()
