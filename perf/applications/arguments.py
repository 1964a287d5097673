"""The command-line arguments that choose applications."""

import argparse
from collections.abc import Sequence

from . import BUILDERS


def parse(parser: argparse.ArgumentParser, more: Sequence[str] = ()) -> argparse.Namespace:
    """Adds the names, --scale and --seed. No name stands for every application and for `more`."""
    known = [*BUILDERS, *more]
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(known))
    parser.add_argument("--scale", type=float, default=1.0, help="grows or shrinks each model")
    parser.add_argument("--seed", type=int, default=1)
    chosen = parser.parse_intermixed_args()
    if unknown := [name for name in chosen.names if name not in known]:
        parser.error(f"no model is named {unknown[0]}; choose from {', '.join(known)}")
    if not chosen.scale > 0:
        parser.error("--scale must be positive")
    chosen.names = chosen.names or known
    return chosen
