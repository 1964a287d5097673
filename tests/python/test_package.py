"""Model, solve and the rest, and how they live inside a Python program."""

import _thread
import dataclasses
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from cli import DATA, ROOT

import denselp


def dense(size, seed=0):
    rng = np.random.default_rng(seed)
    return denselp.Model(
        rng.uniform(size=size), rng.uniform(size=(size, size)), None, 1, maximize=True
    )


def cube(size=28):
    powers = np.arange(size)
    a = np.tril(2.0 ** (powers[:, None] - powers + 1)) - np.eye(size)
    return denselp.Model(2.0 ** powers[::-1], a, None, 5.0 ** (powers + 1), maximize=True)


def in_new_python(*arguments):
    environment = os.environ | {"PYTHONPATH": str(Path(denselp.__file__).parents[1])}
    return subprocess.run(
        [sys.executable, "-B", *arguments], env=environment, check=True, timeout=300
    )


def test_a_file_is_read_solved_verified_explained_and_written(tmp_path):
    model = denselp.read(DATA / "workshop.mps")
    result = denselp.solve(model)
    assert (result.status, result.objective, model.col_names) == (
        "optimal",
        36,
        ["doors", "windows"],
    )
    assert denselp.verify(model, result)
    assert not denselp.verify(model, dataclasses.replace(result, values=[2, 7]))
    assert denselp.solve(model, basis=result.basis).iterations == 0
    explanation = denselp.explain(model, perturb="rhs")
    assert explanation["columns"]["cost_upper"] == [7.5, None]
    assert "shadow price" in str(explanation)
    model.write(tmp_path / "w.npz")
    assert denselp.solve(denselp.Model(**np.load(tmp_path / "w.npz"))).objective == 36
    assert denselp.solve(pickle.loads(pickle.dumps(model))).objective == 36


def test_faults_are_named(tmp_path):
    (tmp_path / "bad.lp").write_bytes(b"max x\nst\n caf\xe9 <= <=\nend")
    with pytest.raises(ValueError, match="bad.lp:3"):
        denselp.read(tmp_path / "bad.lp")
    with pytest.raises(FileNotFoundError):
        denselp.read(tmp_path / "none.lp")
    for change in [
        {"A": [[np.nan]]},
        {"A": [[1, 2]]},
        {"row_lower": np.inf},
        {"col_upper": [1, 2]},
        {"offset": np.nan},
        {"col_names": []},
    ]:
        for exact in (False, True):
            with pytest.raises(ValueError, match=f"^{next(iter(change))} has"):
                denselp.solve(denselp.Model(**{"c": [1], "A": [[1]]} | change), exact=exact)
    with pytest.raises(ValueError, match="'speed' is not one of the options"):
        denselp.solve(dense(2), speed=9)


def test_fractions_go_in_and_come_out():
    huge = 10**5000 + 1
    model = denselp.Model([Fraction(1, 3), Decimal("0.1")], [["1/7", huge]], 1, col_upper=[None, 0])
    result = denselp.solve(model, exact=True)
    assert (result.objective, list(result.values), list(result.duals)) == (
        Fraction(7, 3),
        [7, 0],
        [Fraction(7, 3)],
    )
    assert result.reduced_costs[1] == Fraction(1, 10) - Fraction(7, 3) * huge
    assert denselp.verify(model, result)
    assert not denselp.verify(
        model, dataclasses.replace(result, objective=result.objective + Fraction(1, huge))
    )
    assert denselp.solve(
        denselp.Model([1], np.array([[2**60 + 1]]), 1), exact=True
    ).objective == Fraction(1, 2**60 + 1)
    assert denselp.solve(denselp.read(DATA / "workshop.mps", exact=True), exact=True).duals[
        1
    ] == Fraction(3, 2)


@pytest.mark.parametrize("method", ["bareiss", "modular"])
def test_exact_linear_algebra(method):
    hilbert = np.array([[Fraction(1, i + j + 1) for j in range(4)] for i in range(4)])
    assert denselp.linalg.det(hilbert, method=method) == Fraction(1, 6048000)
    assert (denselp.linalg.inverse(hilbert, method=method) @ hilbert == np.eye(4)).all()
    assert (denselp.linalg.adjugate([[1, 2], [2, 4]], method=method) == [[4, -2], [-2, 1]]).all()
    assert list(denselp.linalg.solve(hilbert, hilbert.sum(axis=1), method=method)) == [1] * 4
    assert denselp.linalg.rank(np.ones((3, 5)), method=method) == 1
    assert (denselp.linalg.q_matrix([[2, 1]], [0], method=method) == [[2, 1]]).all()
    with pytest.raises(np.linalg.LinAlgError):
        denselp.linalg.solve([[1], [1]], [1, 2], method=method)


