"""LP text and MPS that could be read in two ways are read rightly or refused."""

import csv
import json
import subprocess

import pytest
from cli import PROGRAM, ROOT, run, solve


def shared_guesses():
    table = ROOT.parent / "shared" / "guesses" / "expected.tsv"
    for row in csv.DictReader(
        table.read_text().splitlines() if table.exists() else [], delimiter="\t"
    ):
        if row["file"].endswith((".lp", ".mps")):
            yield pytest.param(table.parent / row["file"], row, id=row["file"])


@pytest.mark.parametrize(("model", "expected"), list(shared_guesses()))
def test_the_right_optimum_or_both_readings(model, expected):
    done = subprocess.run([PROGRAM, "solve", model, "-o", "-"], capture_output=True, text=True)
    if done.returncode == 2 and expected["may_refuse"] == "yes":
        assert f"{model.name}:" in done.stderr and " may be " in done.stderr
    else:
        assert done.returncode == 0
        assert json.loads(done.stdout)["objective"] == float(expected["right"])


def test_the_constant_of_a_file_that_glpk_wrote(tmp_path):
    (tmp_path / "m.mod").write_text("var x >= 0;\nmaximize z: x - 7.5;\ns.t. r: x <= 4;\nend;\n")
    command = ["timeout", "20", "glpsol", "--check", "-m", "m.mod", "--wlp", "m.lp"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert solve(tmp_path / "m.lp")["objective"] == -3.5
    assert solve(tmp_path / "m.lp", "--exact")["objective"] == "-7/2"


def test_names_that_look_like_algebra_are_written_so_that_they_read_back(tmp_path):
    names = ["x", "abs(x)", "x,x", "(x", "x.", "$x", "f[x]", "x(1)"]
    columns = "".join(f" {name} gain {k + 1}\n" for k, name in enumerate(names))
    bounds = "".join(f" UP b {name} 1\n" for name in names)
    text = f"OBJSENSE MAX\nROWS\n N gain\nCOLUMNS\n{columns}BOUNDS\n{bounds}ENDATA\n"
    (tmp_path / "m.mps").write_text(text)
    assert "6 in all" in run("convert", tmp_path / "m.mps", tmp_path / "m.lp").stderr
    answer = solve(tmp_path / "m.lp")
    assert (answer["objective"], answer["columns"]["name"][-1]) == (36, "x(1)")
