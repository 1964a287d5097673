"""Checks that includes run downward, and that core holds no pragmas, files or printing."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MODEL = ("denselp/", "core/model/", "parallel/")

# What a folder may include of the project, besides itself. The longest match decides.
ALLOWED = {
    "parallel/": (),
    "core/include/": ("denselp/",),
    "core/model/": MODEL,
    "core/verify/": MODEL,
    "core/": ("denselp/", "parallel/"),
    "io/": MODEL,
    "apps/": ("denselp/", "core/", "io/", "parallel/"),
}
NONLINEAR = "core/nonlinear/"
LINEAR = "core/(?!nonlinear/)"
NOT_IN_CORE = re.compile(r"#pragma (?!once)|#include <(cstdio|iostream|fstream|filesystem|omp\.h)>")


def faults_of(path: Path) -> Iterator[str]:
    name = path.relative_to(ROOT).as_posix()
    folder = max((folder for folder in ALLOWED if name.startswith(folder)), key=len)
    for number, line in enumerate(path.read_text().splitlines(), 1):
        included = re.match(r'#include "(.*)"', line)
        if included and not included[1].startswith((folder, *ALLOWED[folder])):
            yield f"{name}:{number}: {folder} may not include {included[1]}"
        if included and included[1].startswith(NONLINEAR) and re.match(LINEAR, name):
            yield f"{name}:{number}: the linear programming code may not include {included[1]}"
        if name.startswith("core/") and NOT_IN_CORE.match(line):
            yield f"{name}:{number}: core holds no pragmas, files or printing"


def main() -> int:
    paths = sorted({path for folder in ALLOWED for path in (ROOT / folder).rglob("*.[ch]pp")})
    faults = [fault for path in paths for fault in faults_of(path)]
    print("\n".join(faults) or f"includes run downward in {len(paths)} files")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
