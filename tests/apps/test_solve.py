import gzip
import json
import os
import pty
import resource
import shutil
import signal
import subprocess

import pytest
from cli import DATA, METHODS, PROGRAM, refusal, run, solve

WORKSHOP = DATA / "workshop.mps"


@pytest.fixture(scope="module")
def slow_model(tmp_path_factory):
    path = tmp_path_factory.mktemp("slow") / "model.npz"
    run("generate", "random", "--size", 3000, "-o", path)
    return path


@pytest.mark.parametrize("method", METHODS)
def test_the_solution_file(method):
    answer = solve(WORKSHOP, "--method", method, "--threads", 1)
    assert (answer["format"], answer["status"], answer["objective"]) == (1, "optimal", 36)
    assert answer["threads"] == 1
    assert method in ("auto", answer["method"])
    assert answer["columns"] == {
        "name": ["doors", "windows"],
        "value": [2, 6],
        "reduced_cost": [0, 0],
        "basis": ["basic", "basic"],
    }
    assert answer["rows"] == {
        "name": ["metal", "wood", "glass"],
        "activity": [2, 12, 18],
        "dual": [0, 1.5, 1],
        "basis": ["basic", "upper", "upper"],
    }
    assert answer["verification"]["proved"] is True
    assert set(answer["seconds"]) == {"read", "solve", "verify"}


def test_the_answer_and_the_log_go_apart():
    done = run("solve", WORKSHOP)
    assert "optimal" in done.stdout and "36" in done.stdout
    assert all(word in done.stderr for word in ("BLAS", "kernel", "threads"))
    assert run("solve", WORKSHOP, "--quiet").stderr == ""


def test_gzip_is_told_by_content(tmp_path):
    packed = gzip.compress(WORKSHOP.read_bytes())
    (tmp_path / "model").write_bytes(packed)
    assert solve(tmp_path / "model")["objective"] == 36
    (tmp_path / "cut.mps.gz").write_bytes(packed[:-20])
    assert "cut.mps.gz: the compressed data is damaged or cut off" in refusal(
        "solve", tmp_path / "cut.mps.gz"
    )


def test_a_basis_file_resumes_the_solve(tmp_path):
    model, basis = tmp_path / "model.mps", tmp_path / "model.bas"
    run("generate", "planted", "--size", 60, "-o", model)
    cold = solve(model, "--method", "dual")
    stopped = solve(
        model, "--method", "dual", "--iteration-limit", 5, "--write-basis", basis, status=3
    )
    assert (stopped["status"], stopped["iterations"]) == ("iteration_limit", 5)
    resumed = solve(model, "--read-basis", basis, "--write-basis", basis)
    assert resumed["objective"] == pytest.approx(cold["objective"])
    assert solve(model, "--read-basis", basis)["iterations"] == 0
    assert "model.bas:3: the model has no column" in refusal(
        "solve", WORKSHOP, "--read-basis", basis
    )


def test_stored_files_of_format_1_open():
    run("verify", WORKSHOP, DATA / "solution-format-1.json")
    assert solve(WORKSHOP, "--read-basis", DATA / "basis-format-1.bas")["iterations"] == 0


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_the_point_and_the_basis(slow_model, tmp_path, stop):
    out, basis = tmp_path / "out.json", tmp_path / "out.bas"
    command = [PROGRAM, "solve", slow_model, "-o", out, "--write-basis", basis]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        line = next(line for line in process.stderr if "iteration" in line)
        process.send_signal(stop)
        assert process.wait(60) == 3
    assert "\x1b" not in line
    answer = json.loads(out.read_text())
    assert answer["status"] == "interrupted" and not answer["verification"]["proved"]
    assert len(answer["columns"]["value"]) == 3000
    assert (answer["columns"]["basis"] + answer["rows"]["basis"]).count("basic") == 3000
    assert basis.read_text().endswith("ENDATA\n")


def test_a_terminal_gets_one_live_line(slow_model):
    ours, theirs = pty.openpty()
    command = [PROGRAM, "solve", slow_model, "--iteration-limit", "2"]
    assert (
        subprocess.run(command, stderr=theirs, env={**os.environ, "TERM": "xterm"}).returncode == 3
    )
    os.close(theirs)
    assert b"\x1b[K\r" in os.read(ours, 65536)
    os.close(ours)


def test_the_time_limit(slow_model):
    assert solve(slow_model, "--time-limit", 0, status=3)["status"] == "time_limit"


def test_too_little_memory_is_named(tmp_path):
    message = refusal("generate", "random", "--size", 2_000_000, "-o", tmp_path / "huge.npz")
    assert "memory" in message and not list(tmp_path.iterdir())


def test_a_failed_write_keeps_the_old_file(tmp_path):
    out = tmp_path / "out.json"
    out.write_text("old")
    limit = resource.RLIMIT_FSIZE, (100, 100)
    message = refusal("solve", WORKSHOP, "-o", out, preexec_fn=lambda: resource.setrlimit(*limit))
    assert "out.json: cannot be written" in message
    assert out.read_text() == "old" and list(tmp_path.iterdir()) == [out]


def test_bad_paths_are_refused_before_the_solve(tmp_path):
    model = shutil.copy(WORKSHOP, tmp_path)
    assert "absent.mps: cannot be opened" in refusal("solve", tmp_path / "absent.mps")
    assert "is a folder" in refusal("solve", tmp_path)
    assert refusal("solve", model, "-o", tmp_path / "no" / "out.json").startswith("error")
    assert "would be overwritten" in refusal("solve", model, "-o", model)


@pytest.mark.parametrize(
    "flag",
    [
        "--threads=0",
        "--threads=two",
        "--time-limit=-1",
        "--time-limit=nan",
        "--iteration-limit=1.5",
        "--method=guess",
        "--unknown",
    ],
)
def test_bad_usage(flag):
    assert flag.split("=")[0] in refusal("solve", WORKSHOP, flag)


def test_names_stay_text(tmp_path):
    name = 'a"\\\x1b[2J\u00e9'
    model = tmp_path / "model.mps"
    model.write_text(WORKSHOP.read_text().replace("doors", name).replace("workshop", name), "utf-8")
    assert solve(model)["columns"]["name"][0] == name
    assert "\x1b" not in run("info", model).stdout


def test_info():
    assert all(word in run("info").stdout for word in ("BLAS", "kernel", "threads"))
    assert "3 rows, 2 columns, 4 nonzeros" in run("info", WORKSHOP).stdout
