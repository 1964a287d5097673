"""Holds the cost model against measured times, and `auto` against the best named method.

The last lines give the factor by which each estimate is off. Where they differ from each other,
the constants in core/driver/cost_model.cpp need to change.
"""

import argparse
import math
import re
import statistics
import tempfile
from collections import defaultdict
from pathlib import Path

import runs

NAMED = ["dual", "primal", "barrier"]


def measure(model: Path, repeats: int, errors: dict[str, list[float]]) -> list[str]:
    def best(method: str, limit: float) -> runs.Run:
        options = "--method", method, "--time-limit", str(limit)
        first = runs.solve_once(model, *options)
        more = repeats - 1 if math.isfinite(first.seconds) else 0
        others = (runs.solve_once(model, *options) for _ in range(more))
        return min([first, *others], key=lambda run: run.seconds)

    auto = best("auto", math.inf)
    named = {method: best(method, 5 * auto.seconds + 0.5) for method in NAMED}
    estimates = dict(re.findall(r"(simplex|barrier|sifting|guess) ([\d.e-]+)[,)]", auto.log))
    times: dict[str, list[float]] = defaultdict(list)
    times["guess"].append(auto.seconds)
    for method, run in named.items():
        kind = "sifting" if re.search(r"method: [^(]*, sifting", run.log) else "simplex"
        times["barrier" if method == "barrier" else kind].append(run.seconds)
    for kind in times.keys() & estimates.keys():
        if math.isfinite(min(times[kind])):
            errors[kind].append(min(times[kind]) / float(estimates[kind]))
    ratio = auto.seconds / min(run.seconds for run in named.values())
    seconds = [f"{run.seconds:.3f}".replace("inf", "-") for run in (auto, *named.values())]
    return [auto.route, *seconds, f"{ratio:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=runs.BENCHMARKS + runs.APPLICATIONS)
    parser.add_argument("--scales", nargs="+", default=["1"])
    parser.add_argument("--repeats", type=int, default=3, help="of which the fastest counts")
    arguments = parser.parse_args()
    print(runs.describe_machine())
    print("| family | scale | auto takes | auto | dual | primal | barrier | auto / best |")
    print("|---|---|---|---|---|---|---|---|")
    errors: dict[str, list[float]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.mps")
        for scale in arguments.scales:
            for family in arguments.families:
                runs.generate(family, model, "--scale", scale)
                cells = measure(model, arguments.repeats, errors)
                print("|", " | ".join([family, scale, *cells]), "|", flush=True)
    for kind, ratios in errors.items():
        mean = statistics.geometric_mean(ratios)
        print(f"{kind}: measured / estimated {mean:.2f}, {min(ratios):.2f} to {max(ratios):.2f}")


if __name__ == "__main__":
    main()
