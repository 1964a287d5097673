"""Runs the built program."""

import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("DENSELP", str(ROOT / "build" / "denselp"))
DATA = ROOT / "tests" / "data"
METHODS = ["auto", "dual", "primal", "barrier"]


def run(*arguments, status=0, **options):
    command = [PROGRAM, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def solve(model, *arguments, status=0):
    return json.loads(run("solve", model, "-o", "-", *arguments, status=status).stdout)


def refusal(*arguments, **options):
    return run(*arguments, status=2, **options).stderr
