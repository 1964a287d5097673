"""Kills, full disks and checkpoints."""

import json
import random
import resource
import shutil
import signal
import time
from fractions import Fraction

import pytest
from cli import DATA, refusal, run, solve, start, summary, wait_for

COUNT = 120


@pytest.fixture(scope="module")
def many(tmp_path_factory):
    folder = tmp_path_factory.mktemp("many")
    for seed in range(COUNT):
        run("generate", "random", "--size", 30 + seed, "--seed", seed, "-o", folder / f"{seed}.npz")
    return folder


def journal(out):
    return [json.loads(line) for line in (out / "journal.jsonl").read_text().splitlines()[1:]]


def answers(out):
    solutions = {path.name: json.loads(path.read_text()) for path in out.glob("*.json")}
    return {name: solution | {"seconds": None} for name, solution in solutions.items()}


def test_fifty_kills_lose_nothing_and_double_nothing(many, tmp_path):
    run("batch", many, "--out", tmp_path / "unbroken")
    chance = random.Random(1)
    kills = 0
    while kills < 50:
        out = tmp_path / f"broken-{kills}"
        stamps = {}
        while True:
            job = start("batch", many, "--out", out, "--resume")
            time.sleep(chance.uniform(0, 0.12))
            job.kill()
            job.communicate()
            if job.returncode == 0:
                break
            assert job.returncode == -signal.SIGKILL
            kills += 1
            answers(out)  # each is whole
            if (out / "journal.jsonl").exists():
                for line in (out / "journal.jsonl").read_text().split("\n")[1:-1]:
                    path = out / json.loads(line)["solution"]
                    assert (
                        stamps.setdefault(path, path.stat().st_mtime_ns) == path.stat().st_mtime_ns
                    )
            if kills % 25 == 0:
                run("batch", many, "--out", out, "--resume")
                break
        assert answers(out) == answers(tmp_path / "unbroken")
        assert len(journal(out)) == len(summary(out)) == COUNT
        assert not list(out.glob(".*.tmp"))


def test_resume_notices_a_changed_model_option_or_solution(many, tmp_path):
    models, out = shutil.copytree(many, tmp_path / "models"), tmp_path / "out"

    def left(*flags):
        log = run("batch", models, "--out", out, *flags).stderr
        return int(log.split("models to solve: ")[1].split()[0].rstrip(";"))

    assert [left("--resume"), left("--resume", "--threads=1")] == [COUNT, 0]
    shutil.copy(models / "1.npz", models / "2.npz")
    (out / "3.json").unlink()
    (out / "4.json").write_text((out / "4.json").read_text()[:-9])
    with (out / "journal.jsonl").open("ab") as file:
        file.write(b'{"file":"5.npz","sta\0\0\0')
    assert left("--resume") == 3
    assert summary(out)["2.npz"]["objective"] == summary(out)["1.npz"]["objective"]
    assert [left("--resume", "--no-presolve"), left("--no-presolve")] == [COUNT, COUNT]


