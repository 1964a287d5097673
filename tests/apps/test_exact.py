import json
import re
from fractions import Fraction

import pytest
from cli import DATA, refusal, run, solve

WORKSHOP = DATA / "workshop.mps"
THIRDS = "max x + y + 1/2\nst\n a: 3 x + y <= 2\n b: -5 <= x + 2 y <= 0.9\nend\n"
INFEASIBLE = "min x\nst\n a: 3 x + 7 y >= 10.00000000001\n b: 0.3 x + 0.7 y = 1\nend\n"
UNBOUNDED = "max x\nst\n a: 3 x - 7 y = 1\nend\n"


@pytest.fixture
def model(tmp_path):
    def write(text):
        (tmp_path / "m.lp").write_text(text)
        return tmp_path / "m.lp"

    return write


@pytest.mark.parametrize("name", ["out.json", "out.csv"])
@pytest.mark.parametrize("text", [THIRDS, INFEASIBLE, UNBOUNDED])
def test_an_exact_answer_is_verified(model, tmp_path, text, name):
    run("solve", model(text), "--exact", "-o", tmp_path / name)
    assert "yes, exactly" in run("verify", model(text), tmp_path / name, "--exact").stdout


def test_numbers_are_strings(model):
    answer = solve(model(THIRDS), "--exact")
    assert (answer["objective"], answer["columns"]["value"]) == ("63/50", ["31/50", "7/50"])
    assert solve(model(THIRDS), "--method", "q-simplex")["objective"] == 1.26


def test_stored_exact_files_of_format_1_open():
    for name in ("exact-solution-format-1.json", "exact-solution-format-1.csv"):
        run("verify", WORKSHOP, DATA / name, "--exact")
        run("verify", WORKSHOP, DATA / name)


def test_a_floating_point_basis_is_proved_or_refuted(model, tmp_path):
    out, basis = tmp_path / "out.json", tmp_path / "out.bas"
    run("solve", model(THIRDS), "-o", out, "--write-basis", basis)
    for path in (out, basis):
        assert "63/50" in run("verify", model(THIRDS), path, "--exact").stdout
    wrong = {**json.loads(out.read_text()), "objective": 1.3}
    out.write_text(json.dumps(wrong))
    assert "objective" in run("verify", model(THIRDS), out, "--exact", status=1).stdout

    tie = model("max x + 1.00000000000000000001 y\nst\n a: x + y <= 1\nend")
    basis.write_text("NAME\n XU x a\nENDATA\n")
    assert "at column y" in run("verify", tie, basis, "--exact", status=1).stdout
    basis.write_text("NAME\n XU y a\nENDATA\n")
    run("verify", tie, basis, "--exact")


@pytest.mark.parametrize("text", [INFEASIBLE.replace("00000000001", "1"), UNBOUNDED])
def test_a_floating_point_ray_is_made_exact(model, tmp_path, text):
    run("solve", model(text), "-o", tmp_path / "out.json")
    run("verify", model(text), tmp_path / "out.json", "--exact")


@pytest.mark.parametrize("name", ["highs.sol", "highs-table.sol", "glpk.sol", "glpk-report.sol"])
def test_another_solvers_basis(name):
    assert (
        "by its basis" in run("verify", WORKSHOP, DATA / "seeds/solution" / name, "--exact").stdout
    )


def test_the_trace_holds_each_integer_table():
    text = run("solve", WORKSHOP, "--method", "q-simplex", "--trace").stdout
    assert re.findall(r"determinant (\d+)", text) == ["1", "2", "6"]
    assert "windows enters, wood leaves, pivot 2" in text


@pytest.mark.parametrize("text", [THIRDS, INFEASIBLE])
def test_the_vipr_combination_adds_up(model, text):
    lines = run("solve", model(text), "--vipr", "-").stdout.splitlines()

    def pairs(words):
        return {int(k): Fraction(v) for k, v in zip(words[1::2], words[2::2], strict=True)}

    start = next(n for n, line in enumerate(lines) if line.startswith("CON"))
    rows = [line.split() for line in lines[start + 1 :][: int(lines[start].split()[1])]]
    _, sense, bound, form, *_ = lines[-1].split()
    weights = pairs(lines[-1].split("lin")[1].split("}")[0].split())
    total = [sum(w * pairs(rows[c][3:]).get(j, 0) for c, w in weights.items()) for j in (0, 1)]
    assert sum(w * Fraction(rows[c][2]) for c, w in weights.items()) == Fraction(bound)
    assert all(rows[c][1] == "E" or (rows[c][1] == sense) == (w > 0) for c, w in weights.items())
    assert (total, form, bound) == ([1, 1], "OBJ", "19/25") or total == [0, 0] < [Fraction(bound)]


def test_linalg():
    assert run("linalg", "solve", "-", input="2 1 1\n1 -1 0.5\n").stdout == "1/2\n0\n"
    assert run("linalg", "inverse", "-", input="1 2\n3 4\n").stdout == "-2 1\n3/2 -1/2\n"
    assert run("linalg", "rank", "-", input="1 2 3\n2 4 6\n").stdout == "1\n"
    assert run("linalg", "q-matrix", "--basis", "2,1", "-", input="1 2 3\n3 4 5").stdout == (
        "0 2 4\n2 0 -2\n"
    )
    assert "not unique" in run("linalg", "solve", "-", input="1 1 2\n").stderr
    assert "inconsistent" in run("linalg", "solve", "-", input="1 1\n1 2\n", status=1).stderr
    assert "singular" in run("linalg", "inverse", "-", input="1 2\n2 4\n", status=1).stderr
    assert "square" in refusal("linalg", "det", "-", input="1 2\n")
    assert "column 9" in refusal("linalg", "q-matrix", "-", "--basis", "9", input="1 2\n")
