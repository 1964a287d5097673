"""Runs the built program."""

import csv
import json
import os
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("DENSELP", str(ROOT / "build" / "denselp"))
DATA = ROOT / "tests" / "data"
LONG = "DENSELP_LONG_TESTS" in os.environ
METHODS = ["auto", "dual", "primal", "barrier"]


def run(*arguments, status=0, **options):
    command = [PROGRAM, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert status in (None, done.returncode), done.stdout + done.stderr
    return done


def start(*arguments, **options):
    command = [PROGRAM, *map(str, arguments)]
    return subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options
    )


def wait_for(path):
    deadline = time.monotonic() + 120
    while not path.exists():
        assert time.monotonic() < deadline
        time.sleep(0.002)


def summary(folder):
    with (folder / "summary.csv").open(newline="") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


def solve(model, *arguments, status=0):
    return json.loads(run("solve", model, "-o", "-", *arguments, status=status).stdout)


def refusal(*arguments, **options):
    return run(*arguments, status=2, **options).stderr
