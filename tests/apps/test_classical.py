"""The classical methods from the command line, and `study`."""

import csv
import io

import pytest
from cli import DATA, refusal, run, solve

MODEL = DATA / "workshop.mps"
TRIANGLE = "min 0 x + 0 y\nst\n -x - y <= -2\n 3 x <= 4\n -2 x + 2 y <= 3\nend\n"


def test_a_trace_gives_each_tableau_with_its_pivot():
    text = run("solve", MODEL, "--method", "tableau", "--trace", "--exact").stdout
    assert text.count(" enters, ") == text.count("[") == 2
    assert "tableau 2, phase 2: optimal" in text


def test_a_trace_gives_each_centre_and_cut():
    flags = "--method ellipsoid --radius 7 --cut central --cut-row first --trace"
    text = run("solve", "-", *flags.split(), input=TRIANGLE).stdout
    assert text.count(": cut on row") == 7
    assert "1.26612692  2.32172415" in text


@pytest.mark.parametrize("exact", [[], ["--exact"]])
def test_the_solution_holds_the_ellipsoids_own_work(exact):
    answer = solve(MODEL, "--method", "ellipsoid", "--precision", 80, *exact)
    own = answer["ellipsoid"]
    assert own["cuts"] == answer["iterations_by_method"]["ellipsoid"] > 0
    assert (own["precision"], own["pivots"]) == (80, 0)
    assert 0 <= own["gap"] <= 1e-7
    assert own["bound"] == pytest.approx(float(answer["objective"]), rel=1e-6)


def test_a_start_may_be_a_basis_file(tmp_path):
    run("solve", MODEL, "--write-basis", tmp_path / "best.bas")
    assert solve(MODEL, "--method", "revised", "--start", tmp_path / "best.bas")["iterations"] == 0
    assert "big-m or a basis file" in refusal("solve", MODEL, "--start", "bigm")


def test_a_flag_that_the_method_ignores_is_named():
    assert "--pricing has no effect" in run("solve", MODEL, "--pricing", "bland").stderr
    assert "warning" not in run("solve", MODEL, "--method=tableau", "--pricing=bland", "-q").stderr


def study(words, status=0):
    text = run("study", *words.split(), "-o", "-", status=status).stdout
    return list(csv.DictReader(io.StringIO(text)))


def test_a_study_crosses_the_choices_that_each_method_has():
    rows = study("klee-minty --sizes 3:7:2,8 --method tableau,auto --pricing dantzig,devex")
    assert len(rows) == 3 * 4
    cube = [row for row in rows if row["variant"] == "tableau dantzig artificial"]
    assert [float(row["mean_iterations"]) for row in cube] == [7, 31, 127, 255]
    assert float(cube[1]["iteration_growth"]) == pytest.approx(2.9131, abs=1e-3)
    assert all(0 < float(row["inverse_share"]) < 1 for row in cube)
    assert rows[-1]["inverse_share"] == ""


def test_a_study_keeps_the_columns_of_its_format():
    kept = next(csv.DictReader((DATA / "study-format-1.csv").read_text().splitlines()))
    row = study("klee-minty --sizes 3 --method tableau")[0]
    timed = {"mean_seconds": "", "inverse_share": ""}
    assert list((row | timed).items()) == list((kept | timed).items())


def test_a_stopped_solve_counts_in_no_mean():
    rows = study("klee-minty --sizes 3,6 --method revised --iteration-limit 20", status=3)
    assert [(row["proved"], row["mean_iterations"]) for row in rows] == [("5", "7"), ("0", "")]


@pytest.mark.parametrize("sizes", ["0", "5:3", "1:9:0", "a", "1:2:3:4", "1:99999999999", ""])
def test_bad_sizes_are_refused(sizes):
    assert "--sizes" in refusal("study", "random", "--sizes", sizes)
