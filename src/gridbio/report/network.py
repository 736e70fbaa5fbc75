"""The views of a network's plan, and their order in the report."""

from __future__ import annotations

from collections.abc import Callable

from gridbio.report import frames, mixes, sankey, tables
from gridbio.report.answer import answer
from gridbio.report.blocks import Chart, Section, View
from gridbio.report.compare import changes
from gridbio.report.maps import LAYERS
from gridbio.report.mixes import ledger, mix, per_unit
from gridbio.report.scene import Scene

TRACED = "Along the whole chain, shared among co-products by energy."

SECTIONS: dict[str, dict[str, Callable[[Scene], View]]] = {
    "Maps": {f"map_{layer}": view for layer, view in LAYERS.items()},
    "The chain": {
        "sankey": sankey.chain,
        "energy_mix": mix("Energy mix", "Final energy from biomass.", frames.energy, "vector"),
        "feedstock_mix": mix("Feedstock mix", "Biomass that enters the chain.", frames.feedstock, "resource"),
        "land_use": mix("Land use", "Under crops and forests.", frames.land, "resource"),
        "freight": mix("Freight", "On links, by means of transport.", frames.freight, "transport"),
        "storage": mixes.storage,
        "demand_met": mixes.demand_met,
    },
    "Plants": {
        "capacity": mix("Capacity", "Standing, in the plants' activity.", frames.capacity, "family"),
        "utilisation": mixes.utilisation,
        "timeline": mixes.timeline,
    },
    "Money": {
        "costs": ledger("Costs", "Discounted, over the whole horizon. Revenue is negative.", frames.costs),
        "money": sankey.money,
        "cash_flow": mixes.cash_flow,
        "product_costs": per_unit("Cost of each product", TRACED, frames.product_costs, frames.delivered),
        "delivered_prices": per_unit(
            "Delivered prices",
            "Marginal cost where the main feedstocks and products are used.",
            frames.delivered_prices,
            frames.delivered,
            frames.feedstock,
        ),
    },
    "Emissions": {
        "emissions": ledger("Emissions", "Over the whole horizon. Uptake and credits are negative.", frames.emissions),
        "product_emissions": per_unit(
            "Carbon intensity of each product", TRACED, frames.product_emissions, frames.delivered
        ),
    },
}
VIEWS = {key: view for views in SECTIONS.values() for key, view in views.items()}


def settle_colours(scene: Scene) -> None:
    """Give the labels that matter most the best colours, whichever figure is drawn first."""
    for tabulate, label in (
        (frames.energy, "vector"),
        (frames.feedstock, "resource"),
        (frames.land, "resource"),
        (frames.capacity, "family"),
        (frames.flows, "transport"),
    ):
        mixes.colours_in(scene, scene.pooled(tabulate), label)
    mixes.colours_in(scene, scene.pooled(frames.delivered), "resource", kind="product")


def _has_extent(scene: Scene) -> bool:
    """The map of a single point says nothing."""
    return scene.shapes is not None and bool((scene.shapes.bounds[0] != scene.shapes.bounds[1]).any())


def sections(scenes: list[Scene]) -> list[Section]:
    settle_colours(scenes[0])
    drawn = [
        Section(title, [Chart(key, {scene.name: view(scene) for scene in scenes}) for key, view in views.items()])
        for title, views in SECTIONS.items()
        if title != "Maps" or any(map(_has_extent, scenes))
    ]
    return [answer(scenes), changes(scenes), *drawn, tables.section(scenes)]
