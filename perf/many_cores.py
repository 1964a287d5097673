"""How the families and applications run on many cores: measured here, or projected from here.

`curve` times each solve on 1, 2, 4, ... of this machine's threads. `project` runs it on one core,
split as for more, and measures each parallel region's longest part and the serial time between
(parallel/runtime/span_meter.hpp). Each speed-up is over a real solve on one thread, proof included.
"""

import argparse
import json
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import applications
import applications.arguments
import numpy as np
import runs

SPAN = Path(runs.PROGRAM).parent / "perf" / "denselp-span"
RUNTIME = re.compile("SpanMeter|for_parts|for_ranges|BlasTurn|Job")
Row = Callable[[Path, argparse.Namespace], list[float]]


def write_model(name: str, path: Path, scale: float, seed: int) -> None:
    if name in runs.BENCHMARKS:
        runs.generate(name, path, "--scale", str(scale), "--seed", str(seed))
        return
    lp = applications.build(name, scale, seed)
    a = lp.matrix
    sparse = {"A_data": a.data, "A_indices": a.indices, "A_indptr": a.indptr, "A_shape": a.shape}
    np.savez(
        path,
        **({"A": a.toarray(order="F")} if lp.is_full else sparse),
        c=lp.cost,
        row_lower=lp.row_lower,
        row_upper=lp.row_upper,
        col_lower=lp.column_lower,
        col_upper=lp.column_upper,
    )


def seconds_on(threads: int, model: Path, arguments: argparse.Namespace) -> float:
    return runs.solve(model, "--threads", str(threads), repeats=arguments.repeats).seconds


def measured(model: Path, arguments: argparse.Namespace) -> list[float]:
    alone = seconds_on(1, model, arguments)
    return [alone, *(alone / seconds_on(count, model, arguments) for count in arguments.threads)]


def metered(model: Path, threads: int, bandwidth: float, *more: str) -> dict[str, Any]:
    command = [str(SPAN), str(model), str(threads), str(bandwidth), *more]
    found: dict[str, Any] = json.loads(
        subprocess.run(command, capture_output=True, check=True).stdout
    )
    if not found["proved"]:
        raise runs.NoProof(f"no proved answer: {' '.join(command)}")
    return found


def median_span(model: Path, threads: int, arguments: argparse.Namespace) -> dict[str, float]:
    """The median, since a single slow page fault would count as a longest part."""
    spans: list[dict[str, float]] = [
        metered(model, threads, arguments.bandwidth)["solve"] for _ in range(arguments.repeats)
    ]
    return sorted(spans, key=lambda span: span["projected"])[(len(spans) - 1) // 2]


def projected(model: Path, arguments: argparse.Namespace) -> list[float]:
    alone = seconds_on(1, model, arguments)
    spans = [median_span(model, count, arguments) for count in arguments.threads]
    middle = spans[len(spans) // 2]
    share = 100 * middle["serial"] / (middle["serial"] + middle["in_regions"])
    return [alone, share, *(alone / span["projected"] for span in spans)]


def print_profile(model: Path, arguments: argparse.Namespace) -> None:
    """Each sample counts for its innermost function of denselp's, with that one's caller."""
    threads = arguments.threads[len(arguments.threads) // 2]
    found = metered(model, threads, arguments.bandwidth, "profile")
    stacks = [(kind, stack) for kind, samples in found["samples"].items() for stack in samples]
    addresses = sorted({address for _, stack in stacks for address in stack})
    lines = subprocess.run(
        ["addr2line", "--functions", "--demangle", "-e", SPAN],
        input="".join(f"{address:x}\n" for address in addresses),
        capture_output=True,
        text=True,
        check=True,
    ).stdout.splitlines()
    names = dict(zip(addresses, lines[::2], strict=True))
    places: Counter[str] = Counter()
    for kind, stack in stacks:
        own = [names[at].replace("(anonymous namespace)::", "") for at in stack]
        short = [name[1] for line in own if (name := re.search(r"denselp::([\w:~]+)[(<]", line))]
        short = [name.removeprefix("parallel::") for name in short if not RUNTIME.search(name)]
        places[f"{kind:7}  {' < '.join(short[:3])}"] += 1
    for place, count in places.most_common(12):
        print(f"    {count * found['sample_ms']:7.1f} ms  {place}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["curve", "project"])
    parser.add_argument("--threads", type=lambda text: [int(count) for count in text.split(",")])
    parser.add_argument(
        "--bandwidth", type=float, default=200, help="GB/s of the projected machine"
    )
    parser.add_argument("--profile", action="store_true", help="list where the projected time goes")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--keep", type=Path, help="a folder that keeps the models for the next run")
    arguments = applications.arguments.parse(parser, runs.BENCHMARKS)
    machine = runs.describe_machine()
    print(machine)
    if arguments.task == "curve":
        most = int(re.findall(r"threads: +(\d+)", machine)[0])
        arguments.threads = arguments.threads or sorted({min(2**k, most) for k in range(1, 9)})
        titles = [f"{count} threads" for count in arguments.threads]
    else:
        arguments.threads = arguments.threads or [8, 32, 128]
        titles = ["serial %", *(f"projected for {count}" for count in arguments.threads)]
    runs.print_heading("model", "seconds on one", *titles)
    row_of: Row = measured if arguments.task == "curve" else projected
    rows = []
    for name in arguments.names:
        with tempfile.TemporaryDirectory() as folder:
            model = Path(arguments.keep or folder, f"{name}-{arguments.scale}-{arguments.seed}.npz")
            if not model.exists():
                write_model(name, model, arguments.scale, arguments.seed)
            rows.append(row_of(model, arguments))
            runs.print_row(name, *(f"{figure:.2f}" for figure in rows[-1]))
            if arguments.profile and arguments.task == "project":
                print_profile(model, arguments)
    runs.print_row("median", *(f"{median(column):.2f}" for column in zip(*rows, strict=True)))


if __name__ == "__main__":
    main()
