"""Calliope: data tables in memory, user-defined math, and its HiGHS backend, which loads the solver as it builds."""

from __future__ import annotations

from pathlib import Path

import calliope
import highspy
import numpy as np
import pandas as pd

from benchmarks.peers.tables import Tables

MATH = Path(__file__).with_name("calliope_math.yaml")
# HiGHS drops smaller coefficients for every tool, with a warning that Calliope's backend takes for a failure.
NEGLIGIBLE = 1e-9


def _labels(dim: str, count: int) -> pd.Index:
    return pd.Index([f"{dim}_{number:05}" for number in range(count)], name=dim)


def build(t: Tables) -> calliope.Model:
    carriers, nodes = _labels("carriers", len(t.demand)), _labels("nodes", len(t.land))
    frames = _frames(t, carriers, nodes)
    # Calliope reads each tech at each node slowly, so the technologies are a dimension of their own, `designs`.
    used, made = list(carriers[(t.conversion < 0).any(0)]), list(carriers[(t.conversion > 0).any(0)])
    plants = {"chain": {"base_tech": "conversion", "carrier_in": used, "carrier_out": made}}
    definition = {
        "config": {"init": {"math_paths": {"base": str(MATH)}}, "build": {"backend": "highs"}},
        "techs": plants,
        "nodes": {node: {"techs": dict.fromkeys(plants)} for node in nodes},
        "data_tables": {
            name: {"table": name, "rows": list(frame.index.names), "columns": "inputs"}
            for name, frame in frames.items()
        },
    }
    model = calliope.read_dict(definition, data_table_dfs=frames)
    model.build()
    return model


def _frames(t: Tables, carriers: pd.Index, nodes: pd.Index) -> dict[str, pd.DataFrame]:
    decades, vintages = _labels("decades", len(t.decades)), _labels("vintages", len(t.decades))
    modes, links = _labels("modes", len(t.technology)), _labels("links", len(t.start))
    designs = _labels("designs", len(t.lifetime))
    seasons = pd.date_range("2020-01-01", periods=len(t.share)).astype(str).rename("timesteps")
    crops, supplied, solids = carriers[t.crops], carriers[t.supplied], carriers[t.solids]
    ports = _labels("ports", np.count_nonzero(t.conversion, axis=1).max())
    used_first = np.argsort(t.conversion == 0, axis=1, kind="stable")[:, : len(ports)]
    amount = np.take_along_axis(t.conversion, used_first, axis=1)
    arrays = {
        "yearly_value": (t.yearly_value, decades),
        "share": (t.share, seasons),
        "demand": (t.demand, carriers, nodes, decades, seasons),
        "port_amount": (amount, modes, ports),
        "port_carrier": (np.where(amount != 0, carriers.to_numpy()[used_first], None), modes, ports),
        "mode_design": (designs[t.technology], modes),
        "operating_cost": (t.operating_cost, modes),
        "usable": (t.usable, designs, vintages, decades),
        "capacity_min": (t.capacity_min, designs),
        "capacity_max": (t.capacity_max, designs),
        "capacity_value": (t.capacity_value, designs, vintages),
        "plant_value": (t.plant_value, designs, vintages),
        "crop_rate": (np.where(t.crop_rate > NEGLIGIBLE, t.crop_rate, 0), crops, nodes, decades, seasons),
        "crop_cost": (t.crop_cost, crops),
        "land": (t.land, nodes),
        "supply_max": (t.supply_max, supplied, nodes),
        "supply_cost": (t.supply_cost, supplied),
        "link_start": (nodes[t.start], links),
        "link_end": (nodes[t.end], links),
        "haul_cost": (t.haul_cost, solids, links),
        "storage_cost": (t.storage_cost, solids),
        "storage_loss": (t.storage_loss, solids),
    }
    frames = {}
    for name, (values, *dims) in arrays.items():
        index = pd.MultiIndex.from_product(dims) if dims[1:] else dims[0]
        frames[name] = pd.DataFrame({name: np.ravel(values)}, index).rename_axis(columns="inputs").dropna()
    return frames


def hand_over(model: calliope.Model) -> highspy.Highs:
    # Calliope has no public way to the solver that its backend holds.
    return model.backend._instance
