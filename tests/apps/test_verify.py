import json

import pytest
from cli import DATA, refusal, run, solve

WORKSHOP = DATA / "workshop.mps"


def verify(tmp_path, model, answer, *arguments, status):
    path = tmp_path / "answer.json"
    path.write_text(json.dumps(answer))
    return run("verify", model, path, *arguments, status=status)


@pytest.mark.parametrize(
    "side, key, values",
    [
        ("columns", "value", [2, 6.0001]),
        ("columns", "value", [4, 3]),
        ("columns", "value", [2, float("nan")]),
        ("columns", "value", [2, None]),
        ("columns", "value", [2]),
        ("columns", "name", ["tables", "chairs"]),
        ("rows", "dual", [0, -1.5, 1]),
        ("rows", "dual", [0, float("-inf"), 1]),
    ],
)
def test_a_spoiled_array(tmp_path, side, key, values):
    answer = solve(WORKSHOP)
    answer[side][key] = values
    assert "no: " in verify(tmp_path, WORKSHOP, answer, status=1).stdout


def test_a_wrong_objective_and_the_tolerance(tmp_path):
    answer = {**solve(WORKSHOP), "objective": 36.001}
    assert "stated objective" in verify(tmp_path, WORKSHOP, answer, status=1).stdout
    verify(tmp_path, WORKSHOP, answer, "--tolerance", 1e-3, status=0)


@pytest.mark.parametrize("status, side", [("infeasible", "rows"), ("unbounded", "columns")])
def test_a_ray_and_its_opposite(tmp_path, status, side):
    model = tmp_path / "model.mps"
    run("generate", "planted", "--status", status, "-o", model)
    answer = solve(model)
    assert answer["status"] == status
    verify(tmp_path, model, answer, status=0)
    answer[side]["ray"] = [-entry for entry in answer[side]["ray"]]
    verify(tmp_path, model, answer, status=1)


@pytest.mark.parametrize(
    "text, cause",
    [
        ('{\n"status": ', "answer.json:2: is not valid JSON"),
        ("[]", "not a solution"),
        ('{"status": "fine"}', "'fine'"),
        ('{"format": 99, "status": "optimal"}', "format '99'"),
        ('{"status": "optimal", "columns": {"value": [[]]}}', "columns.value"),
        ("[" * 1000, "nested too deeply"),
    ],
)
def test_a_file_that_is_no_solution(tmp_path, text, cause):
    (tmp_path / "answer.json").write_text(text)
    assert cause in refusal("verify", WORKSHOP, tmp_path / "answer.json")


def test_the_grade_and_the_interval_are_in_every_output(tmp_path):
    proof = solve(WORKSHOP)["verification"]
    assert (proof["grade"], proof["change"]) == ("enclosed", 0)
    assert 36 - 1e-13 < proof["optimum_lower"] <= 36 <= proof["optimum_upper"] < 36 + 1e-13
    assert solve(WORKSHOP, "--exact")["verification"]["grade"] == "exact"
    assert "grade,enclosed," in run("solve", WORKSHOP, "--format", "csv").stdout
    assert "enclosed" in run("solve", WORKSHOP, "--report", tmp_path / "page.html").stdout
    assert "enclosed" in (tmp_path / "page.html").read_text()
    run("batch", WORKSHOP, "--out", tmp_path / "out")
    assert ",enclosed," in (tmp_path / "out" / "summary.csv").read_text()


def test_the_residual_proof_says_what_it_is():
    done = run("solve", WORKSHOP, "--proof", "residual", "--tolerance", 1e-9)
    assert "residual: its residuals are small, which bounds no error" in done.stdout


@pytest.mark.parametrize("solved", [[], ["--exact"]])
@pytest.mark.parametrize("flags", [[], ["--exact"]])
def test_the_part_of_a_certificate_that_is_there_must_be_right(tmp_path, solved, flags):
    model = tmp_path / "model.lp"
    model.write_text("max x\nst\n x - y >= 2\nend")
    answer = solve(model, *solved)
    number = str if solved else float
    for key, wrong in (("value", [0, 0]), ("ray", [0, 1])):
        claim = {"status": "unbounded", "columns": {key: answer["columns"][key]}}
        assert "denselp found the proof" in verify(tmp_path, model, claim, *flags, status=0).stdout
        claim["columns"][key] = list(map(number, wrong))
        assert "no: the " in verify(tmp_path, model, claim, *flags, status=1).stdout
