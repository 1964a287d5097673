"""A reader's warning reaches every file that holds the answer."""

import csv
import json

import pytest
from cli import run, summary

WORDS = "the text above the model is ignored"


@pytest.fixture
def model(tmp_path):
    path = tmp_path / "a.mps"
    path.write_text("My plan\nNAME a\nROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\nENDATA\n")
    return path


@pytest.mark.parametrize("flags", [[], ["--exact"], ["--method=q-simplex"]])
def test_a_solution_and_its_report(model, tmp_path, flags):
    for name in ("a.json", "a.csv", "a.txt"):
        run("solve", model, "-o", tmp_path / name, "--report", tmp_path / "a.html", *flags)
        assert WORDS in (tmp_path / name).read_text()
    assert WORDS in (tmp_path / "a.html").read_text()
    (warning,) = json.loads((tmp_path / "a.json").read_text())["warnings"]
    rows = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    assert [row["name"] for row in rows if row["kind"] == "warning"] == [warning]
    run("verify", model, tmp_path / "a.json")
    run("verify", model, tmp_path / "a.csv")


def test_an_explanation_and_a_table_of_cases(model, tmp_path):
    done = run("explain", model, "-o", "-", "--report", tmp_path / "a.html")
    assert WORDS in json.loads(done.stdout)["warnings"][0]
    assert WORDS in (tmp_path / "a.html").read_text()
    (tmp_path / "cases.csv").write_text("case,rhs:r\na,1\nb,2\n")
    table = run("solve", model, "--cases", tmp_path / "cases.csv").stdout
    assert [WORDS in row["warnings"] for row in csv.DictReader(table.splitlines())] == [True] * 2


def test_a_batch_keeps_them_when_it_resumes(model, tmp_path):
    out = tmp_path / "out"
    run("batch", model, "--out", out)
    flags = ["--report", tmp_path / "a.html", "--junit", tmp_path / "a.xml", "--resume"]
    done = run("batch", model, "--out", out, *flags)
    assert "models to solve: 0" in done.stderr
    assert WORDS in done.stdout and "1 read with warnings" in done.stdout
    assert WORDS in summary(out)[str(model)]["warnings"]
    for path in (out / "a.json", tmp_path / "a.html", tmp_path / "a.xml"):
        assert WORDS in path.read_text()
