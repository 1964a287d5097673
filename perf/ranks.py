"""Solves one model by denselp-mpi on this machine with 1, 2 and 4 ranks of one thread each."""

import argparse
import json
import re
import subprocess
import tempfile
from pathlib import Path

from runs import PROGRAM, describe_machine, generate, solve_once

# Shared memory and loopback alone.
MPIRUN = "mpirun --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1"
MPIRUN += " --mca btl self,vader --mca oob_tcp_if_include lo"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--family", default="equality")
    parser.add_argument("--rows", type=int, default=2000)
    parser.add_argument("--columns", type=int, default=30000)
    arguments = parser.parse_args()
    print(describe_machine())
    with tempfile.TemporaryDirectory() as name:
        model = Path(name) / "model.npz"
        generate(
            arguments.family, model, f"--rows={arguments.rows}", f"--columns={arguments.columns}"
        )
        alone = solve_once(model, "--method=barrier")
        print("ranks  objective           iterations  seconds  peak MB of a rank")
        line = "{:>5}  {:<18.12g}  {:>10}  {:>7.1f}  {:>7.0f}"
        print(
            line.format(
                "none",
                alone.objective,
                alone.barrier_iterations,
                alone.seconds,
                alone.peak_bytes / 1e6,
            )
        )
        for ranks in (1, 2, 4):
            command = [*MPIRUN.split(), "-n", str(ranks), f"{PROGRAM}-mpi", "solve", str(model)]
            done = subprocess.run(
                [*command, "--threads=1", "-o-"], capture_output=True, text=True, check=True
            )
            answer = json.loads(done.stdout)
            seconds = answer["seconds"]["solve"] + answer["seconds"]["verify"]
            peak = float(re.findall(r"a rank: (\d+) MB", done.stderr)[0])
            print(line.format(ranks, answer["objective"], answer["iterations"], seconds, peak))


if __name__ == "__main__":
    main()
