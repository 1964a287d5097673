"""denselp-mpi, on shared memory and loopback alone."""

import json
import os
import subprocess
import time
from pathlib import Path
from signal import SIGKILL

import numpy as np
import pytest
import scipy.sparse
from cli import DATA, PROGRAM, run, solve, summary

MPIRUN = "mpirun --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1"
MPIRUN += " --mca btl self,vader --mca oob_tcp_if_include lo --mca odls_base_sigkill_timeout 0"


def command_for(ranks, *arguments):
    return [*MPIRUN.split(), "-n", str(ranks), f"{PROGRAM}-mpi", *map(str, arguments)]


def on_ranks(ranks, *arguments, status=0):
    command = ["timeout", "300", *command_for(ranks, *arguments)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def check_same_answer(model, ranks, tmp_path, *flags):
    log = on_ranks(ranks, "solve", model, "-o", tmp_path / "answer.json", *flags).stderr
    run("verify", model, tmp_path / "answer.json")
    answer, alone = json.loads((tmp_path / "answer.json").read_text()), solve(model)
    assert answer["status"] == alone["status"]
    assert answer["verification"]["grade"] in ("exact", "enclosed", "nearby")
    if alone["status"] == "optimal":
        assert answer["objective"] == pytest.approx(alone["objective"], rel=1e-12)
        statuses = answer["columns"]["basis"] + answer["rows"]["basis"]
        assert statuses.count("basic") == len(answer["rows"]["basis"])
    return log


KINDS = [
    ("equality --rows 270 --columns 1100", "barrier"),
    ("quantile --scale 0.1", "pdhg"),
    ("cvar --scale 0.2", "auto"),
    ("planted --status infeasible", "barrier"),
]


@pytest.mark.parametrize(
    "family, method, ranks",
    [
        *((*kind, ranks) for kind in KINDS for ranks in (2, 3, 4)),
        ("boxed --rows 10 --columns 900", "dual", 1),
        ("filter --scale 0.1", "barrier", 4),
        ("klee-minty --size 3", "primal", 4),
        ("planted --dependent-rows 9 --degeneracy 0.5 --orders 8", "barrier", 2),
        ("planted --status unbounded --rows 50", "barrier", 3),
        ("equality --rows 1030 --columns 1500", "barrier", 2),  # which ScaLAPACK factors
    ],
)
def test_the_ranks_prove_what_one_process_does(tmp_path, family, method, ranks):
    run("generate", *family.split(), "-o", tmp_path / "model.npz")
    log = check_same_answer(tmp_path / "model.npz", ranks, tmp_path, "--method", method)
    assert "did not converge" not in log
    assert ("across the ranks" in log) == (method == "barrier") or method == "auto"


def test_the_ranks_write_a_basis_and_a_report_and_start_from_that_basis(tmp_path):
    for name, family in [("wide", "equality --scale 0.1"), ("plane", "klee-minty --size 2")]:
        model, basis, page = (tmp_path / f"{name}.{end}" for end in ("npz", "bas", "html"))
        run("generate", *family.split(), "-o", model)
        on_ranks(3, "solve", model, "--write-basis", basis, "--report", page)
        assert "optimal" in page.read_text()
        again = on_ranks(2, "solve", model, "--read-basis", basis, "-o", "-").stdout
        assert json.loads(again)["iterations"] == 0


def arrays(rows, columns):
    chance = np.random.default_rng(1)
    a = chance.integers(-9, 10, (rows, columns))
    sides = a @ chance.uniform(0, 1, columns)
    blocks = {"A_ub": a[3:].astype(">i2"), "A_eq": np.asfortranarray(a[:3], dtype=float)}
    return blocks | {"b_ub": sides[3:] + 1, "b_eq": sides[:3], "c": chance.uniform(1, 2, columns)}


def save_folder(path, **named):
    path.mkdir()
    for name, array in named.items():
        np.save(path / name, array)


@pytest.mark.parametrize("shape", [(9, 40), (40, 9)])
@pytest.mark.parametrize("save", [np.savez, np.savez_compressed, save_folder])
def test_each_rank_reads_its_part_of_any_layout(tmp_path, shape, save):
    save(tmp_path / "model.npz", **arrays(*shape))
    check_same_answer(tmp_path / "model.npz", 3, tmp_path)


def test_a_model_that_defeats_the_barrier_is_proved(tmp_path):
    doubling = np.eye(60) - 2 * np.eye(60, k=-1)
    np.savez(tmp_path / "model.npz", c=np.ones(60), A_eq=doubling, b_eq=np.ones(60))
    check_same_answer(tmp_path / "model.npz", 2, tmp_path, "--method=barrier")


def test_a_fault_in_one_ranks_part_is_told_once(tmp_path):
    model = arrays(9, 40)
    model["A_eq"][1, 39] = np.nan
    np.savez(tmp_path / "model.npz", **model)
    log = on_ranks(3, "solve", tmp_path / "model.npz", status=2).stderr
    assert log.count("the matrix has nan in row r7, column x39") == 1
    assert "denselp convert" in on_ranks(2, "solve", DATA / "workshop.mps", status=2).stderr
    assert "--exact" in on_ranks(2, "solve", tmp_path / "model.npz", "--exact", status=2).stderr


def test_a_checkpoint_goes_on_under_another_number_of_ranks(tmp_path):
    model = tmp_path / "model.npz"
    run("generate", "equality", "--scale", 0.1, "-o", model)
    flags = ["--method=barrier", "--checkpoint", tmp_path / "state", "--resume"]
    on_ranks(2, "solve", model, *flags, "--iteration-limit=3", status=3)
    log = check_same_answer(model, 3, tmp_path, *flags)
    assert "after 3 iterations" in log
    assert "afresh" not in log


def test_a_killed_rank_ends_the_job_and_the_checkpoint_resumes(tmp_path):
    model, state = tmp_path / "model.npz", tmp_path / "state"
    run("generate", "equality", "--rows=600", "--columns=4000", "-o", model)
    flags = ["--method=barrier", "--checkpoint", state, "--checkpoint-interval=0.01", "--resume"]
    command = command_for(3, "solve", model, *flags)
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, stdout=subprocess.PIPE) as job:
        while not state.exists():
            assert job.poll() is None
            time.sleep(0.002)
        children = Path(f"/proc/{job.pid}/task").glob("*/children")
        os.kill(max(int(pid) for file in children for pid in file.read_text().split()), SIGKILL)
        assert b"optimal" not in job.communicate(timeout=60)[0]
    assert job.returncode != 0
    log = check_same_answer(model, 2, tmp_path, *flags)
    assert "resuming from" in log
    assert "afresh" not in log


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_batch_on_ranks_is_the_same_batch(tmp_path, ranks):
    models = tmp_path / "models"
    models.mkdir()
    for seed in range(30):
        run("generate", "random", "--size", 40, "--seed", seed, "-o", models / f"{seed}.mps")
    run("batch", models, "--out", tmp_path / "alone")
    (models / "bad.lp").write_text("max x st")
    flags = ["--out", tmp_path / "out", "--reference", tmp_path / "alone", "--tolerance=0"]
    assert "FAILED bad.lp" in on_ranks(ranks, "batch", models, *flags, status=1).stdout
    assert [row["verdict"] for row in summary(tmp_path / "out").values()] == ["agrees"] * 30 + [
        "error"
    ]
    assert "done before: 30" in run("batch", models, *flags, "--resume", status=1).stderr


