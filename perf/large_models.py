"""Times the large models of large_kinds.py, and measures their memory and their use of threads.

Times are those of the solve and its proof, from an .npz. A pass is one product of the dense block
with a vector, and a Gram product that with its transpose onto the shorter side, both by NumPy.
Memory is over eight bytes a nonzero. From an .npz it is the process's peak. From arrays it is what
the process gains beside the caller's own. The serial share and the speed-up on 32 threads are
projections, as many_cores.py makes them.
"""

import argparse
import multiprocessing
import re
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import many_cores
import numpy as np
import peers
import runs
from large_kinds import KINDS

import denselp

PEERS = ["highs-ipx", "highs-simplex"]


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def resident_bytes(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def from_arrays(name: str, path: Path, scale: float, seed: int) -> tuple[float, float, int]:
    """Writes the model too. Returns the seconds of a pass and a Gram product, and the bytes."""
    model = KINDS[name](np.random.default_rng(seed), scale)
    block = model.A[0][0]
    block = block.T if len(block) < block.shape[1] else block
    a_pass = min(seconds_of(lambda: block @ np.ones(block.shape[1])) for _ in range(3))
    gram = seconds_of(lambda: block.T @ block)
    before = resident_bytes("VmRSS")
    Path("/proc/self/clear_refs").write_text("5")  # which sets the peak to the present
    if not denselp.solve(model).verification.proved:
        raise RuntimeError(f"{name} has no proved answer")
    gained = resident_bytes("VmHWM") - before
    if not path.exists():
        model.write(path)
    return a_pass, gram, gained


def fastest_peer(path: Path, ours: runs.Run, limit: float) -> str:
    """They read MPS, which has about 30 bytes for each nonzero."""
    denselp.read(path).write(path.with_suffix(".mps"))
    timings = {peer: peers.time_peer(peer, path.with_suffix(".mps"), limit) for peer in PEERS}
    path.with_suffix(".mps").unlink()
    ended = [(timing.seconds, peer) for peer, timing in timings.items() if timing]
    if not ended:
        return f"none within {limit:g} s"
    return f"{min(ended)[1]}, {min(ended)[0] / ours.seconds:.0f} times as long"


def measure(name: str, path: Path, arguments: argparse.Namespace) -> dict[str, float | str]:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        a_pass, gram, gained = pool.apply(
            from_arrays, (name, path, arguments.scale, arguments.seed)
        )
    run = runs.solve_once(path)
    rows, columns, nonzeros = re.findall(r"(\d+) rows, (\d+) columns, (\d+) nonzeros", run.log)[0]
    row: dict[str, float | str] = {
        "size": f"{rows} x {columns}",
        "route": run.route,
        "seconds": run.seconds,
        "passes": run.seconds / a_pass,
        "Gram products": run.seconds / gram,
        "memory from .npz": run.peak_bytes / (8 * int(nonzeros)),
        "memory from arrays": gained / (8 * int(nonzeros)),
    }
    if not arguments.all_threads_only:
        alone = runs.solve_once(path, "--threads=1").seconds
        span = many_cores.metered(path, 32, 200)["solve"]
        row["all threads over one"] = alone / run.seconds
        row["serial %"] = 100 * span["serial"] / (span["serial"] + span["in_regions"])
        row["projected for 32"] = alone / span["projected"]
    if arguments.peer_limit > 0:
        row["best peer"] = fastest_peer(path, run, arguments.peer_limit)
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(KINDS))
    parser.add_argument("--scale", type=float, default=1, help="times 100 million nonzeros")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--all-threads-only", action="store_true")
    parser.add_argument("--peer-limit", type=float, default=0, help="seconds; zero runs none")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the models for the next run")
    arguments = parser.parse_args()
    print(runs.describe_machine())
    rows = []
    for name in arguments.names:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(arguments.keep or folder, f"{name}-{arguments.scale}-{arguments.seed}.npz")
            rows.append(measure(name, path, arguments))
        if len(rows) == 1:
            runs.print_heading("model", *rows[0])
        runs.print_row(name, *(x if isinstance(x, str) else f"{x:.2f}" for x in rows[-1].values()))
    medians = (
        "" if isinstance(first, str) else f"{statistics.median(float(r[key]) for r in rows):.2f}"
        for key, first in rows[0].items()
    )
    runs.print_row("median", *medians)


if __name__ == "__main__":
    main()
