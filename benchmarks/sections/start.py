"""A changed scenario from an earlier plan, against a cold run."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from benchmarks import runs
from benchmarks.layout import Plots, audit, gap, number, seconds, table
from benchmarks.store import Recorder

TITLE = "Starting from an earlier plan"
METHOD = """\
A case is solved. It is then changed and solved twice: cold, and with `--start` from the first plan. Only the solve is
timed. A speed-up is given where both runs prove the gap asked for. The rows of whole plants are taken with
`--whole --gap 0.03`. A change that calls for other plants gains nothing, and can be slower."""
CHANGES = ["dear-gasification", "high-waste-costs", "no-woodland", "low-imports", "no-gaseous-capture"]
QUICK = "--case uk-small --scenarios --changes crop_cost=500"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--case", default="uk", help="a name or a path")
    parser.add_argument("--scenarios", nargs="*", default=["annual"], help="of every run")
    parser.add_argument("--changes", nargs="+", default=CHANGES, help="each a scenario or KEY=VALUE")
    parser.add_argument("--whole", action="store_true", help="whole plants instead of the relaxation")
    parser.add_argument("--gap", type=float, default=0.01, help="at which a run stops")
    parser.add_argument("--time-limit", type=float, default=300, help="of each run")


def measure(given: Namespace, record: Recorder) -> None:
    runs.compile_kernels()
    common = [given.case, *runs.scenarios(given.scenarios), "--gap", given.gap, "--time-limit", given.time_limit]
    common += [] if given.whole else ["--relax"]
    if runs.solve(*common, result="earlier.nc")["objective"] is None:
        raise SystemExit("The unchanged case gave no plan to start from. Allow it more time.")
    words = [*(f"`{word}`" for word in (given.case, *given.scenarios)), "whole plants" if given.whole else "relaxed"]
    case = f"{', '.join(words)}, to {100 * given.gap:g}%"
    for change in given.changes:
        changed = [*common, "--set" if "=" in change else "--scenario", change]
        cold, warm = runs.solve(*changed), runs.solve(*changed, "--start", runs.scratch("earlier.nc"))
        record(f"{case} {change}", case=case, change=change, cold=cold, warm=warm)


def show(rows: list[dict], plots: Plots) -> list[str]:
    return [table(["Case", "Change", "Cold", "Gap", "With `--start`", "Gap", "Speed-up", "`verify`"], map(_line, rows))]


def _line(row: dict) -> list[str]:
    cold, warm = row["cold"], row["warm"]
    slow, fast = (report["seconds"].get("solve", report["wall"]) for report in (cold, warm))
    speed_up = number(slow / fast) if cold["status"] == warm["status"] == "optimal" else ""
    both = seconds(slow), gap(cold), seconds(fast), gap(warm)
    return [row["case"], f"`{row['change']}`", *both, speed_up, audit(cold, warm)]
