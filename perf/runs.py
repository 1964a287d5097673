"""Runs the built program for the benchmarks."""

import json
import math
import os
import re
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

PROGRAM = str(Path(__file__).resolve().parent.parent / "build" / "denselp")

BENCHMARKS = ["random", "equality", "game", "pursuit", "quantile", "boxed", "filter", "cvar"]
APPLICATIONS = ["lad", "chebyshev", "svm", "dantzig", "recovery", "mad", "dea", "mdp"]
APPLICATIONS += ["budget", "residuals", "peak"]


@dataclass
class Run:
    seconds: float  # to solve and verify
    objective: float
    iterations: int
    method: str
    peak_bytes: int
    barrier_iterations: int
    log: str

    @property
    def route(self) -> str:
        """The method, or "guess" where the simplex started from a guessed basis."""
        guessed = "gradient guess" in self.log and "no good guess" not in self.log
        return "guess" if guessed else self.method


def describe_machine() -> str:
    return subprocess.run([PROGRAM, "info"], capture_output=True, text=True, check=True).stdout


def generate(family: str, path: Path, *options: str) -> tuple[int, int, int]:
    """Returns the model's rows, columns and nonzeros."""
    command = [PROGRAM, "generate", family, "-o", str(path), *options]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    rows, columns, nonzeros = map(int, re.findall(r"(\d+) (?:rows|columns|nonzeros)", log)[:3])
    return rows, columns, nonzeros


def solve_once(model: Path, *options: str) -> Run:
    """A run that --time-limit stops counts as endless."""
    out = model.with_suffix(".json")
    command = [PROGRAM, "solve", str(model), "-o", str(out), *options]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        log = process.stderr.read().decode() if process.stderr else ""
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 3):
        raise SystemExit(f"no proved answer: {' '.join(command)}\n{log}")
    answer = json.loads(out.read_text())
    seconds = answer["seconds"]["solve"] + answer["seconds"]["verify"]
    return Run(
        seconds if answer["verification"]["proved"] else math.inf,
        answer["objective"],
        answer["iterations"],
        answer["method"],
        1024 * usage.ru_maxrss,
        answer["iterations_by_method"].get("barrier", 0),
        log,
    )


def solve(model: Path, *options: str, repeats: int = 3) -> Run:
    """The run of median time."""
    runs = [solve_once(model, *options) for _ in range(repeats)]
    median = statistics.median_low(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == median)
