"""A limit or a signal while the model is read. The input never ends, so nothing is timed."""

import gzip
import json
import os
import signal
import subprocess

import pytest
from cli import DATA, refusal, run, solve, start

WORKSHOP = (DATA / "workshop.mps").read_bytes()


@pytest.fixture
def pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    return tmp_path / "pipe"


def check_is_empty(answer, status):
    assert (answer["format"], answer["status"], answer["objective"]) == (1, status, None)
    assert answer["columns"]["name"] == answer["rows"]["name"] == []
    assert not answer["verification"]["proved"]
    assert "before the model was read" in answer["verification"]["reason"]


@pytest.mark.parametrize("flags", [[], ["--exact"], ["--method", "q-simplex"]])
def test_the_limit_ends_the_wait_for_a_writer(pipe, flags):
    check_is_empty(solve(pipe, "--time-limit", 0, *flags, status=3), "time_limit")


@pytest.mark.parametrize("beginning", [WORKSHOP[:40], gzip.compress(WORKSHOP, mtime=0)[:40]])
def test_the_limit_ends_the_wait_for_the_rest(beginning):
    with start("solve", "-", "-o", "-", "--time-limit", 0, stdin=subprocess.PIPE) as process:
        os.write(process.stdin.fileno(), beginning)
        assert process.wait(60) == 3
        check_is_empty(json.load(process.stdout), "time_limit")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_reading(pipe, stop):
    with start("solve", pipe, "-o", "-") as process, pipe.open("wb"):
        process.send_signal(stop)
        assert process.wait(60) == 3
        check_is_empty(json.load(process.stdout), "interrupted")


@pytest.mark.parametrize("form", ["csv", "table"])
def test_an_unread_model_leaves_the_basis_file_alone(pipe, tmp_path, form):
    basis, report = tmp_path / "old.bas", tmp_path / "page.html"
    basis.write_text("old")
    flags = ["--read-basis", basis, "--write-basis", basis, "--report", report, "--format", form]
    assert "time_limit" in run("solve", pipe, "--time-limit", 0, *flags, status=3).stdout
    assert basis.read_text() == "old" and not report.exists()


def test_a_named_pipe_is_read_to_its_end(pipe):
    with start("solve", pipe, "-o", "-") as process:
        with pipe.open("wb", buffering=0) as writer:
            for byte in gzip.compress(WORKSHOP):
                writer.write(bytes([byte]))
        assert json.load(process.stdout)["objective"] == 36


def test_gzip_members_are_joined_and_checked(tmp_path):
    path = tmp_path / "model.gz"
    packed = gzip.compress(b"* a comment\n" * 100_000 + WORKSHOP[:50]) + gzip.compress(
        WORKSHOP[50:]
    )
    path.write_bytes(packed)
    assert solve(path)["objective"] == 36
    path.write_bytes(packed + bytes(9))
    assert "other bytes follow" in refusal("solve", path)
    path.write_bytes(packed[:-8] + bytes(4) + packed[-4:])
    assert "the compressed data is damaged" in refusal("solve", path)