def test_the_ranks_audit_the_references_of_a_finished_batch(tmp_path):
    (tmp_path / "known").mkdir()
    for number in range(6):
        (tmp_path / f"{number}.lp").write_text("max x\nst\n x + y <= 1\nend\n")
        (tmp_path / "known" / f"{number}.sol").write_text(
            f"# Objective value = 1\nx 1\ny {number}\n"
        )
    command = ["batch", tmp_path, "--out", tmp_path / "out", "--resume"]
    run(*command)
    before = {path: path.read_text() for path in (tmp_path / "out").glob("*.json")}
    on_ranks(3, *command, "--reference", tmp_path / "known", status=1)
    assert [row["verdict"] for row in summary(tmp_path / "out").values()] == ["agrees"] + [
        "mismatch"
    ] * 5
    assert {path: path.read_text() for path in before} == before


@pytest.mark.parametrize("shape", [(40, 300), (300, 40)])
def test_the_ranks_read_sparse_arrays(tmp_path, shape):
    rng = np.random.default_rng(1)
    a = scipy.sparse.csc_array(rng.random(shape) * (rng.random(shape) < 0.3))
    arrays = {"A_data": a.data, "A_indices": a.indices, "A_indptr": a.indptr, "A_shape": shape}
    bounds = {"row_lower": -np.inf, "row_upper": 1, "col_upper": 1}
    np.savez(tmp_path / "a.npz", c=-rng.random(shape[1]), **arrays, **bounds)
    check_same_answer(tmp_path / "a.npz", 3, tmp_path)
