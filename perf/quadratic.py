"""Races denselp on the dense quadratic programs of quadratic_kinds.py.

The peers are DAQP, PIQP, ProxQP and Clarabel, through qpsolvers. Each time is that of one call from
Python, and denselp's is the median of three, with its proof. A peer counts only if its point is
feasible and as good as the proved optimum, both to 1e-5. Where denselp proves no answer, its time
counts as the limit.
"""

import argparse
import math
import statistics
import sys
import time
from pathlib import Path

import numpy as np
import peers
import runs
from applications.model import Array, Random
from quadratic_kinds import KINDS, Qp
from scipy import sparse

PEERS = ("piqp", "daqp", "proxqp", "clarabel")
SECONDS_TO_BUILD = 30
TOLERANCE = 1e-5


def time_denselp(qp: Qp, limit: float) -> tuple[float, float | None]:
    sys.path.insert(0, str(Path(runs.PROGRAM).parent / "python"))
    import denselp

    bounds = qp.row_lower, qp.row_upper, qp.column_lower, qp.column_upper
    times = []
    for _ in range(3):
        start = time.perf_counter()
        model = denselp.Model(qp.cost, qp.matrix, *bounds, Q=qp.hessian)
        result = denselp.solve(model, time_limit=limit)
        times.append(time.perf_counter() - start)
        if result.status != "optimal":
            return limit, None
    return statistics.median(times), float(result.objective or 0)


def is_feasible(qp: Qp, x: Array) -> bool:
    values, sizes = np.r_[qp.matrix @ x, x], 1 + np.r_[abs(qp.matrix) @ abs(x), abs(x)]
    lower, upper = np.r_[qp.row_lower, qp.column_lower], np.r_[qp.row_upper, qp.column_upper]
    return bool((np.maximum(lower - values, values - upper) <= TOLERANCE * sizes).all())


def run_peer(peer: str, qp: Qp, limit: float) -> None:
    """Prints its seconds and its objective, if it finds a feasible point."""
    import qpsolvers

    stored = sparse.csc_matrix if peer == "clarabel" else np.ascontiguousarray
    equal = qp.row_lower == qp.row_upper
    below, above = np.isfinite(qp.row_upper) & ~equal, np.isfinite(qp.row_lower) & ~equal
    problem = {"P": stored(qp.hessian), "q": qp.cost, "lb": qp.column_lower, "ub": qp.column_upper}
    if equal.any():
        problem |= {"A": stored(qp.matrix[equal]), "b": qp.row_upper[equal]}
    if below.any() or above.any():
        problem["G"] = stored(np.r_[qp.matrix[below], -qp.matrix[above]])
        problem["h"] = np.r_[qp.row_upper[below], -qp.row_lower[above]]
    start = peers.start_clock(limit)
    x = qpsolvers.solve_qp(**problem, solver=peer)
    seconds = time.perf_counter() - start
    peers.start_clock(0)  # which cancels the alarm
    if x is not None and is_feasible(qp, x):
        print("found", seconds, qp.cost @ x + x @ qp.hessian @ x / 2)


def fastest_peer(name: str, optimum: float | None, chosen: argparse.Namespace) -> tuple[str, float]:
    best: tuple[str, float] = f"none within {chosen.limit:g} s", chosen.limit
    for peer in PEERS:
        command = [sys.executable, str(Path(__file__).resolve()), name, f"--peer={peer}"]
        command += [f"--limit={best[1]}", f"--scale={chosen.scale}", f"--seed={chosen.seed}"]
        printed = peers.run_bounded(command, best[1] + SECONDS_TO_BUILD).stdout
        if "found " not in printed:
            continue
        seconds, objective = map(float, printed.rpartition("found ")[2].split())
        if optimum is None or math.isclose(objective, optimum, rel_tol=TOLERANCE, abs_tol=1e-9):
            best = min(best, (peer, seconds), key=lambda heat: heat[1])
        else:
            print(f"{name}: {peer} found {objective} in {seconds:.3f} s, and denselp {optimum}")
    return best


def race(name: str, chosen: argparse.Namespace) -> float:
    qp = KINDS[name](Random(chosen.seed), chosen.scale)
    ours, optimum = time_denselp(qp, chosen.limit)
    peer, seconds = fastest_peer(name, optimum, chosen)
    size = "{} x {}".format(*qp.matrix.shape)
    shown = "no proof" if optimum is None else f"{ours:.3f}"
    runs.print_row(name, size, shown, peer, f"{seconds:.3f}", f"{seconds / ours:.2f}")
    return seconds / ours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(KINDS), help=", ".join(KINDS))
    parser.add_argument("--scale", type=float, default=1.0)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=15, help="seconds for each solver")
    parser.add_argument("--peer", choices=PEERS, help=argparse.SUPPRESS)
    chosen = parser.parse_args()
    if chosen.peer:
        qp = KINDS[chosen.names[0]](Random(chosen.seed), chosen.scale)
        return run_peer(chosen.peer, qp, chosen.limit)
    print(runs.describe_machine())
    runs.print_heading("model", "size", "seconds", "fastest peer", "seconds", "ratio")
    ratios = [race(name, chosen) for name in chosen.names]
    print(
        f"\nleast ratio {min(ratios):.2f}, geometric mean {statistics.geometric_mean(ratios):.2f}"
    )


if __name__ == "__main__":
    main()
