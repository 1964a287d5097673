"""Times whole solves beside whichever of HiGHS, Clp, Clarabel, CVXOPT and PIQP are installed.

The models are the applications, or with --families the random ones of `denselp generate`.
Times leave out reading the file. denselp's includes its verification and is the median of three.
The ratio is the fastest peer's time over denselp's. A peer counts only if it agrees with the proved
answer. Where denselp proves none, its time counts as --time-limit. A peer's OpenBLAS kernel follows
its name.
"""

import argparse
import math
import statistics
import tempfile
from pathlib import Path

import applications
import peers
import runs
from applications import files

MODELS = list(applications.ALL_BUILDERS)


def agrees(timing: peers.Timing, ours: runs.Run) -> bool:
    return timing.status == ours.status and (
        ours.status != "optimal"
        or math.isclose(timing.objective, ours.objective, rel_tol=1e-4, abs_tol=1e-6)
    )


def fastest_peer(
    model: Path, ours: runs.Run | None, limit: float, chosen: list[str]
) -> tuple[str, float]:
    best = f"none within {limit:g} s", limit
    for peer in chosen:
        timing = peers.time_peer(peer, model, best[1])
        if not timing:
            continue
        if ours and not agrees(timing, ours):
            print(
                f"{model.stem}: {peer} found {timing.status} {timing.objective} in"
                f" {timing.seconds} s, and denselp proved {ours.status} {ours.objective}"
            )
            continue
        if timing.seconds < best[1]:
            best = peer if timing.kernel == "-" else f"{peer} ({timing.kernel})", timing.seconds
    return best


def write_model(name: str, model: Path, scale: float, seed: int) -> str:
    """Adds an .npz twin for CVXOPT and PIQP where it is dense enough. Returns the size."""
    if name in MODELS:
        lp = applications.build(name, scale, seed)
        files.write(lp, model)
        return lp.size
    options = "--scale", str(scale), "--seed", str(seed)
    rows, columns, nonzeros = runs.generate(name, model, *options)
    if files.deserves_a_dense_twin(rows, columns, nonzeros):
        runs.generate(name, model.with_suffix(".npz"), *options)
    return f"{rows} x {columns}"


def race(name: str, arguments: argparse.Namespace) -> float:
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, f"{name}.mps")
        size = write_model(name, model, arguments.scale, arguments.seed)
        ours = runs.solve_within(
            model, arguments.time_limit, "--method", arguments.method, repeats=arguments.repeats
        )
        peer, seconds = (
            fastest_peer(model, ours, arguments.limit, arguments.peers)
            if peers.installed()
            else ("none installed", math.nan)
        )
    ratio: float = seconds / (ours.seconds if ours else arguments.time_limit)
    result = (ours.route, f"{ours.seconds:.3f}") if ours else ("no proof", "-")
    runs.print_row(name, size, *result, peer, f"{seconds:.3f}", f"{ratio:.2f}")
    return ratio


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help=f"{', '.join(MODELS)}, or a family of `denselp generate`",
    )
    parser.add_argument("--families", action="store_true", help="race the random families instead")
    parser.add_argument(
        "--round",
        type=int,
        choices=range(1, len(applications.ROUNDS) + 1),
        help="race only that round of first-sight models",
    )
    parser.add_argument("--method", default="auto")
    parser.add_argument("--scale", type=float, default=1.0)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=60, help="seconds that a peer may take")
    parser.add_argument("--peers", nargs="+", choices=peers.installed(), default=peers.installed())
    runs.add_timing_arguments(parser)
    arguments = parser.parse_args()
    models = applications.ROUNDS[arguments.round - 1] if arguments.round else MODELS
    names = arguments.names or (runs.BENCHMARKS if arguments.families else models)
    print(runs.describe_machine())
    runs.print_heading("model", "size", "method", "seconds", "fastest peer", "seconds", "ratio")
    ratios = [race(name, arguments) for name in names]
    if peers.installed():
        mean = statistics.geometric_mean(ratios)
        print(f"\nleast ratio {min(ratios):.2f}, geometric mean {mean:.2f}")


if __name__ == "__main__":
    main()
