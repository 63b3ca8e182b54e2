"""Times the stages of `plan`, and the matching of large tables, on a real map. Needs Unix.

usage: maps.py plan MAP [FLAG ...]     three seeds; any flags of `plan` but --osm, --out and --seed
       maps.py city MAP [FLAG ...]     a first plan, a minute's search, and one stopped half way
       maps.py match MAP               100,000 points and 30,000 lines, made from the map's streets
"""

import csv
import json
import os
import random
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

from spread import SEEDS, mean_and_spread

BINARY = Path(__file__).parent.parent / "target" / "release" / "roundsman"
POINTS, LINES = 100_000, 30_000
# About 10 m for a point, and 4 m for a line.
POINT_SHIFT, LINE_SHIFT = 1e-4, 4e-5


def timed(*arguments: object, interrupt_at: float | None = None) -> dict[str, float]:
    """Prints the stages as the program reports them. Returns its wall time and peak memory."""
    began = time.monotonic()
    command = [str(BINARY), *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        if interrupt_at:
            threading.Timer(interrupt_at, process.send_signal, [signal.SIGINT]).start()
        for line in map(bytes.decode, process.stdout or []):
            if line.startswith(("Planning", "Rows", "error")):
                print(line, end="")
            if interrupt_at and "interrupted" in line.lower():
                print(f"The search stopped in {time.monotonic() - began - interrupt_at:.2f} s.")
        _, status, usage = os.wait4(process.pid, 0)
    if status and not interrupt_at:
        sys.exit("the run failed")
    return {"seconds": time.monotonic() - began, "MB": usage.ru_maxrss / 1024}


def time_plan(
    extract: str, flags: list[str], folder: Path, interrupt_at: float | None = None
) -> None:
    runs = []
    for seed in SEEDS:
        arguments = ["plan", "--osm", extract, "--out", folder, "--seed", seed, *flags]
        run = timed(*arguments, interrupt_at=interrupt_at)
        summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
        run["vehicles"] = len(summary["vehicles"])
        run["hours"] = summary["time_s"] / 3600
        run["km of travel"] = summary["travel_m"] / 1000
        run["% over the bound"] = 100 * (summary["objective_value"] / summary["lower_bound"] - 1)
        runs.append(run)
    show(runs)


def show(runs: list[dict[str, float]]) -> None:
    print(", ".join(f"{mean_and_spread([run[key] for run in runs])} {key}" for key in runs[0]))


def shifted(wkt: str, most: float, chance: random.Random) -> list[str]:
    east, north = chance.uniform(-most, most), chance.uniform(-most, most)
    pairs = [pair.split() for pair in wkt[wkt.index("(") + 1 : -1].split(",")]
    return [f"{float(lon) + east:.7f} {float(lat) + north:.7f}" for lon, lat in pairs]


def time_matching(extract: str, folder: Path) -> None:
    table = folder / "streets.csv"
    subprocess.run([BINARY, "streets", "--osm", extract, "--out", table, "--quiet"], check=True)
    with open(table, encoding="utf-8-sig") as file:
        streets = [row for row in csv.DictReader(file) if row["street"]]
    chance = random.Random(1)
    for kind, count, most in ("POINT", POINTS, POINT_SHIFT), ("LINESTRING", LINES, LINE_SHIFT):
        with open(table, "w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["street", "wkt"])
            for street in chance.choices(streets, k=count):
                points = shifted(street["geometry"], most, chance)
                drawn = chance.choice(points) if kind == "POINT" else ",".join(points)
                writer.writerow([street["street"], f"{kind}({drawn})"])
        print(count, kind)
        show([timed("match", "--osm", extract, "--demands", table, "--out", folder / kind)])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        match sys.argv[1:]:
            case ["plan", extract, *flags]:
                time_plan(extract, flags, Path(folder))
            case ["city", extract, *flags]:
                time_plan(extract, [*flags, "--iterations", "1"], Path(folder) / "first")
                flags += ["--time-limit", "60"]
                time_plan(extract, flags, Path(folder) / "finished")
                time_plan(extract, flags, Path(folder) / "stopped", interrupt_at=30)
            case ["match", extract]:
                time_matching(extract, Path(folder))
            case _:
                sys.exit(__doc__)


if __name__ == "__main__":
    main()
