"""What is written, under which name, and what a terminal shows."""

import json
import os
import signal
import time
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from cli import DATA, refusal, run, solve, start

WORKSHOP = DATA / "workshop.mps"


@pytest.mark.parametrize("flags", [[], ["--exact"]])
def test_a_data_frame_gets_numeric_columns(tmp_path, flags):
    run("solve", WORKSHOP, "-o", tmp_path / "a.csv", *flags)
    table = pd.read_csv(tmp_path / "a.csv")
    assert (table[["value", "dual", "lower", "upper", "ray"]].dtypes == np.float64).all()
    assert table.set_index("name").dual["wood"] == 1.5
    assert table.set_index("kind").name["status"] == "optimal"
    run("verify", WORKSHOP, tmp_path / "a.csv", *flags)
    table.to_csv(tmp_path / "saved.csv", index=False, na_rep="NA")
    run("verify", WORKSHOP, tmp_path / "saved.csv", *flags)
    run("verify", WORKSHOP, DATA / f"{'exact-' if flags else ''}solution-format-2.csv", *flags)


@pytest.mark.parametrize(
    ("words", "name", "written"),
    [
        ("solve MODEL -o", "a.xlsx", "JSON"),
        ("solve MODEL -o", "a.sol", "JSON"),
        ("solve MODEL -o", "a.csv.bz2", "CSV"),
        ("solve MODEL --format csv -o", "a.json", "CSV"),
        ("solve MODEL --report", "a.pdf", "HTML"),
        ("explain MODEL -o", "a.csv", "JSON"),
        ("convert MODEL", "a.mat", "MPS"),
        ("convert --format lp MODEL", "a.mps", "LP"),
        ("solve MODEL -o", "a.json.gz", None),
        ("solve MODEL -o", "a.out", None),
        ("convert MODEL", "a.LP", None),
    ],
)
def test_an_ending_that_promises_another_format_gets_a_warning(tmp_path, words, name, written):
    log = run(*[WORKSHOP if word == "MODEL" else word for word in words.split()], tmp_path / name)
    assert (f"is written as {written}" in log.stderr) if written else "is written" not in log.stderr


def diagonal_model(path, size):
    rows = "".join(f" r{k}: {k + 1} x{k} >= {k + 1}\n" for k in range(size))
    path.write_text("min " + " + ".join(f"x{k}" for k in range(size)) + f"\nst\n{rows}end\n")
    return path


def test_a_mostly_empty_model_is_stored_sparse(tmp_path):
    run("convert", diagonal_model(tmp_path / "a.lp", 50_000), tmp_path / "a.npz")
    assert (tmp_path / "a.npz").stat().st_size < 5e6
    assert solve(tmp_path / "a.npz")["objective"] == 50_000
    arrays = dict(np.load(tmp_path / "a.npz"))
    parts = arrays["A_data"], arrays["A_indices"], arrays["A_indptr"]
    assert scipy.sparse.csc_array(parts, arrays["A_shape"]).diagonal()[-1] == 50_000
    for name, wrong in [("A_indices", 50_000), ("A_indptr", 7), ("A_shape", 3), ("A_format", 2)]:
        np.savez(tmp_path / "bad.npz", **arrays | {name: np.full_like(arrays[name], wrong)})
        assert name in refusal("solve", tmp_path / "bad.npz")
    assert solve(DATA / "sparse-model-format-1.npz")["objective"] == 36


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_sparse_columns_may_be_in_any_order_with_repeats_and_zeros(tmp_path, save):
    rng = np.random.default_rng(0)
    starts = np.r_[0, np.sort(rng.integers(0, 150_000, 59)), 150_000]
    at, values = rng.integers(0, 3000, 150_000), rng.integers(-2, 3, 150_000).astype(np.float32)
    arrays = {"A_data": values, "A_indices": at, "A_indptr": starts, "A_shape": (3000, 60)}
    save(tmp_path / "a.npz", c=np.ones(60), row_lower=0, row_upper=1, **arrays)
    run("convert", tmp_path / "a.npz", tmp_path / "b.npz")
    meant = scipy.sparse.csc_array((values, at, starts), (3000, 60)).toarray()
    assert np.array_equal(np.load(tmp_path / "b.npz")["A"], meant)


