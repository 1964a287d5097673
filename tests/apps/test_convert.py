import gzip
import json
import resource
import subprocess

import pytest
from cli import DATA, PROGRAM, refusal, run, solve

WORKSHOP = DATA / "workshop.mps"


@pytest.fixture(scope="module")
def general(tmp_path_factory):
    """Every kind of row and column, and its optimum."""
    path = tmp_path_factory.mktemp("general") / "model.mps"
    run("generate", "planted", "--seed", 3, "-o", path)
    return path, solve(path)["objective"]


@pytest.mark.parametrize("name", ["a.lp", "a.LP.gz", "a.mps", "a.npz"])
@pytest.mark.parametrize("form", [[], ["--dual"], ["--standard"]])
def test_the_optimum_survives(general, tmp_path, name, form):
    run("convert", general[0], tmp_path / name, *form)
    assert solve(tmp_path / name)["objective"] == pytest.approx(general[1])


@pytest.mark.parametrize("name", ["a.lp", "a.mps", "a.npz", "a.mps.gz"])
def test_standard_input_is_told_by_content(tmp_path, name):
    run("convert", WORKSHOP, tmp_path / name)
    command = [PROGRAM, "solve", "-", "-o", "-"]
    done = subprocess.run(command, input=(tmp_path / name).read_bytes(), capture_output=True)
    assert json.loads(done.stdout)["objective"] == 36


def test_a_table_on_standard_input():
    answer = run("solve", "-", "-o", "-", input="-1 10 -1\n1 -11/2 -7 -13\n1 29/2 7 15\n").stdout
    assert json.loads(answer)["columns"]["value"] == pytest.approx([1, 0, 2])


def test_names_that_a_format_cannot_hold(tmp_path):
    table = tmp_path / "model.csv"
    table.write_text(",a b,a_b,2nd,end,info\nmax,1,2,3,4,5\nx-y,1,1,1,1,2,<=,1\n")
    for name in ("a.lp", "a.mps"):
        assert "changed" in run("convert", table, tmp_path / name).stderr
        answer = solve(tmp_path / name)
        assert answer["objective"] == 4 and len(set(answer["columns"]["name"])) == 5


def test_glpk_reads_the_lp_text(tmp_path):
    run("convert", WORKSHOP, tmp_path / "a.lp")
    command = ["timeout", "20", "glpsol", "--lp", tmp_path / "a.lp", "-w", tmp_path / "a.sol"]
    subprocess.run(command, check=True, capture_output=True)
    assert "= 36 " in (tmp_path / "a.sol").read_text()


@pytest.mark.parametrize("form", ["--dual", "--standard"])
@pytest.mark.parametrize("status", ["optimal", "infeasible", "unbounded"])
def test_recovery(tmp_path, form, status):
    model, other, back = tmp_path / "m.mps", tmp_path / "other.lp", tmp_path / "back.json"
    run("generate", "planted", "--status", status, "-o", model)
    run("convert", model, other, form)
    run("solve", other, "-o", tmp_path / "other.json")
    run("convert", model, back, form, "--recover", tmp_path / "other.json")
    assert status in run("verify", model, back).stdout
    stranger = DATA / "solution-format-1.json"
    assert "not a proved solution" in refusal("convert", model, back, form, "--recover", stranger)


def test_a_model_is_not_overwritten(tmp_path):
    run("convert", WORKSHOP, tmp_path / "a.lp")
    assert "overwritten" in refusal("convert", tmp_path / "a.lp", tmp_path / "a.lp", "--dual")


def test_a_text_that_unpacks_past_memory_is_refused(tmp_path):
    (tmp_path / "bomb.gz").write_bytes(gzip.compress(b" " * (1 << 26)) * 64)
    limit = resource.RLIMIT_AS, (1 << 30, 1 << 30)
    message = refusal("info", tmp_path / "bomb.gz", preexec_fn=lambda: resource.setrlimit(*limit))
    assert "bomb.gz" in message and "memory" in message


def test_the_mark_of_free_mps_is_no_part_of_the_name(tmp_path):
    run("convert", WORKSHOP, tmp_path / "once.mps")
    run("convert", tmp_path / "once.mps", tmp_path / "twice.mps")
    assert (tmp_path / "twice.mps").read_text().startswith("NAME workshop FREE\n")
