"""What the command line has, from Python: files, progress and warnings."""

import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from cli import DATA, run

import denselp

WORKSHOP = DATA / "workshop.mps"


def packing(size):
    rng = np.random.default_rng(0)
    return denselp.Model(-rng.random(size), rng.random((size, size)), None, 1)


def in_a_new_process(code, **variables):
    home = os.path.dirname(os.path.dirname(denselp.__file__))
    environment = os.environ | {"PYTHONPATH": home} | variables
    done = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("name", ["a.json", "a.csv", "a.json.gz"])
def test_a_result_comes_back_from_its_file(tmp_path, name, exact):
    model = denselp.read(WORKSHOP, exact=exact)
    result = denselp.solve(model, exact=exact)
    denselp.write_result(tmp_path / name, model, result)
    run("verify", WORKSHOP, tmp_path / name, *["--exact"] * exact)
    back = denselp.read_result(tmp_path / name, model, exact=exact)
    assert back.verification and back.basis == result.basis
    assert back.by_name("duals") == result.by_name("duals")
    assert isinstance(back.objective, Fraction) == exact


def test_another_solvers_claim_is_checked_as_it_is_read(tmp_path):
    model = denselp.read(WORKSHOP)
    found = denselp.read_result(DATA / "seeds" / "solution" / "scip.sol", model)
    assert found.verification and found.duals is None and found.activities.tolist() == [2, 12, 18]
    (tmp_path / "a.sol").write_text("doors 4\nwindows 3\n")
    assert "the optimum is 36" in denselp.read_result(tmp_path / "a.sol", model).verification.reason
    (tmp_path / "a.sol").write_text("gates 4\n")
    with pytest.raises(ValueError, match="another model"):
        denselp.read_result(tmp_path / "a.sol", model)


def test_the_report_the_basis_and_the_proof(tmp_path):
    model = denselp.read(WORKSHOP)
    result = denselp.solve(model, report=tmp_path / "a.html", vipr=tmp_path / "a.vipr")
    run("solve", WORKSHOP, "--vipr", tmp_path / "b.vipr")
    assert (tmp_path / "a.vipr").read_text() == (tmp_path / "b.vipr").read_text()
    assert "The plane" in (tmp_path / "a.html").read_text()
    denselp.write_result(tmp_path / "a.bas", model, result)
    run("verify", WORKSHOP, tmp_path / "a.bas", "--exact")
    denselp.solve(packing(60), method="barrier", report=tmp_path / "a.html")
    assert "Convergence" in (tmp_path / "a.html").read_text()
    with pytest.raises(ValueError, match="exact=True"):
        denselp.write_result(tmp_path / "a.vipr", model, denselp.solve(model))
    with pytest.raises(ValueError, match="not of this model"):
        denselp.write_result(tmp_path / "a.json", packing(3), denselp.solve(model))
    with pytest.warns(UserWarning, match="written as JSON"):
        denselp.write_result(tmp_path / "a.xlsx", model, result)


def test_progress_is_heard_and_can_stop_a_solve():
    heard = []

    def stop(progress):
        heard.append(progress)
        raise StopIteration

    result = denselp.solve(packing(300), method="ellipsoid", progress=stop)
    assert result.status == "interrupted" and isinstance(heard[0], denselp.Progress)
    with pytest.raises(ZeroDivisionError):
        denselp.Solver(packing(300)).solve(method="ellipsoid", progress=lambda _: 1 / 0)


def test_reprs_are_short():
    model = packing(200)
    result = denselp.solve(model)
    path = denselp.solve_path(model, row_upper=np.arange(200) / 200, end=1)
    case = denselp.solve_cases(model, c=[model.c])[0]
    for thing in (
        model,
        result,
        result.basis,
        denselp.Solver(model),
        path,
        path.breakpoints[0],
        case,
        denselp.explain(model),
    ):
        assert len(repr(thing)) < 200
    assert "optimal" in repr(case) and "200 rows" in repr(model)


def test_the_blas_warnings_are_those_of_the_command_line():
    code = "import denselp\nfor _ in range(2): denselp.linprog([1])"
    said = run("solve", WORKSHOP).stderr.splitlines()
    expected = [line.removeprefix("warning: ") for line in said if line.startswith("warning")]
    lines = in_a_new_process(code).stderr.splitlines()
    assert [line.partition("<string>:2: RuntimeWarning: ")[2] for line in lines] == expected


@pytest.mark.parametrize(
    "kind", [np.float64, np.float32, np.int64, np.int32, np.uint8, np.int16, bool]
)
@pytest.mark.parametrize("order", "CF")
def test_blocks_of_any_kind_are_stacked_as_they_are(kind, order):
    rng = np.random.default_rng(0)
    a = np.array(rng.integers(0, 5, (70, 300)) * (rng.random(300) < 0.5), kind, order=order)
    sparse = scipy.sparse.random_array((9, 300), density=0.1, rng=rng)
    found = denselp.linprog(np.ones(300), a[::-1], np.full(70, 1e6), sparse, sparse @ np.ones(300))
    np.testing.assert_allclose(
        found.certificate.activities, np.vstack([a[::-1], sparse.toarray()]) @ found.x
    )


@pytest.mark.parametrize(
    "arguments",
    ["a, b", "a, b, scipy.sparse.eye_array(1, 2000, format='csr'), [0]", "single, b"],
)
def test_a_matrix_costs_at_most_one_copy(arguments):
    code = f"""
import resource, numpy as np, scipy.sparse, denselp
a, b, single = np.ones((8000, 2000)), np.arange(1.0, 8001), np.ones((8000, 2000), np.float32)
peak = lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
before = peak()
assert denselp.linprog(np.ones(2000), {arguments}, options={{"presolve": False}}).status == 0
print((peak() - before) / a.nbytes)
"""
    assert float(in_a_new_process(code).stdout) < 1.25


def test_a_limit_counts_only_the_processors_that_are_allowed():
    code = """
import os, resource, signal
os.environ.pop("OMP_NUM_THREADS", None)
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
import numpy
mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (mapped + (250 << 20),) * 2)
signal.alarm(60)
import denselp
print(denselp.__version__, "OMP_NUM_THREADS" in os.environ)
"""
    assert in_a_new_process(code).stdout.split() == [denselp.__version__, "False"]


def test_a_limit_past_memory_is_an_error_at_import_and_no_hang():
    code = """
import resource, numpy
mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (mapped + (150 << 20),) * 2)
try:
    import denselp
except MemoryError as error:
    print(error)
"""
    assert "OMP_NUM_THREADS" in in_a_new_process(code).stdout
