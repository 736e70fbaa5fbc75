"""`python -m gridbio.validation`"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from gridbio.case.errors import CaseError, Problem, suggest
from gridbio.validation.page import VERDICTS, new_misses, page, verdicts
from gridbio.validation.runs import validate
from gridbio.validation.study import read_study, study_files


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m gridbio.validation", description="Solve the published studies.")
    parser.add_argument("studies", nargs="*", help="a case, or case/topic; all if none is named")
    parser.add_argument("--only", action="append", default=[], metavar="RUN", help="just the figures of these runs")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="save plans here, and reuse unchanged ones")
    parser.add_argument("--page", type=Path, default=Path("docs/validation.md"), help="the page to write")
    parser.add_argument("--page-only", action="store_true", help="write the page from the stored figures")
    try:
        return _run(parser.parse_args(arguments))
    except CaseError as error:
        print(error, file=sys.stderr)
        return 2


def _run(options: argparse.Namespace) -> int:
    paths = study_files()
    for name in options.studies:
        if name not in paths:
            raise CaseError(Problem("There is no such study.", suggest(name, paths, f"Name {', '.join(paths)}."), name))
    chosen = [] if options.page_only else [read_study(paths[name]) for name in options.studies or paths]
    runs = [name for study in chosen for name in study.runs]
    for name in options.only:
        if name not in runs:
            raise CaseError(Problem("There is no such run.", suggest(name, runs, f"Name {', '.join(runs)}."), name))
    for study in chosen:
        validate(study, options.only, options.keep, partial(print, file=sys.stderr))
        print(f"{study.name}: " + ", ".join(f"{verdicts(study)[each]} {each}" for each in VERDICTS))
    options.page.parent.mkdir(parents=True, exist_ok=True)
    options.page.write_text(page([read_study(path) for path in study_files().values()]), encoding="utf-8")
    misses = [f"{study.name}: missed: {name}" for study in chosen for name in new_misses(study)]
    for miss in misses:
        print(miss, file=sys.stderr)
    return int(bool(misses))


if __name__ == "__main__":
    sys.exit(main())
