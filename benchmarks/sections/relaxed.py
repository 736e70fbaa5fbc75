"""The relaxed solve by pathways, against HiGHS on the whole matrix."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from benchmarks import processes, runs
from benchmarks.direct import ALGORITHMS
from benchmarks.generated import KINDS, Shape
from benchmarks.layout import Panel, Plots, audit, gap, gigabytes, millions, number, seconds, table
from benchmarks.store import Recorder

GAP, MOST_VIOLATION = 0.001, 1e-5
HEAD_START = 2
# For reading and building, and because HiGHS looks at its clock only now and then.
GRACE_SECONDS = 60

TITLE = "Pathways against HiGHS"
METHOD = """\
`gridbio run CASE --relax --gap 0.001 --method pathways` on generated cases, against HiGHS on the same scaled matrix.
Only the solve is timed, with Numba's kernels compiled beforehand. HiGHS gets the same tolerance and no crossover. Its
answer counts if it breaks no row by more than 1e-5 and lies within 0.1% of the range that pathways proved. Its
algorithms race on the smallest size, where each is stopped at twice the best time so far. The winner runs the other
sizes, until one passes the time limit."""
QUICK = "--cells 2 4 --seasons 1 --algorithms hipo simplex --seconds 20"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--cells", type=int, nargs="+", default=[4, 8, 16, 20, 22, 23, 24, 32], help="the sizes")
    parser.add_argument("--seasons", type=int, default=Shape.seasons, help="of every size")
    parser.add_argument("--kind", choices=KINDS, default=Shape.kind, help="of generated case")
    parser.add_argument("--algorithms", nargs="+", choices=ALGORITHMS, default=ALGORITHMS, help="those that race")
    parser.add_argument("--seconds", type=float, default=600, help="the time limit of each solve")


def measure(given: Namespace, record: Recorder) -> None:
    runs.compile_kernels()
    algorithms = given.algorithms
    for cells in sorted(given.cells):
        case = runs.case_file(Shape(given.kind, cells=cells, seasons=given.seasons))
        pathways = runs.solve(case, "--relax", "--gap", GAP, "--method", "pathways", "--time-limit", given.seconds)
        direct, best = {}, None
        for algorithm in algorithms:
            limit = given.seconds if best is None else min(given.seconds, HEAD_START * direct[best]["seconds"])
            direct[algorithm] = tried = _directly(case, algorithm, limit, pathways)
            if not tried["fault"] and (best is None or tried["seconds"] < direct[best]["seconds"]):
                best = algorithm
        family = f"`{given.kind}`, {given.seasons} season{'s' * (given.seasons > 1)}"
        record(f"{family} {cells}", family=family, cells=cells, pathways=pathways, direct=direct, best=best)
        if best is None:
            return
        algorithms = [best]


def _directly(case: Path, algorithm: str, limit: float, pathways: dict) -> dict:
    finished = processes.module("benchmarks.direct", case, algorithm, GAP, limit, seconds=limit + GRACE_SECONDS)
    if finished.fault:
        return {"fault": f"over {seconds(limit)}" if finished.stopped else finished.fault}
    return finished.report | {"peak": finished.peak, "fault": fault_of(finished.report, limit, pathways)}


def fault_of(direct: dict, limit: float, pathways: dict) -> str | None:
    """Why an answer of HiGHS does not count. Generated cases are minimised."""
    if direct["status"] == "Time limit reached" or direct["seconds"] > limit:
        return f"over {seconds(limit)}"
    if "objective" not in direct or direct["violation"] > MOST_VIOLATION:
        return "no feasible plan"
    found, bound, plan = direct["objective"], pathways["bound"], pathways["objective"]
    below = bound is not None and found < bound - GAP * abs(found)
    above = plan is not None and found > plan + GAP * abs(found)
    return "off the optimum" if below or above else None


def show(rows: list[dict], plots: Plots) -> list[str]:
    rows = sorted(rows, key=lambda row: (row["family"], row["cells"]))
    panels = []
    for family in dict.fromkeys(row["family"] for row in rows):
        own = [row for row in rows if row["family"] == family]
        lines = {
            "Pathways": [(row["cells"], row["pathways"]["seconds"]["solve"]) for row in own if _proven(row)],
            "HiGHS": [(row["cells"], row["direct"][row["best"]]["seconds"]) for row in own if row["best"]],
        }
        panels.append(Panel(f"Cells ({family.replace('`', '')})", "Solve to 0.1%, s", lines))
    header = "Case", "Cells", "Variables", "Pathways", "Gap", "`verify`", "HiGHS", "Speed-up", "Peak memory of each"
    return [plots.draw("relaxed", "Solve times of pathways and of HiGHS", panels), table(header, map(_line, rows))]


def _proven(row: dict) -> bool:
    return row["pathways"]["status"] == "optimal"


def _line(row: dict) -> list[object]:
    pathways, best = row["pathways"], row["direct"].get(row["best"])
    took = pathways["seconds"].get("solve", pathways["wall"])
    direct = "; ".join(f"{name} {tried['fault'] or seconds(tried['seconds'])}" for name, tried in row["direct"].items())
    speed_up = number(best["seconds"] / took) if best and _proven(row) else ""
    memory = ", ".join(gigabytes(report["peak"]) for report in (pathways, best) if report)
    case = row["family"], row["cells"], millions(pathways["variables"])
    return [*case, seconds(took), gap(pathways), audit(pathways), direct, speed_up, memory]
