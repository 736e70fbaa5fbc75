"""National plans of whole plants: proven gap, time and memory."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from benchmarks import runs
from benchmarks.generated import KINDS, Shape
from benchmarks.layout import Plots, audit, gap, gigabytes, millions, seconds, table
from benchmarks.store import Recorder

# The scenarios of `uk` in each row.
BUNDLED = {
    "uk": [],
    "least-cost": ["annual"],
    "max-profit": ["annual", "max-profit"],
    "min-ghg": ["annual", "min-ghg"],
}
GENERATED = {f"{kind}-{seed}": (kind, seed) for kind in KINDS for seed in (1, 2, 3)}
ANNUAL_SECONDS, SEASONAL_SECONDS = 300, 900

TITLE = "Whole plants"
METHOD = """\
`gridbio run CASE --gap GAP --time-limit SECONDS`, then `gridbio verify` on the result. Time and memory are those of the
whole command, with Numba's kernels compiled beforehand. With `--unlimited` a run has no time limit, and ends when
progress does."""
QUICK = "--rows local-1 --cells 4 --seasons 1 --gap 0.05 --time-limit 15"


def configure(parser: ArgumentParser) -> None:
    rows = [*BUNDLED, *GENERATED]
    parser.add_argument("--rows", nargs="+", choices=rows, default=rows, metavar="ROW", help="the cases")
    parser.add_argument("--gap", type=float, default=0.01, help="at which a run stops")
    parser.add_argument("--time-limit", type=float, help="instead of 300 s for one season and 900 s for more")
    parser.add_argument("--unlimited", action="store_true", help="no time limit: a run ends when progress does")
    parser.add_argument("--cells", type=int, default=Shape.cells, help="of the generated cases")
    parser.add_argument("--seasons", type=int, default=Shape.seasons, help="of the generated cases")


def measure(given: Namespace, record: Recorder) -> None:
    runs.compile_kernels()
    for row in given.rows:
        if row in BUNDLED:
            name, annual = ", ".join(f"`{word}`" for word in ("uk", *BUNDLED[row])), "annual" in BUNDLED[row]
            case = ["uk", *runs.scenarios(BUNDLED[row])]
        else:
            shape = Shape(*GENERATED[row], cells=given.cells, seasons=given.seasons)
            other = [f"{dim}: {size}" for dim in ("cells", "seasons") if (size := vars(shape)[dim]) != vars(Shape)[dim]]
            name, annual = ", ".join([f"Generated `{shape.kind}`, seed {shape.seed}", *other]), shape.seasons == 1
            case = [runs.case_file(shape)]
        limit = given.time_limit or (ANNUAL_SECONDS if annual else SEASONAL_SECONDS)
        if given.unlimited:
            record(f"{name}, no time limit", asked=given.gap, limit=None, **runs.solve(*case, "--gap", given.gap))
        else:
            record(name, asked=given.gap, limit=limit, **runs.solve(*case, "--gap", given.gap, "--time-limit", limit))


def show(rows: list[dict], plots: Plots) -> list[str]:
    header = "Case", "Variables", "Asked for", "Proven gap", "Time", "Peak memory", "`verify`"
    return [table(header, map(_line, sorted(rows, key=lambda row: (row["name"][0] != "`", row["name"]))))]


def _line(row: dict) -> list[str]:
    asked = f"{100 * row['asked']:g}%" + (f" in {row['limit']:g} s" if row["limit"] else "")
    outcome = gap(row), seconds(row["wall"]), gigabytes(row["peak"]), audit(row)
    return [row["name"], millions(row["variables"]), asked, *outcome]
