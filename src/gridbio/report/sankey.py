"""Sankey diagrams: of energy from feedstock to product, and of money."""

from __future__ import annotations

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import pandas as pd

from gridbio.report import charts, frames
from gridbio.report.blocks import Figure, Trace, View, in_decade, only
from gridbio.report.scene import Scene
from gridbio.report.style import BAD, GOOD, GREY, INK, OTHERS, faded, number, quantity, safe, scaled, spaced
from gridbio.results.views import amounts, units

Node = tuple[str, str]
"""Its role (`from`, `in` or `to`) and its name."""
Links = dict[tuple[Node, Node], float]

LOST: Node = ("to", "losses")
GAINED: Node = ("from", "(not in the inputs)")
ENERGY = "MWh/a"
MOST_ENDS = 11
ROUND_OFF = 1e-7


def chain(scene: Scene) -> View:
    table, unit = scene.table(_movements), _unit(scene)
    largest = scene.pooled(_movements)["value"].abs().max()
    traces = [
        trace
        for decade, rows in table.groupby("decade")
        for trace in in_decade(decade, [_trace(scene, _balanced(_without_crumbs(rows)), unit, largest)])
    ]
    note = (
        "Through the families of plants, fossil inputs included. "
        "Each resource is pooled over the country, and what two families exchange is shown net."
    )
    drawn = _figure(traces, scaled(largest, unit)[1], 560 if table["node"].nunique() > 12 else 320)
    return View("From feedstock to product", note + _scale_note(scene), only(drawn if traces else None), wide=True)


def money(scene: Scene) -> View:
    table, figures = scene.table(frames.costs), {}
    unit, largest = (
        units.money(scene.case),
        scene.pooled(frames.costs).groupby(["peer", "component"])["value"].sum().abs().max(),
    )
    if len(table):
        parts, middle = table.groupby("component")["value"].sum(), ("in", "")
        net = float(parts.sum())
        parts["profit" if net < 0 else "net cost"] = -net
        links: Links = {
            (middle, ("to", spaced(name))) if value > 0 else (("from", spaced(name)), middle): abs(value)
            for name, value in parts.items()
            if value
        }
        colours = {"from": GOOD, "in": INK, "to": BAD, "profit": GREY, "net cost": GREY}
        trace = _trace(scene, links, unit, largest, colours)
        figures = only(_figure([trace], scaled(largest, unit)[1], charts.rows_height(len(links) + 3)))
    note = "Where it comes from and goes to, discounted, over the whole horizon."
    return View("Money", note + _scale_note(scene), figures)


def _scale_note(scene: Scene) -> str:
    return " Each plan fills its frame, so compare the numbers, not the widths." * (len(scene.peers) > 1)


def _figure(traces: list[Trace], unit: str, height: int) -> Figure:
    corner = {"xref": "paper", "yref": "paper", "x": 0, "y": 0, "yanchor": "top", "yshift": -6, "showarrow": False}
    annotations, margin = [{"text": safe(f"in {unit}"), **corner}], {"l": 8, "r": 8, "t": 12, "b": 28}
    hidden = {"visible": False}
    return charts.figure(
        traces, hidden, hidden, height=height, showlegend=False, annotations=annotations, margin=margin
    )


def _unit(scene: Scene) -> str:
    """Energy, unless the case does not say how much of it enters the chain."""
    entering = (amounts.entering(peer.plan) * peer.plan.value("energy") for peer in scene.peers)
    return ENERGY if all(each.any() for each in entering) else "t/a"


def _movements(scene: Scene) -> pd.DataFrame:
    """What each node gives to (+) and takes from (-) the pool of each resource: as energy, or failing that as mass."""
    plan = scene.plan
    weight = plan.value("energy" if _unit(scene) == ENERGY else "mass", "resource")
    modes = scene.tidy(amounts.converted(plan) * weight)
    technology, family = scene.groups("mode", "technology"), scene.groups("technology", "family", "process")
    parts = [modes.assign(node=[("in", family[technology[mode]]) for mode in modes["mode"]])]
    ends = (
        (amounts.entering(plan), "from", None),
        (-amounts.delivered(plan), "to", None),
        (-amounts.dumped(plan), "to", "dumped"),
        (-plan.country(plan["sequestration"]), "to", "stored for good"),
    )
    for values, role, name in ends:
        table = scene.tidy(values * weight)
        size = table["value"].abs().groupby(table["resource"]).sum()
        named = size.index if len(size) <= MOST_ENDS + 1 else size.nlargest(MOST_ENDS).index
        parts.append(
            table.assign(node=[(role, name or (each if each in named else OTHERS)) for each in table["resource"]])
        )
    filled = [part[["decade", "resource", "node", "value"]] for part in parts if len(part)]
    return pd.concat(filled or parts[:1]).reset_index(drop=True)


