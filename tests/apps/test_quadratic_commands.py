"""Quadratic objectives through the program."""

import csv
import json

import numpy as np
import pytest
from cli import ROOT, refusal, run, solve, summary

PUBLIC = ROOT.parent / "shared" / "quadratic"
# Their published values are off by up to 6e-7, as --exact shows.
EXACT_OPTIMA = {
    "hs268": 0,
    "s268": 0,
    "qpcblend": -0.00784254307420464,
    "qsc205": -1 / 172,
    "gouldqp2": 0.000184274503362546,
}
# Its optimum is 1, at x = y = z = 1.
TEXT = """Minimize
 obj: - x + [ 2 x ^ 2 + y ^ 2 + z ^ 2 ] / 2
Subject To
 sum: x + y + z >= 3
End
"""


@pytest.fixture
def model(tmp_path):
    path = tmp_path / "model.lp"
    path.write_text(TEXT)
    return path


def public_models():
    table = PUBLIC / "expected.tsv"
    rows = table.read_text().splitlines() if table.exists() else []
    for row in csv.DictReader(rows, delimiter="\t"):
        name = row["file"].partition(".")[0]
        yield pytest.param(row["file"], EXACT_OPTIMA.get(name, float(row["objective"])), id=name)


@pytest.mark.parametrize("file, optimum", list(public_models()))
def test_the_published_optimum(file, optimum):
    if file == "values.qps.gz":
        assert "not convex" in refusal("solve", PUBLIC / file)
        return
    answer = solve(PUBLIC / file)
    assert answer["objective"] == pytest.approx(optimum, rel=1e-7, abs=1e-12)
    assert answer["verification"]["grade"] in ("nearby", "enclosed", "exact")


@pytest.mark.parametrize("ending", ["json", "csv"])
def test_its_answer_is_verified_and_reported(model, tmp_path, ending):
    answer, report = tmp_path / f"answer.{ending}", tmp_path / "report.html"
    run("solve", model, "-o", answer, "--report", report)
    assert "superbasic" in answer.read_text()
    assert "active set" in report.read_text()
    run("verify", model, answer)
    model.write_text(TEXT.replace("2 x ^ 2", "3 x ^ 2"))
    run("verify", model, answer, status=1)


def test_an_exact_answer_is_verified(model, tmp_path):
    answer = tmp_path / "answer.json"
    run("solve", model, "--exact", "-o", answer)
    assert json.loads(answer.read_text())["objective"] == "1"
    run("verify", model, answer, "--exact")


def test_a_basis_file_keeps_the_superbasic_columns(model, tmp_path):
    basis = tmp_path / "model.bas"
    assert solve(model, "--write-basis", basis)["iterations"] > 0
    assert basis.read_text().count(" BS ") == 2
    assert solve(model, "--read-basis", basis)["iterations"] == 0


def test_a_batch_finds_a_qps_file(model, tmp_path):
    (tmp_path / "in").mkdir()
    run("convert", model, tmp_path / "in" / "model.qps")
    run("batch", tmp_path / "in", "--out", tmp_path / "out")
    (row,) = summary(tmp_path / "out").values()
    assert float(row["objective"]) == pytest.approx(1)


def test_an_archive_may_hold_the_diagonal_alone(tmp_path):
    path = tmp_path / "model.npz"
    arrays = {"A": [[1, 1, 1]], "c": [-1, 0, 0], "row_lower": 3, "row_upper": np.inf}
    np.savez(path, Q=[2, 1, 1], **arrays)
    assert solve(path)["objective"] == pytest.approx(1)
    np.savez(path, Q=np.eye(2), **arrays)
    assert "Q" in refusal("solve", path)
    np.savez(path, Q=np.triu(np.ones((3, 3))), **arrays)
    assert "not symmetric" in refusal("solve", path)


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "--vipr", "proof.vipr"],
        ["convert", "dual.mps", "--dual"],
        ["convert", "standard.mps", "--standard"],
        ["explain"],
        *(["solve", "--method", name] for name in ("pdhg", "tableau", "ellipsoid", "q-simplex")),
    ],
)
def test_what_cannot_take_a_square_says_so(model, tmp_path, arguments):
    assert "linear objective" in refusal(arguments[0], model, *arguments[1:], cwd=tmp_path)