def test_a_full_disk_spoils_nothing(many, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    log = refusal("batch", many, "--out", tmp_path, preexec_fn=limit)
    assert "cannot be written: File too large; what was written is whole" in log
    kept = journal(tmp_path)
    assert 0 < len(kept) <= len(answers(tmp_path)) < COUNT
    assert f"done before: {len(kept)}" in run("batch", many, "--out", tmp_path, "--resume").stderr


def test_an_unwritable_folder_is_refused(many):
    assert "/proc/out: cannot be made a folder" in refusal("batch", many, "--out", "/proc/out")


def test_one_shard_has_one_writer_and_a_stop_leaves_a_checkpoint(tmp_path):
    run("generate", "klee-minty", "--size", 28, "-o", tmp_path / "cube.lp")
    command = [
        "batch",
        tmp_path / "cube.lp",
        "--out",
        tmp_path / "out",
        "--method=tableau",
        "--resume",
    ]
    job = start(*command)
    wait_for(tmp_path / "out" / "journal.jsonl")
    assert "another batch is writing" in refusal(*command)
    job.terminate()
    job.communicate()
    assert job.returncode == 3
    assert "resuming from" in run(*command, "--iteration-limit=1", status=1).stderr


@pytest.mark.parametrize(
    "family, method",
    [
        ("random --size 150", "dual"),
        ("random --size 150", "primal"),
        ("random --size 100", "revised"),
        ("random --size 150", "barrier"),
        ("quantile --scale 0.2", "barrier"),
        ("equality --rows 30 --columns 4000", "primal"),
        ("game --size 60", "dual --exact"),
    ],
)
def test_a_solve_goes_on_from_where_it_stopped(tmp_path, family, method):
    model, checkpoint = tmp_path / "model.npz", tmp_path / "state"
    run("generate", *family.split(), "-o", model)
    flags = ["--method", *method.split(), "--checkpoint", checkpoint, "--resume"]
    whole = solve(model, *flags[:-3])
    assert solve(model, *flags, "--checkpoint-interval=0") | {"seconds": 0} == whole | {
        "seconds": 0
    }
    assert not checkpoint.exists()
    solve(model, *flags, "--iteration-limit", whole["iterations"] * 3 // 4, status=3)
    rest = solve(model, *flags)
    assert Fraction(rest["objective"]) == pytest.approx(Fraction(whole["objective"]), rel=1e-9)
    assert rest["iterations"] < 0.7 * whole["iterations"]


def test_a_checkpoint_changes_no_step_of_a_solve_by_pdhg(tmp_path):
    model = tmp_path / "model.npz"
    run("generate", "game", "--size", 400, "-o", model)
    flags = ["--checkpoint", tmp_path / "state", "--resume", "--checkpoint-interval=0"]
    whole = solve(model)
    assert [stage["method"] for stage in whole["stages"]][-2:] == ["pdhg", "crossover"]
    assert solve(model, *flags) | {"seconds": 0} == whole | {"seconds": 0}
    solve(model, *flags, "--iteration-limit", whole["iterations"] // 2, status=3)
    rest = solve(model, *flags)
    assert rest["objective"] == pytest.approx(whole["objective"], rel=1e-9)
    assert rest["iterations"] < 400


def test_sigusr1_saves_and_goes_on_and_a_kill_keeps_that(tmp_path):
    run("generate", "klee-minty", "--size", 28, "-o", tmp_path / "cube.lp")
    command = [
        "solve",
        tmp_path / "cube.lp",
        "--method=revised",
        "--checkpoint",
        tmp_path / "state",
    ]
    job = start(*command)
    while "iteration" not in job.stderr.readline():
        pass
    job.send_signal(signal.SIGUSR1)
    wait_for(tmp_path / "state")
    assert job.poll() is None
    job.kill()
    job.communicate()
    assert "resuming" in run(*command, "--resume", "--iteration-limit=5", status=3).stderr
    other = run("solve", DATA / "workshop.mps", *command[2:], "--resume").stderr
    assert "is of another model; starting afresh" in other


def test_a_checkpoint_overwrites_no_other_file(tmp_path):
    path = tmp_path / "notes"
    for text, words in [
        ("mine", "not a whole checkpoint"),
        ('{"kind":"checkpoint","format":2}', "format 2"),
    ]:
        path.write_text(text)
        assert words in refusal("solve", DATA / "workshop.mps", "--checkpoint", path)
        assert path.read_text() == text


@pytest.mark.parametrize("method", ["tableau", "barrier"])
def test_checkpoints_of_format_1_open(tmp_path, method):
    path = shutil.copy(DATA / f"{method}-checkpoint-format-1.json", tmp_path)
    flags = ["--method", method, "--no-presolve", "--checkpoint", path, "--resume"]
    log = run("solve", DATA / "workshop.mps", *flags).stderr
    assert "resuming" in log
    assert "afresh" not in log


def test_a_batch_of_format_1_resumes(tmp_path):
    out = shutil.copytree(DATA / "batch-format-1", tmp_path / "out")
    kept = summary(out)
    assert (
        "done before: 1" in run("batch", "workshop.mps", "--out", out, "--resume", cwd=DATA).stderr
    )
    graded = {"grade": "residual", "optimum_lower": "", "optimum_upper": "", "change": ""}
    assert summary(out) == {name: line | graded | {"warnings": ""} for name, line in kept.items()}
    (out / "journal.jsonl").write_text('{"kind":"journal","format":3}\n')
    assert "has the format 3" in refusal("batch", DATA / "workshop.mps", "--out", out, "--resume")
    run("batch", DATA / "workshop.mps", "--out", out)
