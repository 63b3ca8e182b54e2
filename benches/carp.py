"""Runs roundsman on published instances, verifies each solution, and prints the gaps.

The data folder holds one folder for each set, and best_known.csv with the columns `file` and
`best_known`. docs/benchmarks.md says where the instances come from.
"""

import argparse
import csv
import json
import shlex
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean
from typing import Any

from instance import Instance
from spread import SEEDS, mean_and_spread

BINARY = Path(__file__).parent.parent / "target" / "release" / "roundsman"


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("sets", nargs="+", help="sets such as egl, or patterns such as 'egl/*-C*'")
    parser.add_argument("--time-limit", type=float, required=True, help="seconds for each run")
    parser.add_argument("--seeds", type=int, nargs="+", default=SEEDS)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--jobs", type=int, default=1, help="how many runs at a time")
    parser.add_argument("--flags", default="", help="more flags for roundsman solve")
    parser.add_argument("--binary", type=Path, default=BINARY)
    parser.add_argument("--pyvrp", type=float, metavar="SECONDS", help="also run PyVRP this long")
    return parser.parse_args()


def run_roundsman(path: Path, seed: int, options: argparse.Namespace) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "solution.json"
        command = [options.binary, "solve", path, "--out", out, "--seed", seed, "--quiet"]
        command += ["--time-limit", options.time_limit, "--threads", options.threads]
        subprocess.run([*map(str, command), *shlex.split(options.flags)], check=True)
        solution: dict[str, Any] = json.loads(out.read_text())
        return solution


def measure(path: Path, best: int | None, options: argparse.Namespace) -> tuple[str, list[float]]:
    """One line of the table, and each seed's gap in percent if a best value is known."""
    instance = Instance(path)
    solutions = [run_roundsman(path, seed, options) for seed in options.seeds]
    costs = [instance.verified_cost(solution) for solution in solutions]
    gaps = [100 * (cost / best - 1) for cost in costs] if best else []
    fleet = mean_and_spread([len(solution["vehicles"]) for solution in solutions])
    line = f"{path.stem:14} {len(instance.tasks):5} tasks {fleet:>12} vehicles"
    line += f" {mean_and_spread(costs):>22}"
    if gaps:
        line += f" {mean_and_spread(gaps, '+.3f')}%"
    if options.pyvrp:
        import pyvrp_peer

        peer = instance.verified_cost(pyvrp_peer.solve(instance, options.pyvrp, options.seeds[0]))
        line += f"   PyVRP {peer}" + (f" {100 * (peer / best - 1):+.3f}%" if best else "")
    return line, gaps


def main() -> None:
    options = arguments()
    with open(options.data / "best_known.csv", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["best_known"]]
    best = {options.data / row["file"]: int(row["best_known"]) for row in rows}
    for name in options.sets:
        paths = sorted(options.data.glob(name if "/" in name else f"{name}/*"))
        table = []
        with ThreadPoolExecutor(options.jobs) as pool:
            for line, gaps in pool.map(lambda path: measure(path, best.get(path), options), paths):
                print(line, flush=True)
                table += [gaps] if gaps else []
        if table:
            by_seed = mean_and_spread([mean(seed) for seed in zip(*table, strict=True)], "+.3f")
            print(
                f"== {name}: mean gap {by_seed}%, worst {max(map(mean, table)):+.3f}%", flush=True
            )


if __name__ == "__main__":
    main()
