"""Prints how far the travel of `roundsman solve` lies above the proven least.

usage: optimum.py SECONDS INSTANCE ...

Beside each instance NAME.txt lies NAME.json, with its `service` and its `least_travel`.
docs/benchmarks.md says how they are made.
"""

import argparse
import json
import sys
from pathlib import Path

from carp import BINARY, run_roundsman
from instance import Instance


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    options = argparse.Namespace(binary=BINARY, time_limit=sys.argv[1], threads=2, flags="")
    for path in map(Path, sys.argv[2:]):
        known, instance = json.loads(path.with_suffix(".json").read_text()), Instance(path)
        travel = instance.verified_cost(run_roundsman(path, 1, options)) - known["service"]
        gap = 100 * (travel / known["least_travel"] - 1)
        print(f"{path.stem:24} {len(instance.tasks):6} tasks {travel:8} {gap:+6.2f}%", flush=True)


if __name__ == "__main__":
    main()
