"""Checks the layout: includes run downward, folders are small, and core does no printing."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MOST_FILES = 30

# From the bottom. A folder may include itself and the floors below its own.
FLOORS = (
    "core/include/denselp parallel/runtime",
    "parallel/vector",
    "parallel/dense",
    "parallel/sparse parallel/storage parallel/modular parallel/pricing parallel/mpi",
    "core/number",
    "core/matrix",
    "core/model",
    "core/verify core/program",
    "core/records core/verify/screening",
    "core/control",
    "core/transform/presolve",
    "core/transform",
    "core/methods/simplex/basis core/methods/exact/integer",
    "core/methods/working_set",
    "core/methods/simplex core/methods/barrier core/methods/classical core/methods/ellipsoid"
    " core/methods/compact core/methods/active_set",
    "core/methods/refinement core/methods/crossover core/methods/pdhg",
    "core/methods/exact core/methods/interior",
    "core/proof core/driver/scheduler",
    "core/quadratic",
    "core/driver",
    "core/cases",
    "core/analysis core/generate core/nonlinear/function",
    "core/nonlinear/optimality",
    "core/nonlinear",
    "io/files",
    "io/text",
    "io/lp io/mps io/npz io/mat io/table io/xlsx io/journal",
    "io/checkpoint io/explanation io/study io/vipr",
    "io/model io/solution io/cases",
    "io/batch io/nonlinear",
    "io/report",
    "apps/cli/common apps/c apps/python/native apps/examples",
    "apps/cli/batch",
    "apps/cli",
    "apps/mpi",
)
FLOOR_OF = {folder: floor for floor, names in enumerate(FLOORS) for folder in names.split()}

# Folders that must stay apart although one is above the other.
BARRED = (
    ("parallel/", "core/", "the kernels know nothing of linear programs"),
    ("io/", "core/(?!include|number|matrix|model|records)", "io includes no solver"),
    ("core/nonlinear", "core/(methods|driver)", "minimize uses only the public solve"),
)
NOT_IN_CORE = re.compile(r"#pragma (?!once)|#include <(cstdio|iostream|fstream|filesystem|omp\.h)>")


def faults_of_include(folder: str, included: str) -> Iterator[str]:
    target = included.rpartition("/")[0]
    if target == "denselp":
        target = "core/include/denselp"
    if target != folder and FLOOR_OF.get(target, len(FLOORS)) >= FLOOR_OF[folder]:
        yield f"{folder} is not above {target}"
    for source, barred, reason in BARRED:
        if folder.startswith(source) and re.match(barred, target):
            yield f"{included} is barred: {reason}"


def faults_of_file(path: Path) -> Iterator[str]:
    name = path.relative_to(ROOT).as_posix()
    folder = name.rpartition("/")[0]
    if folder not in FLOOR_OF:
        yield f"{name}: {folder} has no floor in {Path(__file__).name}"
        return
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if included := re.match(r'#include "(.*)"', line):
            yield from (f"{name}:{number}: {f}" for f in faults_of_include(folder, included[1]))
        if name.startswith("core/") and NOT_IN_CORE.match(line):
            yield f"{name}:{number}: core holds no pragmas, files or printing"


def faults_of_size(folder: Path) -> Iterator[str]:
    files = sum(path.is_file() for path in folder.iterdir())
    if files > MOST_FILES:
        yield f"{folder.relative_to(ROOT)} has {files} files; split it at {MOST_FILES}"


def main() -> int:
    tops = ("parallel", "core", "io", "apps")
    paths = sorted(path for top in tops for path in (ROOT / top).rglob("*.[ch]pp"))
    faults = [fault for path in paths for fault in faults_of_file(path)]
    folders = sorted({path.parent for path in [*paths, *(ROOT / "tests").rglob("*.[ch]pp")]})
    faults += [fault for folder in folders for fault in faults_of_size(folder)]
    print("\n".join(faults) or f"includes run downward in {len(paths)} files")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
