"""tests/data has a file of each format and version that denselp has written, and each opens whole.

What denselp never reads back is made again, and must still hold all that the stored file does.
"""

import csv
import json
import pickle
import re
import shutil
from fractions import Fraction

import numpy as np
import pytest
from cli import DATA, ROOT, run, solve, summary
from releases import RELEASES, released

import denselp

WORKSHOP, PORTFOLIO = DATA / "workshop.mps", DATA / "portfolio.mps"
CASES = "case,c:doors,rhs:glass\nusual,,\ndear,9.5,\nnone,,-1\n"

# The constant in io/ that holds each format's present version, and the names of its files.
FORMATS = {
    "kCasesFormat": ["cases-format-{}.csv"],
    "kCheckpointFormat": ["barrier-checkpoint-format-{}.json", "tableau-checkpoint-format-{}.json"],
    "kExplanationFormat": ["explanation-format-{}.json"],
    "kJournalFormat": ["batch-format-{}", "cases-journal-format-{}.jsonl"],
    "kMinimizationFormat": ["minimization-format-{}.json"],
    "kSolutionCsvFormat": ["solution-format-{}.csv", "exact-solution-format-{}.csv"],
    "kSolutionFormat": ["solution-format-{}.json", "exact-solution-format-{}.json"],
    "kSparseArraysFormat": ["sparse-model-format-{}.npz"],
    "kStudyFormat": ["study-format-{}.csv"],
}


def model_of(path):
    return PORTFOLIO if path.name.startswith("quadratic") else WORKSHOP


def keys_of(tree, above=()):
    branches = tree.items() if isinstance(tree, dict) else ()
    return {above}.union(*(keys_of(branch, (*above, key)) for key, branch in branches))


def open_solution(path, _):
    exact = path.name.startswith("exact")
    run("verify", model_of(path), path, *["--exact"] * exact)
    result = denselp.read_result(path, denselp.read(model_of(path), exact=exact))
    found = (result.status, result.objective, list(result.values), list(result.duals))
    if model_of(path) == WORKSHOP:
        assert found == ("optimal", 36, [2, 6], [0, 1.5, 1])
    else:
        assert found == ("optimal", -6.25, [0.75, 1.25], [-1.75])
    if path.suffix == ".json":
        today = solve(model_of(path), "--method", "primal", "--no-presolve", *["--exact"] * exact)
        stored = json.loads(path.read_text())
        del stored["iterations_by_method"]
        assert keys_of(stored) <= keys_of(today)


def open_basis(path, _):
    cold = solve(model_of(path), "--method", "primal", "--no-presolve")
    warm = solve(model_of(path), "--method", "primal", "--no-presolve", "--read-basis", path)
    assert warm["columns"] == cold["columns"] and warm["rows"] == cold["rows"]
    # A superbasic column's value is not stored, and takes one step to find.
    assert warm["iterations"] <= warm["columns"]["basis"].count("superbasic") < cold["iterations"]


def open_checkpoint(path, folder):
    method, *settings = json.loads(path.read_text())["settings"].split()
    flags = ["--method", method, *["--no-presolve"] * ("no-presolve" in settings)]
    done = run(
        "solve", model_of(path), *flags, "--checkpoint", shutil.copy(path, folder), "--resume"
    )
    assert "resuming" in done.stderr and "afresh" not in done.stderr


def open_batch(path, folder):
    out = shutil.copytree(path, folder / "out")
    log = run("batch", WORKSHOP.name, "--out", out, "--resume", cwd=DATA).stderr
    assert re.search(r"models to solve: 0; done before: 1\b", log)
    stored, again = (list(summary(one)[WORKSHOP.name].items()) for one in (path, out))
    assert again[: len(stored)] == stored
    open_solution(path / "workshop.json", folder)


def solve_cases(folder, *flags):
    (folder / "cases.csv").write_text(CASES)
    done = run("solve", WORKSHOP, "--cases", folder / "cases.csv", "-o", folder / "out.csv", *flags)
    return done.stderr, folder / "out.csv"


def open_journal_of_cases(path, folder):
    shutil.copy(path, folder / "out.csv.journal")
    log, table = solve_cases(folder, "--resume")
    assert "done before: 3" in log
    assert table.read_text() == (DATA / "cases-format-1.csv").read_text()


def check_table(path, text, varying):
    stored, today = (list(csv.DictReader(one.splitlines())) for one in (path.read_text(), text))
    for old, new in zip(stored, today, strict=True):
        blanks = dict.fromkeys(varying)
        assert list((new | blanks).items())[: len(old)] == list((old | blanks).items())


def remake_table_of_cases(path, folder):
    check_table(path, solve_cases(folder)[1].read_text(), ["iterations"])


