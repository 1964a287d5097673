"""Times `auto` and HiGHS on each model of a folder, one solve at a time and without reading."""

import argparse
import shutil
import tempfile
from pathlib import Path

import peers
import runs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--limit", type=float, default=60, help="seconds that HiGHS may take")
    arguments = parser.parse_args()
    print(runs.describe_machine())
    rows = []
    for model in sorted(arguments.folder.glob("*.mps*")):
        with tempfile.TemporaryDirectory() as folder:  # a run leaves its solution beside the model
            ours = runs.solve_once(Path(shutil.copy(model, folder)))
        theirs = peers.time_peer("highs-simplex", model, arguments.limit)
        if theirs and theirs.status != ours.status:
            print(f"{model.name}: HiGHS found it {theirs.status}, and denselp {ours.status}")
        elif theirs and abs(ours.objective - theirs.objective) > 1e-6 * abs(ours.objective):
            print(f"{model.name}: HiGHS found {theirs.objective}, and denselp {ours.objective}")
        rows.append((ours.seconds, theirs.seconds if theirs else arguments.limit, model.name))
    for seconds, peer_seconds, name in sorted(rows)[-10:]:
        print(f"{name:<20} denselp {seconds:7.2f} s  HiGHS {peer_seconds:7.2f} s")
    total, peer_total = (sum(row[k] for row in [row[:2] for row in rows]) for k in (0, 1))
    print(f"{len(rows)} models: denselp {total:.1f} s, HiGHS {peer_total:.1f} s")


if __name__ == "__main__":
    main()
