"""The pathways from a feedstock as a graph: resources and processes in turn, from left to right."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import panel as pn
from bokeh.models import ColumnDataSource, CustomJS, HoverTool
from bokeh.plotting import figure

from gridbio.app.chains import Step, depths, feedstocks, pathways, steps_of
from gridbio.app.views.parts import ACCENT, OFF, View, column, html, sound_case, tag

if TYPE_CHECKING:
    from gridbio.app.page import Page

# In pixels, which are also the figure's units.
ROW, CHARACTER, PADDING, GAP, BOX = 24, 6.4, 14, 56, 19
LONGEST_LABEL = 40
LINE, RESOURCE, REPEATED, PROCESS = "#b4bcc6", "#cfe6f5", "#ffffff", "#f1f1ee"
HIGHLIGHT = """
const [node] = cb_data.index.indices
const lit = (arc) => arcs.data.tail[arc] === node || arcs.data.head[arc] === node
arcs.selected.indices = [...arcs.data.tail.keys()].filter(lit)
"""


class Node(NamedTuple):
    label: str
    column: int
    """Even for a resource. A label may stand in several, so that every line runs from left to right."""


class PathwayView(View):
    def __init__(self, page: Page) -> None:
        if not isinstance(opened := sound_case(page), tuple):
            self.layout = opened
            return
        draft, case = opened
        self._steps = steps_of(case, draft.switched_off())
        if not self._steps:
            self.layout = html(tag("p", "This case has no modes that turn one resource into another."))
            return
        self._feedstock = pn.widgets.Select(name="From", options=feedstocks(case, self._steps))
        self._product = pn.widgets.Select(name="To")
        self._graph = column(styles={"overflow-x": "auto"})
        note = (
            "Resources are blue and processes grey; point at one to see its lines. A white resource is also made "
            "further left, and goes on from there. This is what the case allows, without what is switched off. "
            "A wide graph scrolls sideways."
        )
        self.layout = column(pn.FlexBox(self._feedstock, self._product), html(tag("p", note, "quiet")), self._graph)
        self._offer_products()
        self._feedstock.param.watch(lambda _: self._offer_products(), "value")
        self._product.param.watch(lambda _: self._draw(), "value")

    def _offer_products(self) -> None:
        made = sorted({step.made for step in pathways(self._steps, self._feedstock.value)})
        self._product.param.update(options={"(anything)": ""} | {each: each for each in made}, value="")
        self._draw()

    def _draw(self) -> None:
        steps = pathways(self._steps, self._feedstock.value, self._product.value or None)
        plot = graph(steps, self._feedstock.value)
        # A wide graph scrolls. Squeezed to the window, its labels would not fit their boxes.
        whole = {"min-width": f"{(plot.frame_width or 0) + 2 * ROW}px"}
        self._graph.objects = [pn.Column(pn.pane.Bokeh(plot), styles=whole)]


def _layers(steps: list[Step], depth: dict[str, int]) -> tuple[list[list[Node]], list[tuple[Node, Node]]]:
    """The nodes by column, each near the height of those that feed it, and the arcs."""
    feeders: dict[Node, dict[Node, None]] = defaultdict(dict)
    for step in steps:
        used, process, made = (Node(label, 2 * depth[step.used] + n) for n, label in enumerate(step))
        feeders[process][used] = feeders[made][process] = None
    layers = [[Node(next(iter(depth)), 0)]]
    while nodes := [node for node in feeders if node.column == len(layers)]:
        height = {node: np.mean([layers[-1].index(tail) for tail in feeders[node]]) for node in nodes}
        layers.append(sorted(nodes, key=height.__getitem__))
    return layers, [(tail, head) for head, tails in feeders.items() for tail in tails]


def _fill(node: Node, depth: dict[str, int]) -> str:
    if node.column % 2:
        return PROCESS
    return RESOURCE if node.column == 2 * depth[node.label] else REPEATED


def _boxes(layers: list[list[Node]]) -> dict[Node, tuple[float, float, float]]:
    """Each node's left, right and middle height."""
    boxes: dict[Node, tuple[float, float, float]] = {}
    left = 0.0
    tallest = max(map(len, layers))
    for layer in layers:
        right = left + PADDING + CHARACTER * max(len(_shortened(node.label)) for node in layer)
        pitch = ROW * min(2.0, tallest / len(layer))
        boxes |= {node: (left, right, pitch * ((len(layer) - 1) / 2 - n)) for n, node in enumerate(layer)}
        left = right + GAP
    return boxes


def _shortened(label: str) -> str:
    return label if len(label) <= LONGEST_LABEL else f"{label[: LONGEST_LABEL - 1]}…"


def graph(steps: list[Step], feedstock: str) -> figure:
    depth = depths(feedstock, ((step.used, step.made) for step in steps))
    layers, arcs = _layers(steps, depth)
    boxes = _boxes(layers)
    left, right, y = np.array(list(boxes.values())).T
    width, height = int(right.max()) + ROW, int(np.ptp(y)) + 2 * ROW
    ranges: dict[str, Any] = {"x_range": (-ROW / 2, width - ROW / 2), "y_range": (-height / 2, height / 2)}
    plot = figure(frame_width=width, frame_height=height, tools="", toolbar_location=None, name="pathways", **ranges)
    plot.axis.visible = plot.grid.visible = False
    plot.outline_line_color = None
    lines = ColumnDataSource(_curves(boxes, arcs))
    lit: dict[str, Any] = {"selection_line_color": OFF, "nonselection_line_alpha": 0.25}
    plot.multi_line("x", "y", source=lines, line_color=LINE, line_width=1, **lit)
    nodes = ColumnDataSource({"x": (left + right) / 2, "y": y, "width": right - left}, name="nodes")
    nodes.data["label"] = [node.label for node in boxes]
    nodes.data["short"] = [_shortened(node.label) for node in boxes]
    nodes.data["fill"] = [_fill(node, depth) for node in boxes]
    nodes.data["edge"] = [LINE if node.column % 2 else ACCENT for node in boxes]
    shapes = plot.rect("x", "y", "width", BOX, source=nodes, fill_color="fill", line_color="edge")
    font: dict[str, Any] = {
        "text_font_size": "12px",
        "text_align": "center",
        "text_baseline": "middle",
        "text_color": "#1c2430",
    }
    plot.text("x", "y", "short", source=nodes, **font)
    highlight = CustomJS(args={"arcs": lines}, code=HIGHLIGHT)
    plot.add_tools(HoverTool(renderers=[shapes], tooltips="@label", callback=highlight, attachment="above"))
    return plot


def _curves(boxes: dict[Node, tuple[float, float, float]], arcs: list[tuple[Node, Node]]) -> dict[str, list]:
    number = {node: position for position, node in enumerate(boxes)}
    along = np.linspace(0, 1, 17)
    curves: dict[str, list] = {name: [] for name in ("x", "y", "tail", "head")}
    for tail, head in arcs:
        start, end = boxes[tail][1], boxes[head][0]
        curves["x"].append(start + (end - start) * along)
        curves["y"].append(boxes[tail][2] + (boxes[head][2] - boxes[tail][2]) * along**2 * (3 - 2 * along))
        curves["tail"].append(number[tail])
        curves["head"].append(number[head])
    return curves
