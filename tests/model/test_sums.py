"""Both ways to sum terms, against a loop over every label."""

import itertools

import linopy
import numpy as np
import pytest
import xarray as xr

from gridbio.model import sums
from gridbio.model.core import Model
from gridbio.model.terms import terms

LABELS = {"link": list("wxyz"), "cell": list("cab"), "decade": [2030, 2040], "season": ["wet", "dry"]}


@pytest.mark.parametrize("by", [["cell", "decade", "season"], ["cell", "decade"], ["season"], []])
@pytest.mark.parametrize("way", ["rows", "total"])
def test_sums_have_the_coefficients_of_a_loop(way, by, monkeypatch):
    monkeypatch.setattr(sums, "BATCH", 5)
    random = np.random.default_rng(0)
    case = xr.Dataset(coords=LABELS, attrs={"model": "network"})
    dims = ["link", "decade", "season"]
    coords = {dim: LABELS[dim] for dim in dims}
    exists = xr.DataArray(random.random((4, 2, 2)) < 0.7, coords)
    arriving = xr.DataArray(random.integers(0, 3, (4, 2, 2)) * 2.0, coords)
    # Link x returns to its own cell, and z ends outside the case.
    start, end = (xr.DataArray(list(cells), {"link": LABELS["link"]}) for cells in ("aabb", "bac?"))
    with linopy.options as options:
        options(semantics="v1")
        model = Model(case)
        flow = model.add_variable("flow", dims, exists)
        parts = terms(flow, arriving, cell=end) + terms(flow, -1, cell=start)
        added = model.linopy.add_constraints(getattr(model, way)(parts, by) <= 7)

    expected = np.zeros((*(len(LABELS[dim]) for dim in by), flow.labels.size))
    for at in itertools.product(range(4), range(2), range(2)):
        for cell, weight in (end.values[at[0]], arriving.values[at]), (start.values[at[0]], -1):
            if exists.values[at] and (cell != "?" or "cell" not in by):
                row = {"cell": "cab".find(cell), "decade": at[1], "season": at[2]}
                expected[(*(row[dim] for dim in by), flow.labels.values[at])] += weight
    matrices = model.linopy.matrices
    found = np.zeros((added.labels.size, flow.labels.size))
    found[np.ix_(matrices.clabels, matrices.vlabels)] = matrices.A.toarray()
    np.testing.assert_array_equal(found.reshape(expected.shape), expected)
    assert set(zip(matrices.sense, matrices.b, strict=True)) == {("<", 7)}
