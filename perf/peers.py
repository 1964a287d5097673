"""Times other solvers on a model, each in a process of its own and without reading the file.

Run as a script, this is that process for the peers that are Python packages.
"""

import importlib.util
import re
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

STARTING_SECONDS = 1.5
SLOWEST_READING = 1e7  # bytes a second
HIGHS = {"highs-simplex": "simplex", "highs-ipx": "ipx", "highs-hipo": "hipo"}
CLP = {"clp-dual": "-dualsimplex", "clp-primal": "-primalsimplex", "clp-barrier": "-barrier"}


@dataclass
class Timing:
    seconds: float
    objective: float


def installed() -> list[str]:
    """The likeliest winners come first, so that the others can be cut short."""
    return [
        *(["cvxopt"] if importlib.util.find_spec("cvxopt") else []),
        *(reversed(HIGHS) if importlib.util.find_spec("highspy") else []),
        *(CLP if shutil.which("clp") else []),
    ]


def time_peer(peer: str, model: Path, limit: float) -> Timing | None:
    """None where the peer finds no optimum within the limit."""
    command = (
        ["clp", str(model), CLP[peer]]
        if peer in CLP
        else [sys.executable, __file__, peer, str(model)]
    )
    allowed = limit + STARTING_SECONDS + model.stat().st_size / SLOWEST_READING
    bounded = ["timeout", "--signal=KILL", str(allowed), *command]
    output = subprocess.run(bounded, capture_output=True, text=True).stdout
    found = re.search(r"Optimal objective (\S+) .*?time ([\d.]+)", output)
    return Timing(float(found[2]), float(found[1])) if found else None


def run_highs(solver: str, model: Path) -> Timing | None:
    import highspy

    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(model))
    if highs.setOptionValue("solver", solver) != highspy.HighsStatus.kOk:
        return None
    start = time.perf_counter()
    highs.run()
    timing = Timing(time.perf_counter() - start, highs.getObjectiveValue())
    return timing if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def run_cvxopt(model: Path) -> Timing | None:
    """Takes the model's .npz twin as G x <= h and A x = b; G is sparse if it holds bounds alone."""
    import cvxopt
    import numpy as np

    if not model.with_suffix(".npz").exists():
        return None
    arrays = dict(np.load(model.with_suffix(".npz")))
    equal = arrays["row_lower"] == arrays["row_upper"]
    blocks, sides = [], []
    for sign, end in ((1.0, "upper"), (-1.0, "lower")):
        rows = np.isfinite(arrays[f"row_{end}"]) & ~equal
        columns = np.flatnonzero(np.isfinite(arrays[f"col_{end}"])).tolist()
        shape = (len(columns), len(arrays["c"]))
        blocks += [
            cvxopt.matrix(sign * arrays["A"][rows]),
            cvxopt.spmatrix(sign, range(len(columns)), columns, shape),
        ]
        sides += [sign * arrays[f"row_{end}"][rows], sign * arrays[f"col_{end}"][columns]]
    g = cvxopt.sparse(blocks) if equal.all() else cvxopt.matrix(blocks)
    dense = (arrays["c"], np.concatenate(sides), arrays["A"][equal], arrays["row_lower"][equal])
    c, h, a, b = map(cvxopt.matrix, dense)
    start = time.perf_counter()
    result = cvxopt.solvers.lp(c, g, h, a, b, options={"show_progress": False})
    timing = Timing(time.perf_counter() - start, result["primal objective"])
    return timing if result["status"] == "optimal" else None


def main(peer: str, model: Path) -> None:
    if timing := run_highs(HIGHS[peer], model) if peer in HIGHS else run_cvxopt(model):
        print(f"Optimal objective {timing.objective} - time {timing.seconds:.6f}")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