def remake_study(path, folder):
    run("study", "klee-minty", "--sizes", 3, "--method", "tableau", "-o", folder / "study.csv")
    check_table(path, (folder / "study.csv").read_text(), ["mean_seconds", "inverse_share"])


def remake_explanation(path, _):
    today = json.loads(run("explain", WORKSHOP, "-o", "-").stdout)
    assert json.loads(path.read_text()).items() <= today.items()


def remake_minimization(path, _):
    stored = json.loads(path.read_text())
    flags = ["--start", "x=-1.2,y=1", "--method", "bfgs", "--subject-to", *stored["constraints"]]
    today = json.loads(run("minimize", stored["formula"], *flags, "-o", "-").stdout)
    assert keys_of(stored) <= keys_of(today) and today["status"] == stored["status"]
    for key in ("objective", "point", "multipliers"):
        assert today[key] == pytest.approx(stored[key], abs=1e-4)


def open_sparse_model(path, _):
    model = denselp.read(path)
    assert np.array_equal(model.A, [[1, 0], [0, 2], [3, 2]])
    assert solve(path)["objective"] == 36


def open_sparse_quadratic_model(path, _):
    model = denselp.read(path)
    assert np.array_equal(model.Q, np.eye(65)) and np.array_equal(model.Q_factor, np.eye(65))
    assert solve(path)["objective"] == pytest.approx(65 * 0.2**2 - 13, rel=1e-14)


def open_pickled_solver(path, _):
    solver, model = pickle.loads(path.read_bytes()), denselp.read(model_of(path))
    result = solver.solve()
    assert result.objective == denselp.solve(model).objective
    assert result.iterations <= list(result.basis.columns).count("superbasic")
    assert list(solver.model.col_names) == list(model.col_names)


def open_pickled_models(path, _):
    doubles, fractions = pickle.loads(path.read_bytes())
    assert np.array_equal(doubles.A, np.diag([0.1, 2, 1]))
    assert denselp.solve(fractions, exact=True).objective == Fraction(23, 2)


def open_pickled_results(path, folder):
    stored = pickle.loads(path.read_bytes())
    model = stored["model"]
    assert denselp.solve(model, basis=stored["result"].basis).iterations == 0
    for result in (stored["result"], stored["exact"]):
        assert result.objective == 36 and denselp.verify(model, result)
        denselp.write_result(folder / "again.json", model, result)
    assert list(stored["case"].values) == [4, 3]
    assert repr(stored["path"]) == repr(denselp.solve_path(model, c=[1, 0]))
    assert stored["minimum"].x == pytest.approx([1, 1])


def open_pickled_explanation(path, _):
    stored, now = pickle.loads(path.read_bytes()), denselp.explain(denselp.read(model_of(path)))
    assert type(stored) is denselp.Explanation and stored == now and str(stored) == str(now)


OPENERS = {
    "barrier-checkpoint": open_checkpoint,
    "basis": open_basis,
    "batch": open_batch,
    "cases": remake_table_of_cases,
    "cases-journal": open_journal_of_cases,
    "exact-solution": open_solution,
    "explanation": remake_explanation,
    "minimization": remake_minimization,
    "pickled-explanation": open_pickled_explanation,
    "quadratic-basis": open_basis,
    "quadratic-checkpoint": open_checkpoint,
    "quadratic-solution": open_solution,
    "quadratic-solver": open_pickled_solver,
    "quadratic-sparse-model": open_sparse_quadratic_model,
    "results": open_pickled_results,
    "solution": open_solution,
    "solver": open_pickled_solver,
    "sparse-model": open_sparse_model,
    "sparse-models": open_pickled_models,
    "study": remake_study,
    "tableau-checkpoint": open_checkpoint,
}
STORED = sorted(DATA.glob("*-format-*"))


def kind_of(path):
    return path.name.partition("-format-")[0]


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.name)
def test_each_stored_file_opens_whole(path, tmp_path):
    OPENERS[kind_of(path)](path, tmp_path)


def test_each_version_of_each_format_has_its_file():
    assert set(map(kind_of, STORED)) == set(OPENERS)
    headers = "".join(path.read_text() for path in (ROOT / "io").rglob("*.hpp"))
    present = dict(re.findall(r"constexpr int (k\w+Format) = (\d+);", headers))
    assert present.keys() == FORMATS.keys()
    for constant, names in FORMATS.items():
        for version in range(1, int(present[constant]) + 1):
            assert {DATA / name.format(version) for name in names} <= set(STORED)


@pytest.mark.parametrize("release", RELEASES)
def test_the_files_that_a_release_stored_are_unchanged(release):
    files = released(release, "tests/data")
    if not files:
        pytest.skip("this copy of the source has no history")
    stored = [name for name in files if "-format-" in name]
    assert len(stored) >= 13
    assert [name for name in stored if (ROOT / name).read_bytes() != files[name]] == []
