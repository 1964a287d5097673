"""Runs the built program for the benchmarks, or the one that $DENSELP names."""

import argparse
import json
import math
import os
import re
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path

BUILT = Path(__file__).resolve().parent.parent / "build" / "denselp"
PROGRAM = os.environ.get("DENSELP", str(BUILT))

BENCHMARKS = ["random", "equality", "game", "pursuit", "quantile", "boxed", "filter", "cvar"]


class NoProof(SystemExit):
    """Ends the benchmark unless it is caught."""


@dataclass
class Run:
    seconds: float  # to solve and verify
    objective: float
    iterations: int
    method: str
    peak_bytes: int
    barrier_iterations: int
    log: str
    stages: list[dict[str, str]]
    status: str

    @property
    def route(self) -> str:
        """The stages that `auto` took, or the named method."""
        steps = [stage for stage in self.stages if stage["form"] not in ("refinement", "exact")]
        names = [
            "working set" if step["form"] == "working_set" else step["method"]
            for step in steps
            if step["method"] != "crossover"
        ]
        return ", ".join(names) or self.method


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
        raise NoProof(f"no proved answer: {' '.join(command)}\n{log}")
    answer = json.loads(out.read_text())
    seconds = answer["seconds"]["solve"] + answer["seconds"]["verify"]
    return Run(
        seconds if answer["verification"]["proved"] else math.inf,
        answer["objective"] if answer["status"] == "optimal" else math.nan,
        answer["iterations"],
        answer["method"],
        1024 * usage.ru_maxrss,
        answer["iterations_by_method"].get("barrier", 0),
        log,
        answer["stages"],
        answer["status"],
    )


def solve(model: Path, *options: str, repeats: int = 3) -> Run:
    """The run of median time."""
    runs = [solve_once(model, *options) for _ in range(repeats)]
    median = statistics.median_low(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == median)


def solve_within(model: Path, limit: float, *options: str, repeats: int = 3) -> Run | None:
    """The run of median time, or None as soon as one proves no answer within the limit."""
    runs = []
    for _ in range(repeats):
        try:
            runs.append(solve_once(model, "--time-limit", str(limit), *options))
        except NoProof:
            return None
        if runs[-1].seconds == math.inf:
            return None
    return sorted(runs, key=lambda run: run.seconds)[(repeats - 1) // 2]


def add_timing_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--time-limit", type=float, default=120, help="seconds for denselp")
    parser.add_argument("--repeats", type=int, default=3, help="runs of which the median counts")


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_heading(*titles: str) -> None:
    print_row(*titles)
    print("|---" * len(titles) + "|")
