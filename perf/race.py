"""Times whole solves beside whichever of HiGHS, Clp and CVXOPT are installed.

Times leave out reading the file. denselp's includes its verification and is the median of three.
The ratio is the fastest peer's time over denselp's.
"""

import argparse
import math
import statistics
import tempfile
from pathlib import Path

import peers
import runs


def fastest_peer(
    model: Path, objective: float, limit: float, chosen: list[str]
) -> tuple[str, float]:
    best = f"none within {limit:g} s", limit
    for peer in chosen:
        timing = peers.time_peer(peer, model, best[1])
        if timing and not math.isclose(timing.objective, objective, rel_tol=1e-4, abs_tol=1e-6):
            print(f"{model.stem}: {peer} found {timing.objective}, and denselp proved {objective}")
        if timing and timing.seconds < best[1]:
            best = peer, timing.seconds
    return best


def race(family: str, folder: Path, arguments: argparse.Namespace) -> float:
    model = folder / f"{family}.mps"
    options = "--scale", arguments.scale, "--seed", arguments.seed
    rows, columns, nonzeros = runs.generate(family, model, *options)
    if 2 * nonzeros > rows * columns:  # CVXOPT takes a dense matrix
        runs.generate(family, model.with_suffix(".npz"), *options)
    ours = runs.solve(model, "--method", arguments.method)
    peer, seconds = (
        fastest_peer(model, ours.objective, arguments.limit, arguments.peers)
        if peers.installed()
        else ("none installed", math.nan)
    )
    ratio = seconds / ours.seconds
    cells = [family, f"{rows} x {columns}", ours.route, f"{ours.seconds:.3f}", peer]
    print("|", " | ".join([*cells, f"{seconds:.2f}", f"{ratio:.1f}"]), "|", flush=True)
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=runs.BENCHMARKS)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--scale", default="1")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--limit", type=float, default=60, help="seconds that a peer may take")
    parser.add_argument("--peers", nargs="+", choices=peers.installed(), default=peers.installed())
    arguments = parser.parse_args()
    print(runs.describe_machine())
    print("| family | size | method | seconds | fastest peer | seconds | ratio |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        ratios = [race(family, Path(folder), arguments) for family in arguments.families]
    if peers.installed():
        mean = statistics.geometric_mean(ratios)
        print(f"\nleast ratio {min(ratios):.1f}, geometric mean {mean:.1f}")


if __name__ == "__main__":
    main()
