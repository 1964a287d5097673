"""A matrix given as a grid of blocks, and the pickles of a sparse one."""

import pickle
import re
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from cli import DATA
from scipy import sparse

import denselp


def spelt(grid):
    columns = sparse.block_array(
        [[b if b is None else sparse.coo_array(b) for b in r] for r in grid]
    )
    return columns.toarray()


def stored(grid, columns):
    return np.asarray(denselp.Solver(denselp.Model(np.zeros(columns), grid)).model.A)


@pytest.mark.parametrize("seed", range(40))
def test_any_grid_is_the_matrix_that_it_spells(seed):
    rng = np.random.default_rng(seed)
    heights, widths = rng.integers(0, 50, (2, 3))
    forms = [
        np.asfortranarray,
        np.ascontiguousarray,
        lambda a: a[::-1, ::-1],
        lambda a: a.astype(np.float32),
        lambda a: a.astype(np.int16),
        lambda a: a > 0,
        sparse.csr_array,
        sparse.coo_matrix,
        pd.DataFrame,
    ]

    def block(r, c):
        entries = rng.integers(-9, 9, (heights[r], widths[c])) * 1.0
        entries *= rng.random(entries.shape) < rng.random(widths[c])
        return None if r != c and rng.random() < 0.4 else forms[rng.integers(len(forms))](entries)

    grid = [[block(r, c) for c in range(3)] for r in range(3)]
    assert np.array_equal(stored(grid, widths.sum()), spelt(grid))


def test_a_mapped_block_beside_identities_is_solved_as_the_whole_is(tmp_path):
    rng = np.random.default_rng(1)
    np.save(tmp_path / "x.npy", np.asfortranarray(rng.standard_normal((300, 5))))
    features, y = np.load(tmp_path / "x.npy", mmap_mode="r"), rng.standard_normal(300)
    grid = [[features, sparse.eye_array(300), -sparse.eye_array(300)]]
    c, lower = np.r_[np.zeros(5), np.ones(600)], [None] * 5 + [0] * 600
    model = denselp.Model(c, grid, y, y, lower)
    whole = denselp.solve(denselp.Model(c, spelt(grid), y, y, lower))
    assert denselp.solve(model).objective == whole.objective
    assert repr(model) == "<denselp.Model: minimise over 605 columns and 300 rows>"


def test_linprog_and_new_rows_take_blocks():
    seen = []
    result = denselp.linprog(
        [-3, -5, 1],
        A_ub=[[np.diag([1, 2]), None], [np.array([[3, 2]]), np.array([[-1]])]],
        b_ub=[4, 12, 17],
        A_eq=[[np.zeros((1, 1)), sparse.csr_array([[0, 1]])]],
        b_eq=[1],
        callback=seen.append,
    )
    assert result.x == pytest.approx([2, 6, 1])
    assert seen[-1].slack == pytest.approx(result.slack)
    solver = denselp.Solver(denselp.Model([-1, -1], col_upper=5))
    solver.add_rows([[np.ones((1, 1)), None], [None, np.ones((1, 1))]], upper=[1, 2])
    assert solver.solve().objective == -3


def test_an_exact_solve_rounds_no_block():
    third = np.array([[Fraction(1, 3)]])
    model = denselp.Model([1, 1], [[third, None], [None, np.array([[2**60 + 1]])]], 1)
    assert denselp.solve(model, exact=True).objective == 3 + Fraction(1, 2**60 + 1)


ONES = np.ones((2, 2))


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        ([[ONES, np.ones((3, 2))]], "in A, block [0][1] has 3 rows, but block [0][0] has 2"),
        ([[ONES, ONES], [np.ones((1, 3)), None]], "block [1][0] has 3 columns"),
        ([[ONES, ONES], [ONES]], "row 1 of the blocks has 1 of them, but row 0 has 2"),
        ([[ONES, None]], "column 1 of the blocks is all zeros"),
        ([[ONES, 1]], "A[0][1] has the shape (), but needs two dimensions"),
        ([[ONES, np.ones(2)]], "A[0][1] has the shape (2,)"),
        ([[ONES]], "A has the shape (2, 2), but needs two dimensions and 4 columns"),
        ([[ONES, ONES * np.nan]], "A[0][1] has NaN"),
        ([[ONES, np.ma.masked_equal(ONES, 1)]], "A[0][1] has masked entries"),
        ([[pd.DataFrame(ONES, columns=["b", "a"]), ONES]], "A[0][0] has labels"),
    ],
)
def test_a_fault_is_named_with_its_block(grid, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        denselp.solve(denselp.Model(np.ones(4), grid, row_upper=1))


def test_a_sparse_model_pickles_by_its_nonzeros():
    n = 4000
    solver = denselp.Solver(denselp.Model(-np.ones(n), 2 * sparse.eye_array(n), row_upper=1))
    for pickled in (pickle.dumps(solver), pickle.dumps(solver.model)):
        assert len(pickled) < 100 * n
    assert pickle.loads(pickle.dumps(solver)).solve().objective == -n / 2


def test_stored_sparse_pickles_open(tmp_path):
    (tmp_path / "a.lp").write_text(
        "max x + y + z\nst\n a: 0.1 x <= 1\n b: 2 y <= 1\n c: z <= 1\nend\n"
    )
    models = [denselp.read(tmp_path / "a.lp", exact=exact) for exact in (False, True)]
    for pickled in (pickle.dumps(models), (DATA / "sparse-models-format-1.pickle").read_bytes()):
        doubles, fractions = pickle.loads(pickled)
        assert np.array_equal(doubles.A, np.diag([0.1, 2, 1]))
        assert denselp.solve(fractions, exact=True).objective == Fraction(23, 2)
