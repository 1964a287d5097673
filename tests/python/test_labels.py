"""pandas objects are aligned by label, or refused."""

import pickle

import numpy as np
import pandas as pd
import pytest

import denselp

A = pd.DataFrame([[1, 0], [0, 2], [3, 2]], ["metal", "wood", "glass"], ["doors", "windows"])
C = pd.Series({"windows": 5, "doors": 3})
B = pd.Series({"glass": 18, "metal": 4, "wood": 12})


def workshop(**changes):
    return denselp.Model(**{"c": C, "A": A, "row_upper": B, "maximize": True} | changes)


@pytest.mark.parametrize("exact", [False, True])
def test_series_in_any_order_give_results_by_name(exact):
    result = denselp.solve(workshop(), exact=exact)
    assert result.by_name() == {"doors": 2, "windows": 6}
    assert result.by_name("duals") == {"metal": 0, "wood": 1.5, "glass": 1}
    assert pickle.loads(pickle.dumps(result)).col_names == ["doors", "windows"]


@pytest.mark.parametrize(
    "changes",
    [
        {"c": pd.Series([3, 5])},
        {"row_upper": B.to_frame()},
        {"A": A.to_numpy(), "col_names": list(A.columns), "row_names": list(A.index)},
        {"A": A.to_numpy(), "c": C[::-1], "col_upper": 10 * C, "row_upper": [4, 12, 18]},
        {"A": A.reset_index(drop=True), "row_upper": pd.Series([18, 4, 12], [2, 0, 1])},
        {"A": A.reset_index(drop=True)[::-1], "row_upper": pd.Series([4, 12, 18])},
        {"col_names": ["d", "w"]},
    ],
)
def test_every_mixture_gives_the_workshop(changes):
    assert denselp.solve(workshop(**changes)).values.tolist() == [2, 6]


@pytest.mark.parametrize(
    ("c", "words"),
    [
        (C.rename({"doors": "gates"}), "c lacks the column 'doors'"),
        (pd.concat([C, pd.Series({"gates": 1})]), "the label 'gates'"),
        (pd.concat([C, C]), "repeats a label"),
    ],
)
def test_labels_that_do_not_fit_are_refused(c, words):
    with pytest.raises(ValueError, match=words):
        denselp.solve(workshop(c=c))


def test_labels_become_the_names_in_files(tmp_path):
    columns = pd.MultiIndex.from_tuples([("door", 1), ("window", 2)])
    model = workshop(A=A.set_axis(columns, axis=1), c=pd.Series([5, 3], columns[::-1]))
    assert denselp.solve(model).by_name()["window", 2] == 6
    model.write(tmp_path / "a.mps")
    assert denselp.solve(denselp.read(tmp_path / "a.mps")).by_name() == {"door,1": 2, "window,2": 6}


def test_cases_paths_and_edits_are_aligned_too():
    cases = denselp.solve_cases(workshop(), row_upper=pd.DataFrame([B, 2 * B]))
    assert [case.by_name()["windows"] for case in cases] == [6, 12]
    path = denselp.solve_path(workshop(), c=pd.Series({"windows": 0, "doors": 1}))
    assert path.breakpoints[1].t == pytest.approx(4.5)
    solver = denselp.Solver(workshop())
    solver.set_costs(2 * C)
    solver.set_row_bounds(None, B[["glass", "wood"]], ["wood", "glass"])
    solver.add_rows(pd.Series({"windows": 1, "doors": 0}), upper=3)
    solver.delete_rows("wood")
    result = solver.solve()
    assert (result.objective, result.by_name("activities")["glass"]) == (54, 18)
    assert list(result.row_names) == solver.model.row_names


def test_linprog_goes_by_position():
    assert denselp.linprog(-C, A, B[A.index]).fun == -29


def test_a_result_without_names_has_the_default_ones():
    result = denselp.solve(denselp.Model([1, 2], np.eye(2), [1, 2]))
    assert result.by_name() == {"x0": 1, "x1": 2}
    with pytest.raises(ValueError, match="no row_ray"):
        result.by_name("row_ray")


def test_masks_lists_of_series_and_the_cases_own_labels():
    assert denselp.solve(workshop(A=[A.iloc[0], A.iloc[1][::-1], A.iloc[2]])).objective == 36
    assert (
        denselp.solve(
            workshop(col_upper=pd.Series({"windows": None, "doors": 1}, dtype=object))
        ).objective
        == 33
    )
    costs, limits = pd.DataFrame([C, 0 * C], ["a", "b"]), pd.DataFrame([0 * B, B], ["b", "a"])
    assert denselp.solve_cases(workshop(), c=costs, row_upper=limits)[0].objective == 36
    solver = denselp.Solver(workshop())
    solver.set_col_bounds(0, 0, C < 4)
    assert solver.solve().by_name() == {"doors": 0, "windows": 6}


def test_default_labels_leave_chosen_columns_by_position():
    solver = denselp.Solver(denselp.Model(pd.Series([1, 1]), pd.DataFrame([[1, 1]])))
    solver.set_costs(pd.Series([5, 2]), [1, 0])
    assert solver.model.c.tolist() == [2, 5]


def test_a_result_is_written_only_with_its_own_model(tmp_path):
    result = denselp.solve(workshop())
    for other in (workshop(A=A[["windows", "doors"]]), workshop(c=2 * C)):
        with pytest.raises(ValueError, match="not of this model"):
            denselp.write_result(tmp_path / "a.json", other, result)


def test_a_blank_limit_is_named_with_its_label_and_the_remedy():
    limits = pd.Series({"wood": 4, "glass": np.nan})
    model = denselp.Model([1], pd.DataFrame({"doors": [1, 2]}, limits.index), row_upper=limits)
    with pytest.raises(ValueError, match=r"nan at index 1 \('glass'\); where there is no bound"):
        denselp.solve(model)


def test_a_bad_basis_of_a_q_matrix_is_counted_from_zero():
    with pytest.raises(ValueError, match=r"columns from 0 to 2, not \[0, 3\]"):
        denselp.linalg.q_matrix([[1, 2, 3], [4, 5, 6]], [0, 3])
