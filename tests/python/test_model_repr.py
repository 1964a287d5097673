"""A model prints the shape that a solve would see, or says that it has none."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import denselp

A = np.arange(6.0).reshape(3, 2)
FORMS = {
    "none": None,
    "empty": [],
    "array": A,
    "lists": A.tolist(),
    "list of arrays": list(A),
    "list of series": [pd.Series(row, ["a", "b"]) for row in A],
    "frame": pd.DataFrame(A),
    "sparse": sparse.csr_array(A),
    "blocks": [[A[:, :1], None], [None, sparse.eye_array(1)]],
    "own": denselp.Solver(denselp.Model([1, 1], A)).model.A,
}


@pytest.mark.parametrize("form", FORMS)
def test_the_shape_is_the_solvers(form):
    model = denselp.Model([1, 1], FORMS[form])
    rows = len(denselp.solve(model).activities)
    assert repr(model) == f"<denselp.Model: minimise over 2 columns and {rows} rows>"


@pytest.mark.parametrize("matrix", [[1, 2], A[0], A.T, [[1, 2], [3]], "ab", 5, [[A], [A.T]]])
def test_a_matrix_that_a_solve_refuses_gets_no_rows(matrix):
    model = denselp.Model([1, 1], matrix)
    with pytest.raises((TypeError, ValueError)):
        denselp.solve(model)
    assert "malformed" in repr(model)
