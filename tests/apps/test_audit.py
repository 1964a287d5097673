"""Solutions in other forms: CSV, tables, other solvers' files, and references."""

import csv
import json
import subprocess

import pytest
from cli import DATA, run, solve

WORKSHOP = DATA / "workshop.mps"
TWO_OPTIMA = "max x + y\nst\n cap: x + y <= 2\nend\n"


def point(path, x, y, **more):
    columns = {"name": ["y", "x"], "value": [y, x]}
    path.write_text(
        json.dumps({"status": "optimal", "objective": x + y, "columns": columns, **more})
    )
    return path


@pytest.mark.parametrize("path", sorted((DATA / "seeds" / "solution").iterdir()), ids=str)
def test_each_format_is_proved_and_can_be_spoiled(tmp_path, path):
    run("verify", WORKSHOP, path)
    spoiled = path.read_text().replace("1.5", "1.4").replace("3/2", "7/5")
    if spoiled == path.read_text():  # it has no duals
        spoiled = spoiled.replace(" 6", " 5")
    (tmp_path / "spoiled").write_text(spoiled)
    run("verify", WORKSHOP, tmp_path / "spoiled", status=1)


@pytest.mark.parametrize(
    "command",
    [
        "clp {model} -dualsimplex -printingOptions all -solution {out}",
        "glpsol --freemps {model} -w {out}",
        "glpsol --freemps {model} -o {out}",
    ],
)
def test_what_the_peers_really_write(tmp_path, command):
    model, out, ours = tmp_path / "m.mps", tmp_path / "peer.sol", tmp_path / "ours.json"
    run("generate", "equality", "--scale", 0.02, "-o", model)
    words = [word.format(model=model, out=out) for word in command.split()]
    subprocess.run(["timeout", "20", *words], check=True, capture_output=True)
    run("verify", model, out, "--tolerance", 1e-4)
    run("solve", model, "-o", ours)
    assert "the same point" in run("verify", model, ours, "--against", out).stdout


def test_a_point_without_duals_and_references(tmp_path):
    model = tmp_path / "m.lp"
    model.write_text(TWO_OPTIMA)
    bare = point(tmp_path / "bare.json", 2, 0)
    assert "enclosed" in run("verify", model, bare).stdout
    assert "primal residual" in run("verify", model, point(tmp_path / "p", 3, 0), status=1).stdout

    other = point(tmp_path / "other.json", 0, 2, rows={"dual": [1]})
    assert "a different optimal point" in run("verify", model, bare, "--against", other).stdout
    assert "the same point" in run("verify", model, other, "--against", other).stdout
    worse = point(tmp_path / "worse.json", 1, 0)
    assert "disagreement" in run("verify", model, other, "--against", worse, status=1).stdout
    assert "neither" in run("verify", model, worse, "--against", worse, status=1).stdout


def test_csv_keeps_names_as_text_and_is_read_back(tmp_path):
    model, out = tmp_path / "m.mps", tmp_path / "out.csv"
    model.write_text(WORKSHOP.read_text().replace("doors", '=A1,"x').replace("wood", "@w"))
    run("solve", model, "-o", out)
    rows = {row["name"]: row for row in csv.DictReader(out.open())}
    assert rows["'=A1,\"x"]["value"] == "2" and rows["'@w"]["dual"] == "1.5"
    run("verify", model, out)
    run("verify", WORKSHOP, DATA / "solution-format-1.csv")


def test_the_readable_table():
    lines = run("solve", WORKSHOP, "--format", "table").stdout.splitlines()
    assert ["wood", "12", "1.5", "12", "upper"] in [line.split() for line in lines]
    assert solve(WORKSHOP, "--format", "json")["objective"] == 36


def test_coarse_digits_are_no_disagreement(tmp_path):
    model, out = tmp_path / "m.lp", tmp_path / "peer.txt"
    model.write_text("max x + y\nst\n 3 x + y <= 1\n x + 7 y <= 1\n 3 z = 2\nend\n")
    run("convert", model, tmp_path / "peer.lp")
    command = ["timeout", "20", "glpsol", "--lp", tmp_path / "peer.lp", "-o", out]
    subprocess.run(command, check=True, capture_output=True)
    run("solve", model, "-o", tmp_path / "ours.json")
    done = run("verify", model, out, "--against", tmp_path / "ours.json")
    assert "the same point" in done.stdout and "the claim is proved" in done.stdout


def test_claims_that_come_with_no_numbers():
    sparse = "Model status\nOptimal\n# Primal solution values\nObjective 0\n# Columns 0 sparse\n"
    assert (
        "the optimum is 36, and not 0"
        in run("verify", WORKSHOP, "-", input=sparse, status=1).stdout
    )
    infeasible = "c Status: INFEASIBLE (FINAL)\ns bas 3 2 i i 0\ne o f\n"
    assert "has an optimum" in run("verify", WORKSHOP, "-", input=infeasible, status=1).stdout


def test_a_name_with_a_blank_is_found_as_highs_writes_it(tmp_path):
    model = tmp_path / "m.mps"
    model.write_text(
        "NAME\nROWS\n N  cost\n G  need\nCOLUMNS\n"
        "    big x     cost                1.   need                1.\n"
        "RHS\n    rhs       need                2.\nENDATA\n"
    )
    claim = "Model status\nOptimal\n# Primal solution values\nFeasible\nObjective 2\n"
    run("verify", model, "-", input=claim + "# Columns 1\nbig_x 2\n# Rows 1\nneed 2\n")
