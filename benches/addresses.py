"""Measures how well and how fast addresses are matched. Needs `pip install osmium`.

usage: addresses.py sample       the mail sample without its coordinates, against where it lands now
       addresses.py hidden MAP   hides a tenth of the map's house numbers, and asks for those
       addresses.py speed MAP    100,000 addresses, on houses that are made up along its streets
"""

import csv
import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import osmium

ROOT = Path(__file__).parent.parent
BINARY = ROOT / "target" / "release" / "roundsman"
ADDRESSES = 100_000
NEAR_M = 30

Position = tuple[float, float]


def metres(one: Position, other: Position) -> float:
    east = (one[0] - other[0]) * math.cos(math.radians(one[1]))
    return math.hypot(east, one[1] - other[1]) * 111_195


def run(*arguments: object) -> None:
    subprocess.run([BINARY, *map(str, arguments), "--quiet"], check=True, capture_output=True)


def stops(extract: object, table: object, folder: Path, *flags: str) -> dict[str, Position]:
    """Where on its street each row is served. Only a plan shows that."""
    job = ["--osm", extract, "--demands", table, "--out", folder, "--mode", "foot", *flags]
    run("match", *job)
    layer = json.loads((folder / "matched-points.geojson").read_text(encoding="utf-8"))
    depot = json.dumps(layer["features"][0]["geometry"]["coordinates"]).strip("[]").replace(" ", "")
    run("plan", *job, f"--depot={depot}", "--iterations", 1)
    spots = {
        feature["properties"]["row_id"]: feature["geometry"]["coordinates"]
        for feature in layer["features"]
    }
    found: dict[str, Position] = {}
    for leg in json.loads((folder / "routes.geojson").read_text(encoding="utf-8"))["features"]:
        line = leg["geometry"]["coordinates"]
        middle = ((line[0][0] + line[-1][0]) / 2, (line[0][1] + line[-1][1]) / 2)
        found.update((row, middle) for row in leg["properties"]["rows"] if row in spots)
    return found


def compare(truth: dict[str, Position], found: dict[str, Position]) -> None:
    offsets = sorted(metres(truth[row], found[row]) for row in truth if row in found)
    near = sum(offset <= NEAR_M for offset in offsets)
    print(f"{len(offsets)} of {len(truth)} are placed, and {near} within {NEAR_M} m")
    ninth = offsets[len(offsets) * 9 // 10]
    print(f"median {statistics.median(offsets):.0f} m, 90% {ninth:.0f} m, most {offsets[-1]:.0f} m")


def measure_sample(folder: Path) -> None:
    job = ROOT / "samples" / "helsinki.osm.pbf", ROOT / "samples" / "mail.csv", folder / "plan"
    compare(stops(*job), stops(*job, "--column", "lon=", "--column", "lat="))


def address(tags: osmium.osm.TagList) -> tuple[str, str]:
    return tags.get("addr:street") or "", tags.get("addr:housenumber") or ""


def leading_number(street: str, number: str) -> tuple[str, str]:
    return street, number[: len(number) - len(number.lstrip("0123456789"))]


def measure_hidden(extract: str, folder: Path) -> None:
    """A number is hidden with all its letters, so that it has to be interpolated."""
    numbers = {leading_number(*address(item.tags)) for item in osmium.FileProcessor(extract)}
    known = sorted(each for each in numbers if all(each))
    hidden = set(random.Random(1).sample(known, len(known) // 10))
    table, thinned = folder / "rows.csv", folder / "thinned.osm.pbf"
    with open(table, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("street", "house number"), *sorted(hidden)])
    with osmium.SimpleWriter(thinned) as writer:
        for item in osmium.FileProcessor(extract):
            tags = dict(item.tags)
            if leading_number(*address(item.tags)) in hidden:
                del tags["addr:housenumber"]
            assert isinstance(item, osmium.osm.Node | osmium.osm.Way | osmium.osm.Relation)
            writer.add(item.replace(tags=tags))
    compare(stops(extract, table, folder / "plan"), stops(thinned, table, folder / "plan"))


def measure_speed(extract: str, folder: Path) -> None:
    """Every fifth house is left off the map."""
    run("streets", "--osm", extract, "--out", folder / "streets.csv")
    with open(folder / "streets.csv", encoding="utf-8-sig") as file:
        segments = [row for row in csv.DictReader(file) if row["street"]]
    counts: dict[str, int] = {}
    addresses, built = [], folder / "built.osm.pbf"
    with osmium.SimpleWriter(built) as writer:
        for segment in segments:
            for pair in segment["geometry"].partition("(")[2].rstrip(")").split(","):
                lon, lat = map(float, pair.split())
                street = segment["street"]
                counts[street] = number = counts.get(street, -1) + 2
                addresses.append(f"{street} {number}, 20100 Town")
                tags = {"addr:street": street, "addr:housenumber": str(number)}
                if len(addresses) % 5:
                    place = (lon + 5e-5, lat + 5e-5)
                    house = osmium.osm.mutable.Node(id=-len(addresses), location=place, tags=tags)
                    writer.add(house)
        for item in osmium.FileProcessor(extract):
            writer.add(item)
    with open(folder / "rows.csv", "w", encoding="utf-8", newline="") as file:
        chosen = random.Random(1).choices(addresses, k=ADDRESSES)
        csv.writer(file).writerows([each] for each in ["address", *chosen])
    began = time.monotonic()
    run("match", "--osm", built, "--demands", folder / "rows.csv", "--out", folder / "match")
    seconds = time.monotonic() - began
    matched = (folder / "match" / "demands.csv").read_text(encoding="utf-8").count(",matched,")
    print(f"{matched} of {ADDRESSES} matched in {seconds:.1f} s, among {len(addresses)} houses")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        match sys.argv[1:]:
            case ["sample"]:
                measure_sample(Path(name))
            case ["hidden", extract]:
                measure_hidden(extract, Path(name))
            case ["speed", extract]:
                measure_speed(extract, Path(name))
            case _:
                sys.exit(__doc__)


if __name__ == "__main__":
    main()