@pytest.mark.parametrize("name", ["a.npz", "a.mps"])
@pytest.mark.parametrize("sent", [signal.SIGTERM, signal.SIGUSR2, signal.SIGKILL])
def test_no_signal_leaves_a_temporary_file(tmp_path, name, sent):
    job = start("generate", "random", "--size", 3000, "-o", tmp_path / name)

    def is_writing():
        try:
            return any(
                str(tmp_path) in os.readlink(link) and link.stat().st_size > 0
                for link in Path(f"/proc/{job.pid}/fd").iterdir()
            )
        except FileNotFoundError:
            return False

    while not is_writing():
        assert job.poll() is None
        time.sleep(0.001)
    job.send_signal(sent)
    job.communicate()
    assert [path.name for path in tmp_path.iterdir()] in ([], [name])


def test_junit_is_well_formed_whatever_the_name(tmp_path):
    names = ["\uffff", "\ufffe<&", "a\x01\x7f\xa0", "\udced\udca0\udc80", "\udcff", "]]>\U0010ffff"]
    (tmp_path / "in").mkdir()
    for name in names:
        (tmp_path / "in" / f"{name}.mps").write_bytes(b"ROWS\n \xef\xbf\xbf\x02 a\nENDATA\n")
    flags = ["--out", tmp_path / "out", "--junit", tmp_path / "a.xml"]
    job = start("batch", tmp_path / "in", *flags)
    job.wait()
    assert len(ElementTree.parse(tmp_path / "a.xml").findall(".//error")) == len(names)


def test_a_solve_without_a_file_shows_its_solution(tmp_path):
    lines = [line.split() for line in run("solve", WORKSHOP).stdout.splitlines()]
    assert ["windows", "6"] in [line[:2] for line in lines]
    assert ["wood", "12", "1.5"] in [line[:3] for line in lines]
    assert "windows" not in run("solve", WORKSHOP, "-o", tmp_path / "a.json").stdout
    rows = "".join(f" x{k} >= {k}\n" for k in range(500))
    text = "min " + " + ".join(f"x{k}" for k in range(500)) + f"\nst\n{rows}end\n"
    shown = run("solve", "-", "--report", tmp_path / "a.html", input=text).stdout
    assert "499 of 500 columns" in shown and "x499" in shown and "-o FILE" in shown
    assert len(shown.splitlines()) < 45 and "<td>x499</td>" in (tmp_path / "a.html").read_text()


def test_the_words_that_users_try():
    assert solve(WORKSHOP, "--method", "simplex")["method"] == "dual"
    for limit in ("10m", "1h30m", "90 s", "1:30:00", "2-00:00:00", "inf", "1e3"):
        assert solve(WORKSHOP, "--time-limit", limit)["status"] == "optimal"
    for limit in ("0m", "0:00", "0ms"):
        assert (
            solve(WORKSHOP, "--no-presolve", "--time-limit", limit, status=3)["status"]
            == "time_limit"
        )
    for limit in ("10x", "m", "-1m", "1:2:3:4", "nan", "5m3"):
        assert "such as 10m" in refusal("solve", WORKSHOP, f"--time-limit={limit}")
    assert run("help", "solve").stdout == run("solve", "--help").stdout
    assert "FILE" in run("help", "linalg", "det").stdout and "batch" in run("help").stdout
    assert "no command 'slove'" in refusal("help", "slove")


def test_explain_stops_at_its_limit_and_gives_what_it_has(tmp_path):
    flags = ["--perturb", "rhs", "--trials", 10**9, "--time-limit", "1.5s"]
    done = run("explain", WORKSHOP, *flags, "-o", tmp_path / "a.json", status=3)
    found = json.loads((tmp_path / "a.json").read_text())
    assert found["stopped"] == "time_limit" and found["rows"]["rhs_upper"][2] == 24
    assert "incomplete" in done.stdout and "solving under random errors" in done.stderr
    assert "incomplete" in run("explain", WORKSHOP, "--time-limit=0", status=3).stdout