def _without_crumbs(movements: pd.DataFrame) -> pd.DataFrame:
    """Draw together the ends that are too thin to see."""
    size = movements["value"].abs().groupby(movements["node"]).sum()
    crumbs = {node for node, value in size.items() if value < 0.002 * size.max() and node[0] != "in"}
    return movements.assign(node=[(node[0], OTHERS) if node in crumbs else node for node in movements["node"]])


def _balanced(movements: pd.DataFrame) -> Links:
    """Links with which every family gives out what it takes in."""
    pools: dict[str, dict[Node, float]] = defaultdict(lambda: defaultdict(float))
    kept: dict[Node, float] = defaultdict(float)
    for row in movements.itertuples():
        pools[row.resource][row.node] += row.value
        kept[row.node] -= row.value
    links: Links = defaultdict(float)
    for pool in pools.values():
        surplus = sum(pool.values())
        pool[LOST if surplus > 0 else GAINED] -= surplus
        whole = sum(value for value in pool.values() if value > 0)
        for source, given in pool.items():
            for target, taken in pool.items():
                if given > 0 > taken:
                    links[source, target] -= given * taken / whole
    for node, value in kept.items():
        if node[0] == "in":
            links[(node, LOST) if value > 0 else (GAINED, node)] += abs(value)
    least = ROUND_OFF * max(links.values(), default=0)
    return {ends: value for ends, value in _without_loops(links).items() if value > least}


def _without_loops(links: Links) -> Links:
    """Take off what goes round in a circle, which leaves every node's balance as it is."""
    while True:
        order: TopologicalSorter[Node] = TopologicalSorter()
        for (source, target), value in links.items():
            if value > 0:
                order.add(target, source)
        try:
            order.prepare()
        except CycleError as error:
            loop = list(pairwise(error.args[1]))
            circling = min(links[ends] for ends in loop)
            for ends in loop:
                links[ends] -= circling
        else:
            return links


def _trace(scene: Scene, links: Links, unit: str, largest: float, by_role: dict[str, str] | None = None) -> Trace:
    into: dict[Node, float] = defaultdict(float)
    out: dict[Node, float] = defaultdict(float)
    for (source, target), value in links.items():
        out[source] += value
        into[target] += value
    size = {node: max(into[node], out[node]) for node in [*out, *into]}
    divisor = scaled(largest, unit)[0]
    nodes = sorted(size, key=lambda node: -size[node])
    colour = {
        node: by_role.get(node[1], by_role[node[0]]) if by_role else scene.palette.known(node[1]) for node in nodes
    }
    # A link has the colour of its source, unless it is a loss or leaves the one pot of money.
    tints = [
        GREY if target == LOST else colour[target if by_role and source[0] == "in" else source]
        for source, target in links
    ]
    told = {"hovertemplate": "%{customdata}<extra></extra>"}
    return {
        "type": "sankey",
        "arrangement": "fixed",
        "textfont": {**charts.FONT, "shadow": "0 0 3px white, 0 0 3px white"},
        "node": {
            "label": [safe(f"{node[1]} {number(size[node] / divisor)}") if node[1] else "" for node in nodes],
            "color": [colour[node] for node in nodes],
            "customdata": [safe(f"{node[1] or 'all'}: {quantity(size[node], unit)}") for node in nodes],
            "pad": 15,
            "thickness": 12,
            "line": {"width": 0},
            **told,
        },
        "link": {
            "source": [nodes.index(source) for source, _ in links],
            "target": [nodes.index(target) for _, target in links],
            "value": list(links.values()),
            "color": [faded(tint, 0.35) for tint in tints],
            "customdata": [
                safe(f"{' → '.join(filter(None, (a[1], b[1])))}: {quantity(value, unit)}")
                for (a, b), value in links.items()
            ],
            **told,
        },
    }
