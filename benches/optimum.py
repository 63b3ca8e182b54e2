"""Prints how far the travel of `roundsman solve` lies above the proven least, over three seeds.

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
from spread import SEEDS, mean_and_spread


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    options = argparse.Namespace(binary=BINARY, time_limit=sys.argv[1], threads=2, flags="")
    for path in map(Path, sys.argv[2:]):
        known, instance = json.loads(path.with_suffix(".json").read_text()), Instance(path)
        costs = [instance.verified_cost(run_roundsman(path, seed, options)) for seed in SEEDS]
        gaps = [100 * ((cost - known["service"]) / known["least_travel"] - 1) for cost in costs]
        gap = mean_and_spread(gaps, "+.2f")
        print(f"{path.stem:24} {len(instance.tasks):6} tasks {gap}%", flush=True)


if __name__ == "__main__":
    main()
