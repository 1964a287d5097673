"""Times PyPSA's dispatch with N-1 security, by denselp and by HiGHS. It needs pypsa and highspy.

`whole` is the call that a user makes, in which PyPSA builds the model and reads the answer, and
`solver` is the time that the solver reports. HiGHS runs as PyPSA's default has it, through an LP
file, and in memory too. Each run has a process of its own.
"""

import argparse
import json
import logging
import math
import subprocess
import sys
import time
import warnings
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "build" / "python"))
sys.path.append(str(ROOT / "apps" / "examples" / "libraries"))
from secure_dispatch import grid  # noqa: E402

SIZES = ["30x24", "60x4", "60x24", "120x1", "120x8", "300x1"]
SOLVERS: dict[str, dict[str, str]] = {
    "denselp": {"solver_name": "denselp"},
    "HiGHS": {"solver_name": "highs"},
    "HiGHS in memory": {"solver_name": "highs", "io_api": "direct"},
}


def dispatch(size: str, solver: str, limit: float) -> tuple[Any, dict[str, Any]]:
    network = grid(*map(int, size.split("x")))
    start = time.perf_counter()
    _, condition = network.optimize.optimize_security_constrained(
        **SOLVERS[solver], time_limit=limit, log_to_console=False, progress=False
    )
    whole, model = time.perf_counter() - start, network.model
    return model, {
        "condition": condition,
        "whole": whole,
        "solver": model.solver.report.runtime,
        "objective": model.objective.value,
        "shape": f"{model.ncons} x {model.nvars}",
    }


def in_new_process(size: str, solver: str, limit: float) -> dict[str, Any]:
    command = [sys.executable, __file__, size, "--one", solver, "--time-limit", str(limit)]
    try:
        done = subprocess.run(command, stdout=subprocess.PIPE, check=True, timeout=2 * limit + 120)
    except subprocess.TimeoutExpired:
        return {"condition": "overran its limit", "whole": math.inf}
    return dict(json.loads(done.stdout.splitlines()[-1]))


def compare(size: str, limit: float, repeats: int) -> None:
    optima = []
    for solver in SOLVERS:
        runs = [in_new_process(size, solver, limit) for _ in range(repeats)]
        run = sorted(runs, key=lambda one: one["whole"])[repeats // 2]
        cells = [run["condition"], "", ""]
        if run["condition"] == "optimal":
            optima.append(run["objective"])
            cells = [f"{run['whole']:.2f}", f"{run['solver']:.2f}", f"{run['objective']:.10g}"]
        print("|", " | ".join([size, run.get("shape", ""), solver, *cells]), "|", flush=True)
    if not all(math.isclose(optimum, optima[0], rel_tol=1e-7) for optimum in optima):
        raise SystemExit(f"the optima of {size} differ")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", default=SIZES, metavar="BUSESxHOURS")
    parser.add_argument("--time-limit", type=float, default=120, help="for each solve")
    parser.add_argument("--repeats", type=int, default=1, help="of which the median is printed")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="only write denselp's models")
    parser.add_argument("--one", choices=SOLVERS, help=argparse.SUPPRESS)
    given = parser.parse_args()
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", FutureWarning)
    if given.one:
        print(json.dumps(dispatch(given.sizes[0], given.one, given.time_limit)[1]))
    elif given.save:
        given.save.mkdir(parents=True, exist_ok=True)
        for size in given.sizes:
            model, _ = dispatch(size, "denselp", 0)
            model.solver_model.write(given.save / f"power-n1-{size}.npz")
    else:
        print("| buses x hours | rows x columns | solver | whole, s | solver, s | cost |")
        print("|---|---|---|---|---|---|")
        for size in given.sizes:
            compare(size, given.time_limit, given.repeats)


if __name__ == "__main__":
    main()