def test_an_oracle_in_python():
    def diamond(x):
        return (np.sign(x), None, 1) if np.abs(x).sum() > 1 + 1e-9 else None

    model = denselp.Model([1, -5, 2, 3], col_lower=None)
    result = denselp.solve(model, oracle=diamond)
    assert result.objective == pytest.approx(-5)
    assert denselp.verify(result.details["model"], result)
    with pytest.raises(KeyError):
        denselp.solve(model, oracle=lambda x: {}[0])


def test_a_solver_keeps_its_own_copy_and_its_basis():
    model = dense(60)
    model.A = np.asfortranarray(model.A)
    solver = denselp.Solver(model)
    model.A[:] = 0
    cold = solver.solve()
    solver.set_costs(model.c * 1.001)
    assert solver.solve().iterations == 0
    solver.add_rows(np.ones(60), upper=1)
    solver.add_columns(np.ones((61, 2)), [0.1, 2], upper=[None, 0.5])
    with pytest.raises(ValueError, match="columns: index 62"):
        solver.set_col_bounds(0, 1, [0, 62])
    assert cold.status == "optimal"
    assert solver.solve().objective == pytest.approx(denselp.solve(solver.model).objective)


def test_many_models_and_many_threads_agree_with_one():
    models = [dense(20 + 7 * seed, seed) for seed in range(40)]
    alone = [denselp.solve(model).objective for model in models]
    assert [result.objective for result in denselp.solve_many(models)] == pytest.approx(alone)

    def beside_numpy(model):
        np.linalg.solve(model.A, model.c)
        return denselp.solve(model).objective

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(beside_numpy, models)) == pytest.approx(alone)
    with pytest.raises(ValueError, match=r"models\[1\]"):
        denselp.solve_many([models[0], denselp.Model([1], [[np.nan]])])


@pytest.mark.parametrize(
    "work",
    [
        lambda: denselp.solve(cube(), method="tableau"),
        lambda: denselp.solve_many([cube()] * 3, method="revised"),
        lambda: denselp.linalg.det(dense(400).A, method="bareiss"),
    ],
)
def test_ctrl_c_from_a_thread_that_the_released_lock_lets_run(work):
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a script's background job has none
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        work()
    assert denselp.solve(dense(5)).status == "optimal"


def objective_of(seed):
    return denselp.solve(dense(400, seed)).objective


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_can_solve_after_its_parent():
    expected = objective_of(1)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(objective_of, [1]).get(timeout=100) == expected
    assert objective_of(1) == expected


def test_it_needs_no_scipy():
    in_new_python(
        "-c",
        "import sys, denselp; assert denselp.linprog([1], bounds=(2, 3)).lower.marginals[0] == 1\n"
        "assert 'scipy' not in sys.modules",
    )


@pytest.mark.parametrize(
    "example", sorted((ROOT / "apps" / "examples").glob("*.py")), ids=lambda path: path.stem
)
def test_each_example_passes_its_own_check(example):
    in_new_python(example)


@pytest.mark.parametrize(
    "work", ["linprog([1, 2], [[-1, -1]], [-1])", "minimize(lambda x: x @ x, [1, 2])"]
)
def test_python_may_exit_while_a_daemon_thread_solves(work):
    in_new_python(
        "-c",
        "import threading, time, denselp\n"
        f"def loop():\n  while True: denselp.{work}\n"
        "threading.Thread(target=loop, daemon=True).start(); time.sleep(0.1)",
    )


def test_a_bound_of_1e20_is_none_as_in_scipy():
    assert denselp.linprog([-1, -2], bounds=(0, 1e20)).status == 3
    assert denselp.linprog([-1], [[1]], [1e30]).status == 3


def test_a_result_has_its_grade_and_interval():
    model = denselp.Model([3, 5], [[1, 0], [0, 2], [3, 2]], row_upper=[4, 12, 18], maximize=True)
    proof = denselp.solve(model).verification
    assert (proof.grade, proof.change) == ("enclosed", 0)
    assert 36 - 1e-13 < proof.optimum_lower <= 36 <= proof.optimum_upper < 36 + 1e-13
    assert denselp.solve(model, proof="residual").verification.grade == "residual"
    assert denselp.solve(model, exact=True).verification.grade == "exact"


@pytest.mark.parametrize("point", [None, [2.0], [Fraction(2)]])
def test_a_claim_without_a_ray_is_decided(point):
    endless = denselp.Model([-1], [[1]], 1)
    assert denselp.verify(endless, denselp.Result("unbounded", values=point))
    wrong = denselp.verify(endless, denselp.Result("infeasible", values=point))
    assert not wrong and wrong.reason == "the model is unbounded"
    assert not denselp.verify(endless, denselp.Result("unbounded", values=point, column_ray=[-1]))
    assert denselp.verify(denselp.Model([1], [[1]], 2, col_upper=1), denselp.Result("infeasible"))
