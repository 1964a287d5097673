"""Holds `auto` against the best named method on each application.

A dash is a method that took over five times as long as `auto`, and half a second.
"""

import argparse
import tempfile
from pathlib import Path

import applications
import runs
from applications import arguments, files

NAMED = ["dual", "primal", "barrier", "pdhg"]


def compare(model: Path, chosen: argparse.Namespace) -> list[str]:
    auto = runs.solve_within(model, chosen.time_limit, repeats=chosen.repeats)
    if not auto:
        return ["no proof", *["-"] * (len(NAMED) + 2)]
    limit = 5 * auto.seconds + 0.5
    named = [
        runs.solve_within(model, limit, "--method", method, repeats=chosen.repeats)
        for method in NAMED
    ]
    best = min((run.seconds for run in named if run), default=limit)
    seconds = [f"{run.seconds:.3f}" if run else "-" for run in (auto, *named)]
    return [auto.route, *seconds, f"{auto.seconds / best:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    runs.add_timing_arguments(parser)
    chosen = arguments.parse(parser)
    print(runs.describe_machine())
    runs.print_heading("model", "auto takes", "auto", *NAMED, "auto / best")
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.mps")
        for name in chosen.names:
            files.write_mps(applications.build(name, chosen.scale, chosen.seed), model)
            runs.print_row(name, *compare(model, chosen))


if __name__ == "__main__":
    main()
