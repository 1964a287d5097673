"""Solves an .npz by denselp-mpi on this machine, with one rank and with four."""

import argparse
import json
import re
import subprocess

from runs import PROGRAM, describe_machine, print_heading, print_row

# Shared memory and loopback alone.
MPIRUN = "mpirun --allow-run-as-root --oversubscribe --bind-to none --mca pml ob1"
MPIRUN += " --mca btl self,vader --mca oob_tcp_if_include lo"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to `solve`.")
    parser.add_argument("model", help="such as one that `large_models.py --keep` has left")
    arguments, options = parser.parse_known_args()
    print(describe_machine())
    print_heading("ranks", "objective", "iterations", "seconds", "peak MB of a rank")
    for ranks in ("1", "4"):
        command = [*MPIRUN.split(), "-n", ranks, f"{PROGRAM}-mpi", "solve", arguments.model]
        done = subprocess.run(
            [*command, *options, "-o-"], capture_output=True, text=True, check=True
        )
        answer = json.loads(done.stdout)
        seconds = answer["seconds"]["solve"] + answer["seconds"]["verify"]
        peak = re.findall(r"a rank: (\d+) MB", done.stderr)[0]
        print_row(
            ranks, str(answer["objective"]), str(answer["iterations"]), f"{seconds:.1f}", peak
        )


if __name__ == "__main__":
    main()
