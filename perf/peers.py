"""Times other solvers on a model, each in a process of its own and without reading the file.

Run as a script, this is that process for the peers that are Python packages.
"""

import importlib.util
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

STARTING_SECONDS = 1.5
SLOWEST_READING = 1e7  # bytes a second
PIQP_MOST_COLUMNS = 8000  # it factors a dense matrix of this order
HIGHS = {"highs-simplex": "simplex", "highs-ipx": "ipx", "highs-hipo": "hipo"}
PACKAGES = ("piqp", "clarabel", "cvxopt")
CLP = {"clp-dual": "-dualsimplex", "clp-primal": "-primalsimplex", "clp-barrier": "-barrier"}
# Clp's words, in which the other peers' processes answer too.
VERDICTS = {"Optimal": "optimal", "PrimalInfeasible": "infeasible", "DualInfeasible": "unbounded"}


@dataclass
class Timing:
    seconds: float
    objective: float
    kernel: str = "-"
    status: str = "optimal"


def run_bounded(command: list[str], seconds: float) -> subprocess.CompletedProcess[str]:
    """Runs a peer under `timeout`, and has each copy of OpenBLAS in it name its kernel."""
    bounded = ["timeout", "--signal=KILL", str(seconds), *command]
    environment = {**os.environ, "OPENBLAS_VERBOSE": "2"}
    with tempfile.TemporaryDirectory() as folder:  # for any log that the peer writes
        return subprocess.run(bounded, capture_output=True, text=True, cwd=folder, env=environment)


def blas_kernel(log: str) -> str:
    return ", ".join(sorted(set(re.findall(r"^Core: (\w+)", log, re.MULTILINE)))) or "-"


def installed() -> list[str]:
    """The likeliest winners come first, so that the others can be cut short."""
    clp = list(CLP) if shutil.which("clp") else []
    return [
        *clp[:1],
        *(package for package in PACKAGES if importlib.util.find_spec(package)),
        *(HIGHS if importlib.util.find_spec("highspy") else []),
        *clp[1:],
    ]


def time_peer(peer: str, model: Path, limit: float) -> Timing | None:
    """None where the peer reaches no verdict within the limit."""
    model = model.resolve()
    command = (
        ["clp", str(model), "-seconds", str(2 * limit), CLP[peer]]  # of both cores' time
        if peer in CLP
        else [sys.executable, str(Path(__file__).resolve()), peer, str(model), str(limit)]
    )
    allowed = limit + STARTING_SECONDS + model.stat().st_size / SLOWEST_READING
    done = run_bounded(command, allowed)
    found = re.search(
        rf"^({'|'.join(VERDICTS)}) objective (\S+) .*?time ([\d.]+)", done.stdout, re.M
    )
    if not found:
        return None
    return Timing(float(found[3]), float(found[2]), blas_kernel(done.stderr), VERDICTS[found[1]])


def with_verdict(timing: Timing, status: object, *verdicts: object) -> Timing | None:
    """The verdicts are the peer's own for optimal, infeasible and unbounded."""
    known = dict(zip(verdicts, VERDICTS.values(), strict=True))
    return replace(timing, status=known[status]) if status in known else None


def start_clock(limit: float) -> float:
    """The alarm ends this process."""
    signal.setitimer(signal.ITIMER_REAL, limit)
    return time.perf_counter()


def run_highs(solver: str, model: Path, limit: float) -> Timing | None:
    import highspy

    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(model))
    if highs.setOptionValue("solver", solver) != highspy.HighsStatus.kOk:
        return None
    start = start_clock(limit)
    highs.run()
    timing = Timing(time.perf_counter() - start, highs.getObjectiveValue())
    status = highs.getModelStatus()
    return with_verdict(timing, status, status.kOptimal, status.kInfeasible, status.kUnbounded)


def run_cvxopt(model: Path, limit: float) -> Timing | None:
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
    start = start_clock(limit)
    result = cvxopt.solvers.lp(c, g, h, a, b, options={"show_progress": False})
    timing = Timing(time.perf_counter() - start, result["primal objective"] or 0.0)
    return with_verdict(timing, result["status"], "optimal", "primal infeasible", "dual infeasible")


def run_piqp(model: Path, limit: float) -> Timing | None:
    """Gives the model's .npz twin to the dense solver, as a QP whose Hessian is zero."""
    import numpy as np
    import piqp

    if not model.with_suffix(".npz").exists():
        return None
    arrays = dict(np.load(model.with_suffix(".npz")))
    columns = len(arrays["c"])
    if columns > PIQP_MOST_COLUMNS:
        return None
    equal = arrays["row_lower"] == arrays["row_upper"]
    problem = {
        "P": np.zeros((columns, columns), order="F"),
        "c": arrays["c"],
        "A": np.asfortranarray(arrays["A"][equal]),
        "b": arrays["row_upper"][equal],
        "G": np.asfortranarray(arrays["A"][~equal]),
        "h_l": arrays["row_lower"][~equal],
        "h_u": arrays["row_upper"][~equal],
        "x_l": arrays["col_lower"],
        "x_u": arrays["col_upper"],
    }
    solver = piqp.DenseSolver()
    start = start_clock(limit)
    solver.setup(**problem)
    status = solver.solve()
    timing = Timing(time.perf_counter() - start, solver.result.info.primal_obj)
    return with_verdict(
        timing, status, piqp.PIQP_SOLVED, piqp.PIQP_PRIMAL_INFEASIBLE, piqp.PIQP_DUAL_INFEASIBLE
    )


def run_clarabel(model: Path, limit: float) -> Timing | None:
    """Has HiGHS read the model, and takes it as A x + s = b with s zero or nonnegative."""
    import clarabel
    import highspy
    import numpy as np
    from scipy import sparse

    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(model))
    lp = highs.getLp()
    stored, columns = lp.a_matrix_, lp.num_col_
    matrix = sparse.csc_matrix(
        (stored.value_, stored.index_, stored.start_), (lp.num_row_, columns)
    )
    lines = sparse.vstack([matrix, sparse.identity(columns)], format="csr")
    lower, upper = np.r_[lp.row_lower_, lp.col_lower_], np.r_[lp.row_upper_, lp.col_upper_]
    equal = lower == upper
    below, above = np.isfinite(upper) & ~equal, np.isfinite(lower) & ~equal
    a = sparse.vstack([lines[equal], lines[below], -lines[above]], format="csc")
    b = np.r_[upper[equal], upper[below], -lower[above]]
    cones = [clarabel.ZeroConeT(equal.sum()), clarabel.NonnegativeConeT(below.sum() + above.sum())]
    sign = -1 if lp.sense_ == highspy.ObjSense.kMaximize else 1
    problem = sparse.csc_matrix((columns, columns)), sign * np.array(lp.col_cost_), a, b, cones
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    start = start_clock(limit)
    found = clarabel.DefaultSolver(*problem, settings).solve()
    timing = Timing(time.perf_counter() - start, sign * found.obj_val + lp.offset_)
    status = str(found.status).removeprefix("Almost")
    return with_verdict(timing, status, "Solved", "PrimalInfeasible", "DualInfeasible")


def main(peer: str, model: Path, limit: float) -> None:
    others = {"clarabel": run_clarabel, "cvxopt": run_cvxopt, "piqp": run_piqp}
    timing = run_highs(HIGHS[peer], model, limit) if peer in HIGHS else others[peer](model, limit)
    if timing:
        word = next(word for word, status in VERDICTS.items() if status == timing.status)
        print(f"{word} objective {timing.objective} - time {timing.seconds:.6f}")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), float(sys.argv[3]))
