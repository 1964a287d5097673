"""The settings that job scripts make: OpenMP's, and limits on memory."""

import json
import os
import re
import resource
import subprocess
from pathlib import Path

import pytest
from cli import LONG, PROGRAM, run, solve, start

METHODS = ["auto", "dual", "primal", "barrier", "pdhg"]


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "a.npz"
    run("generate", "random", "--size", 500, "-o", path)
    return path, solve(path)["objective"]


def attempt(*arguments, **options):
    command = [PROGRAM, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)


@pytest.mark.parametrize(
    ("setting", "is_alone"),
    [
        ("OMP_THREAD_LIMIT=1", True),
        ("OMP_MAX_ACTIVE_LEVELS=0", True),
        ("OMP_DYNAMIC=true", False),
        ("OMP_PROC_BIND=true", False),
        ("OMP_PROC_BIND=master OMP_PLACES=threads", True),
        ("OMP_PLACES=threads", False),
    ],
)
def test_openmps_settings_give_the_answer_on_the_threads_that_they_allow(model, setting, is_alone):
    environment = os.environ | dict(word.split("=") for word in setting.split())
    usual = solve(model[0])["threads"]
    done = attempt("solve", model[0], "--method=barrier", "-o", "-", env=environment)
    answer = json.loads(done.stdout)
    assert answer["objective"] == pytest.approx(model[1])
    assert answer["threads"] == (1 if is_alone else usual)


def test_a_batch_keeps_its_cores_where_openmp_pins_the_first_thread(tmp_path):
    for seed in range(4):
        run("generate", "random", "--size", 60, "--seed", seed, "-o", tmp_path / f"{seed}.npz")
    flags = ["--out", tmp_path / "out", "--method=ellipsoid", "--precision=200", "--time-limit=1"]
    job = start("batch", tmp_path, *flags, env=os.environ | {"OMP_PROC_BIND": "true"})
    masks = {}
    while job.poll() is None:
        for task in Path(f"/proc/{job.pid}/task").glob("*"):
            try:
                masks.setdefault(task.name, set()).update(os.sched_getaffinity(int(task.name)))
            except ProcessLookupError:
                continue
    threads = int(re.search(r"threads: (\d+)", job.communicate()[1])[1])
    assert sum(len(mask) >= threads for mask in masks.values()) >= min(threads, 4)


@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
@pytest.mark.parametrize("method", METHODS if LONG else ["barrier"])
def test_a_limit_past_memory_gives_the_answer_or_a_refusal(model, method, kind):
    statuses = set()
    for megabytes in range(100, 1800 if LONG else 700, 20 if LONG else 40):
        limit = megabytes << 20
        done = attempt(
            "solve",
            model[0],
            "--method",
            method,
            "-o",
            "-",
            preexec_fn=lambda limit=limit: resource.setrlimit(kind, (limit, limit)),
        )
        statuses.add(done.returncode)
        if done.returncode == 0:
            assert json.loads(done.stdout)["objective"] == pytest.approx(model[1])
        else:
            assert (done.returncode, "memory" in done.stderr) == (2, True), (megabytes, done.stderr)
    assert statuses == {0, 2}


def test_integers_that_outgrow_a_limit_are_refused(tmp_path):
    """Each row has one long entry, which the first pivots spread over the whole matrix."""
    size = 400
    rows = [
        " ".join("7" * 20_000 if j == 0 else str((i * i * j + j * j + i) % 97) for j in range(size))
        for i in range(size)
    ]
    (tmp_path / "a.txt").write_text("\n".join(rows))
    limit = resource.RLIMIT_AS, (600 << 20,) * 2
    arguments = "linalg", "det", tmp_path / "a.txt", "--method", "bareiss"
    done = attempt(*arguments, preexec_fn=lambda: resource.setrlimit(*limit))
    assert (done.returncode, "not enough memory" in done.stderr) == (2, True), done.stderr
