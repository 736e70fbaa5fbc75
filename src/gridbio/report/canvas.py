"""Drawing on a case's cells. A map is a plain pair of axes, so it needs no tiles and no network."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from gridbio.report import charts
from gridbio.report.blocks import Figure, Trace
from gridbio.report.geometry import Shapes, arrow, path, wedge
from gridbio.report.style import GREY, INK, OTHERS, PAPER, hatching, number, quantity, safe

# Five steps of cividis, which reads the same with any colour blindness and in grey.
SHADES = ("#fee838", "#bcaf6f", "#7c7b78", "#434e6c", "#00224e")
NAMED_CELLS = 15
TOOLTIP_LINES = 8
# Keeps a name readable on a dark circle.
HALO = "1px 1px 1px white, -1px -1px 1px white, 1px -1px 1px white, -1px 1px 1px white"


class Canvas:
    def __init__(self, shapes: Shapes, cells: Iterable[str]) -> None:
        self.shapes = shapes
        self.index = {cell: n for n, cell in enumerate(cells) if shapes.placed[n]}
        self.radius = 0.62 * shapes.spacing
        self.widest = 0.4 * shapes.spacing
        self._keys = 0

    def fit_circles(self, totals: pd.Series) -> None:
        """Where a few circles dwarf the rest, let them reach into their neighbours."""
        usual = np.sqrt(totals.quantile(0.8) / totals.max())
        self.radius = min(self.shapes.spacing * np.clip(0.45 / usual, 0.55, 1.1), self.shapes.extent / 9)

    def figure(self, traces: list[Trace]) -> Figure:
        """The map: the cells, and some traces over them."""
        (left, bottom), (right, top) = self.shapes.bounds + np.array([[-1.0], [1.0]]) * 1.1 * self.radius
        bottom -= self._keys * self._key_height
        top += 0.05 * self.shapes.extent * (len(self.index) <= NAMED_CELLS)
        right = max(right, left + 0.5 * self.shapes.extent)
        hidden = {"visible": False, "fixedrange": False}
        x, y = {**hidden, "range": [left, right]}, {**hidden, "range": [bottom, top], "scaleanchor": "x"}
        height = int(np.clip(110 + 480 * (top - bottom) / (right - left), 300, 760))
        return charts.figure([*traces, *self._names()], x, y, height=height, shapes=[self._ground()])

    def circles(self, table: pd.DataFrame, label: str, colours: Mapping[str, str], largest: float) -> list[Trace]:
        """A circle in each cell, its area the cell's total and its slices the labels."""
        amounts: dict[str, dict[str, float]] = defaultdict(dict)
        for (cell, name), value in table.groupby(["cell", label])["value"].sum().items():
            if cell in self.index and value > 0:
                amounts[cell][name] = value
        rings = defaultdict(list)
        for cell, parts in amounts.items():
            whole, start = sum(parts.values()), 0.0
            radius = self.radius * max(np.sqrt(whole / largest), 0.1)
            slices = {name: parts[name] for name in colours if name in parts}
            slices[OTHERS] = whole - sum(slices.values())
            for name, value in slices.items():
                if value > 0.002 * whole:
                    rings[name].append(wedge(self._centre(cell), radius, start, start + value / whole))
                start += value / whole
        unit = table["unit"].iloc[0]
        tips = [_breakdown(cell, parts, unit) for cell, parts in amounts.items()]
        return [*self._coloured(rings, colours), self._tips(map(self._centre, amounts), tips)]

    def arrows(self, table: pd.DataFrame, colours: Mapping[str, str], largest: float) -> list[Trace]:
        """An arrow along each link, its width the tonnes and its colour the transport."""
        amounts: dict[tuple[str, str, str], dict[str, float]] = defaultdict(dict)
        for row in table.itertuples():
            amounts[row.from_cell, row.to_cell, row.transport][row.resource] = row.value
        rings, middles, tips = defaultdict(list), [], []
        for (source, target, transport), parts in amounts.items():
            if source not in self.index or target not in self.index:
                continue
            start, end = self._centre(source), self._centre(target)
            if (start != end).any():
                outline = self._arrow(start, end, sum(parts.values()) / largest)
                rings[transport if transport in colours else OTHERS].append(outline)
            middles.append(0.4 * start + 0.6 * end)
            tips.append(_breakdown(f"{source} → {target} by {transport}", parts, "t/a"))
        return [*self._coloured(rings, colours, edge=0), self._tips(middles, tips)]

    def shades(self, values: pd.Series, edges: np.ndarray, unit: str) -> list[Trace]:
        """Cells filled by the class of their value."""
        values = values[values.index.isin(list(self.index))]
        classes = np.searchsorted(edges[1:-1], values, side="right")
        colours = np.array(SHADES)[np.linspace(0, len(SHADES) - 1, len(edges) - 1).astype(int)]
        traces = []
        for n in np.unique(classes):
            name = " to ".join(dict.fromkeys(map(number, edges[n : n + 2])))
            rings = [ring for cell in values.index[classes == n] for ring in self._rings(cell, 0.6)]
            traces.append(self._filled(rings, str(colours[n]), f"{name} {unit}"))
        tips = [safe(f"{cell}: {number(value)} {unit}") for cell, value in values.items()]
        return [*traces, self._tips(map(self._centre, values.index), tips)]

    def circle_key(self, largest: float, unit: str) -> list[Trace]:
        amount, at = _round_below(largest), self._next_key()
        return self._key(wedge(at, self.radius * np.sqrt(amount / largest)), at, quantity(amount, unit))

    def arrow_key(self, largest: float, unit: str) -> list[Trace]:
        amount, at, reach = _round_below(largest), self._next_key(), np.array([self.radius, 0])
        return self._key(self._arrow(at - reach, at + reach, amount / largest), at, quantity(amount, unit))

    def _arrow(self, start: np.ndarray, end: np.ndarray, share: float) -> np.ndarray:
        extent = self.shapes.extent
        return arrow(start, end, max(self.widest * share, extent / 650), extent / 200)

    @property
    def _key_height(self) -> float:
        return 2.2 * self.radius

    def _next_key(self) -> np.ndarray:
        self._keys += 1
        return self.shapes.bounds[0] + [0, -self._keys * self._key_height]

    def _key(self, ring: np.ndarray, at: np.ndarray, text: str) -> list[Trace]:
        return [self._filled([ring], GREY), _texts([at + np.array([1.3 * self.radius, 0])], [text], "middle right")]

    def _ground(self) -> dict[str, object]:
        """All cells as one shape. As a trace, each ring would be an element of the page, which is slow to draw."""
        points = path((ring for cell in self.index for ring in self._rings(cell, 0.14)), self.shapes.extent)
        steps = "".join("|" if x is None else f"L{x},{y}" for x, y in zip(points["x"], points["y"], strict=True))
        outline = "".join(f"M{ring[1:]}Z" for ring in steps.split("|") if ring)
        line = {"color": "#c3cac6" if any(self.shapes.rings) else GREY, "width": 0.7}
        return {"type": "path", "path": outline, "fillcolor": PAPER, "line": line, "layer": "below", "opacity": 1}

    def _names(self) -> list[Trace]:
        if len(self.index) > NAMED_CELLS:
            return []
        above = [self._centre(cell) + np.array([0, self.radius]) for cell in self.index]
        return [_texts(above, self.index, "top center")]

    def _centre(self, cell: str) -> np.ndarray:
        return self.shapes.centres[self.index[cell]]

    def _rings(self, cell: str, dot: float) -> list[np.ndarray]:
        """A cell's outline, or else a dot."""
        return self.shapes.rings[self.index[cell]] or [wedge(self._centre(cell), dot * self.radius)]

    def _coloured(self, rings: Mapping[str, list], colours: Mapping[str, str], edge: float = 0.4) -> list[Trace]:
        listed = {**colours, OTHERS: GREY}
        return [
            self._filled(rings[name], colour, name, edge) | {"fillpattern": hatching(name, colours)}
            for name, colour in listed.items()
            if name in rings
        ]

    def _filled(self, rings: list[np.ndarray], colour: str, name: str | None = None, edge: float = 0.4) -> Trace:
        return {
            "type": "scatter",
            "mode": "lines",
            **path(rings, self.shapes.extent),
            "fill": "toself",
            "fillcolor": colour,
            "line": {"color": "white", "width": edge},
            "hoverinfo": "skip",
            "name": safe(name or ""),
            "showlegend": name is not None,
        }

    def _tips(self, places: Iterable[np.ndarray], texts: list[str]) -> Trace:
        # Points that are not drawn still answer the pointer, and add no element to the page.
        unseen = {"mode": "none", "hoverlabel": {"bgcolor": "white"}, "showlegend": False}
        return {"type": "scatter", **_points(places), **unseen, **charts.hover(texts)}


