"""The floor: the case from NumPy index arrays straight into a SciPy matrix, with no labels, checks or algebra."""

from __future__ import annotations

import math

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from benchmarks.peers.tables import Tables


class Numbering:
    """Numbers rows or columns block by block, and keeps two values for each."""

    def __init__(self) -> None:
        self.count = 0
        self._values: list[list[np.ndarray]] = []

    def add(self, shape: tuple[int, ...], *values: ArrayLike) -> np.ndarray:
        first, self.count = self.count, self.count + math.prod(shape)
        self._values.append([np.broadcast_to(value, shape) for value in values])
        return np.arange(first, self.count, dtype=np.int32).reshape(shape)

    def vectors(self) -> list[np.ndarray]:
        return [np.concatenate(blocks, axis=None, dtype=float) for blocks in zip(*self._values, strict=True)]


Program = tuple[sparse.csc_array, list[np.ndarray], list[np.ndarray], np.ndarray]


def build(t: Tables) -> Program:
    _, cells, decades, seasons = t.demand.shape
    technologies, when = len(t.lifetime), (decades, seasons)
    weight = t.yearly_value[:, None] * t.share
    columns, rows = Numbering(), Numbering()

    def each(values: np.ndarray) -> np.ndarray:
        return values.reshape(*values.shape, *[1] * (4 - values.ndim))

    area = columns.add((len(t.crops), cells, decades), t.crop_cost[:, None, None] * t.yearly_value, np.inf)
    capacity = columns.add((technologies, cells, decades), t.capacity_value[:, None], np.inf)
    plants = columns.add(capacity.shape, t.plant_value[:, None], np.inf)
    operation = columns.add((len(t.technology), cells, *when), each(t.operating_cost) * weight, np.inf)
    supply = columns.add((*t.supply_max.shape, *when), each(t.supply_cost) * weight, each(t.supply_max))
    disposal = columns.add(t.demand.shape, 0, np.inf)
    flow = columns.add((*t.haul_cost.shape, *when), each(t.haul_cost) * weight, np.inf)
    stock = columns.add((len(t.solids), cells, *when), each(t.storage_cost) * weight, np.inf)

    land = rows.add((cells, decades), -np.inf, t.land[:, None])
    greatest, least = rows.add(capacity.shape, -np.inf, 0), rows.add(capacity.shape, 0, np.inf)
    limit = rows.add((technologies, cells, *when), -np.inf, 0)
    balance = rows.add(t.demand.shape, t.demand, t.demand)

    mode, resource = np.nonzero(t.conversion)
    technology, vintage, decade = np.nonzero(t.usable)
    standing = capacity[technology, :, vintage, None]
    solid = balance[t.solids]
    blocks = [
        (land, area, 1.0),
        (greatest, capacity, 1.0),
        (greatest, plants, -t.capacity_max[:, None, None]),
        (least, capacity, 1.0),
        (least, plants, -t.capacity_min[:, None, None]),
        (limit[t.technology], operation, 1.0),
        (limit[technology, :, decade], standing, -t.usable[technology, vintage, decade, None, None]),
        (balance[t.crops], area[..., None], t.crop_rate),
        (balance[resource], operation[mode], each(t.conversion[mode, resource])),
        (balance[t.supplied], supply, 1.0),
        (balance, disposal, -1.0),
        (solid[:, t.start], flow, -1.0),
        (solid[:, t.end], flow, 1.0),
        (solid, np.roll(stock, 1, axis=3), 1 / t.share),
        (solid, stock, -each(1 + t.storage_loss) / t.share),
    ]
    spread = zip(*(np.broadcast_arrays(*block) for block in blocks), strict=True)
    row, column, value = (np.concatenate(parts, axis=None) for parts in spread)
    matrix = sparse.csc_array((value, (row, column)), shape=(rows.count, columns.count))
    whole = np.zeros(columns.count, dtype=np.int32)
    whole[plants] = 1
    return matrix, columns.vectors(), rows.vectors(), whole


def hand_over(program: Program) -> highspy.Highs:
    matrix, (cost, upper), limits, whole = program
    solver = highspy.Highs()
    solver.silent()
    header = len(cost), matrix.shape[0], matrix.nnz, int(highspy.MatrixFormat.kColwise), 1, 0.0
    bounds = np.zeros(len(cost)), upper, *limits
    solver.passModel(*header, cost, *bounds, matrix.indptr, matrix.indices, matrix.data, whole)
    return solver
