"""Runs the built program for the benchmarks."""

import json
import os
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

PROGRAM = str(Path(__file__).resolve().parent.parent / "build" / "denselp")


@dataclass
class Run:
    seconds: float  # to solve and verify
    objective: float
    iterations: int
    method: str
    peak_bytes: int


def describe_machine() -> str:
    return subprocess.run([PROGRAM, "info"], capture_output=True, text=True, check=True).stdout


def generate(family: str, path: Path, *options: str) -> tuple[int, int, int]:
    """Returns the model's rows, columns and nonzeros."""
    command = [PROGRAM, "generate", family, "-o", str(path), *options]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    rows, columns, nonzeros = (int(word) for word in log.split() if word.isdigit())
    return rows, columns, nonzeros


def solve_once(model: Path, *options: str) -> Run:
    out = model.with_suffix(".json")
    command = [PROGRAM, "solve", str(model), "--quiet", "-o", str(out), *options]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0 or (answer := json.loads(out.read_text()))["status"] != "optimal":
        raise SystemExit(f"no proved optimum: {' '.join(command)}")
    seconds = answer["seconds"]["solve"] + answer["seconds"]["verify"]
    return Run(
        seconds, answer["objective"], answer["iterations"], answer["method"], 1024 * usage.ru_maxrss
    )


def solve(model: Path, *options: str, repeats: int = 3) -> Run:
    """The run of median time."""
    runs = [solve_once(model, *options) for _ in range(repeats)]
    median = statistics.median_low(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == median)