def _texts(places: Iterable[np.ndarray], texts: Iterable[str], position: str) -> Trace:
    words = {"mode": "text", "text": [safe(text) for text in texts], "textposition": position, "cliponaxis": False}
    quiet = {"textfont": {"color": INK, "shadow": HALO}, "showlegend": False, "hoverinfo": "skip"}
    return {"type": "scatter", **_points(places), **words, **quiet}


def _points(places: Iterable[np.ndarray]) -> dict[str, list[float]]:
    x, y = np.reshape(list(places), (-1, 2)).round(3).T.tolist()
    return {"x": x, "y": y}


def _breakdown(title: str, parts: Mapping[str, float], unit: str) -> str:
    ranked = sorted(parts.items(), key=lambda part: -part[1])
    if len(ranked) > TOOLTIP_LINES:
        ranked[TOOLTIP_LINES:] = [(OTHERS, sum(value for _, value in ranked[TOOLTIP_LINES:]))]
    return "<br>".join([f"<b>{safe(title)}</b>", *(safe(f"{name}: {quantity(value, unit)}") for name, value in ranked)])


def _round_below(value: float) -> float:
    power = 10.0 ** np.floor(np.log10(value))
    return float(max(step for step in (1, 2, 5) if step * power <= value * (1 + 1e-9)) * power)
