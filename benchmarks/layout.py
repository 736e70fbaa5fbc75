"""Tables, numbers and plots as the page shows them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

Points = Sequence[tuple[float, float]]
MOST_TICKS = 12


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table whose short rows are filled up; nothing if it has no rows."""
    lines = [[*map(str, row), *[""] * (len(header) - len(row))] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in [header, ["---"] * len(header), *lines]) if lines else ""


def number(value: float) -> str:
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f}"


def seconds(value: float) -> str:
    return f"{number(value)} s"


def gigabytes(count: float) -> str:
    return f"{number(count / 1e9)} GB"


def millions(count: float) -> str:
    return f"{number(count / 1e6)} M"


def gap(report: Mapping) -> str:
    if report["objective"] is None:
        return "no plan"
    return "no bound" if report["gap"] is None else f"{report['gap']:.2%}"


def audit(*reports: Mapping) -> str:
    planned = [report["verified"] for report in reports if report["objective"] is not None]
    return "" if not planned else "passes" if all(planned) else "**fails**"


@dataclass(frozen=True)
class Panel:
    x: str
    y: str
    lines: Mapping[str, Points]


@dataclass(frozen=True)
class Plots:
    """Writes into `images` beside the page."""

    page: Path

    def draw(self, name: str, caption: str, panels: Sequence[Panel]) -> str:
        """Panels side by side on logarithmic axes, as a Markdown image; nothing if they have no points."""
        from matplotlib import ticker
        from matplotlib.figure import Figure

        panels = [panel for panel in panels if any(panel.lines.values())]
        if not panels:
            return ""
        figure = Figure((max(5.5, 3.8 * len(panels)), 3.6), layout="constrained")
        labels = list(dict.fromkeys(label for panel in panels for label in panel.lines))
        handles = {}
        for axes, panel in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
            for label, points in panel.lines.items():
                if points:
                    at = labels.index(label)
                    style = {"color": f"C{at}", "marker": "osD^vP"[at % 6], "markersize": 5}
                    (handles[label],) = axes.loglog(*zip(*sorted(points), strict=True), **style)
            ticks = _spaced(sorted({x for points in panel.lines.values() for x, _ in points}))
            axes.set_xticks(ticks, [f"{x:,}" for x in ticks])
            low, high = axes.get_ylim()
            steps = (1,) if high > 300 * low else (1, 2, 5) if high > 6 * low else (1, 1.5, 2, 3, 4, 5, 7)
            axes.yaxis.set_major_locator(ticker.LogLocator(subs=steps))
            axes.yaxis.set_major_formatter("{x:g}")
            axes.minorticks_off()
            axes.set(xlabel=panel.x, ylabel=panel.y)
            axes.grid(alpha=0.3)
        figure.legend(handles.values(), handles, loc="outside upper center", ncols=3, frameon=False)
        path = Path("images") / f"benchmarks-{name}.png"
        (self.page.parent / path).parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(self.page.parent / path, dpi=110)
        return f"![{caption}]({path.as_posix()})"


def _spaced(ticks: Sequence[float]) -> list[float]:
    """Those of the rising ticks whose labels have room on a logarithmic axis."""
    least_step, kept = (ticks[-1] / ticks[0]) ** (1 / MOST_TICKS), [ticks[0]]
    for tick in ticks[1:]:
        if tick >= least_step * kept[-1]:
            kept.append(tick)
    return kept
