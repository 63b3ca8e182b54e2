"""Makes the four illustrative demand tables from the sample map. Needs `pip install osmium`.

usage: make_tables.py STREETS.csv     (the output of `roundsman streets` for the sample map)
"""

import csv
import itertools
import random
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import osmium

FOLDER = Path(__file__).parent
STREET_CLASSES = {"primary", "secondary", "tertiary", "unclassified", "residential"}
# The bounds of the sample's work: west, south, east and north. They keep clear of the map's edge,
# where streets lead off the map and never come back.
CORE = (24.9375, 60.1652, 24.9528, 60.1775)
# The least extent of a block to sweep, in degrees of longitude and of latitude.
SHORTEST_BLOCK_DEGREES = (0.0006, 0.0003)

Segment = dict[str, str]


def is_in_core(lon: float, lat: float) -> bool:
    return CORE[0] <= lon <= CORE[2] and CORE[1] <= lat <= CORE[3]


def points(segment: Segment) -> list[tuple[float, float]]:
    pairs = segment["geometry"].removeprefix("LINESTRING(").removesuffix(")").split(",")
    return [(float(pair.split()[0]), float(pair.split()[1])) for pair in pairs]


def write(name: str, header: str, rows: Iterable[Sequence[object]]) -> None:
    with open(FOLDER / name, "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["id", *header.split(",")])
        writer.writerows([f"{number:04}", *row] for number, row in enumerate(rows, 1))


def refuse(ways: list[list[Segment]], chance: random.Random) -> Iterable[Sequence[object]]:
    for way in ways:
        metres = sum(float(segment["length_m"]) for segment in way)
        weight = max(1, round(metres * chance.uniform(1.0, 3.0)))
        today = "West" if points(way[0])[0][0] < 24.9465 else "East"
        yield way[0]["osm_way"], way[0]["street"], weight, today


def week(rows: Iterable[Sequence[object]]) -> Iterable[Sequence[object]]:
    """Yields the refuse rows for a week: one street has a fixed day, and two get two visits."""
    for way, street, weight, _ in rows:
        visits = 2 if street in ("Pohjoisesplanadi", "Eteläesplanadi") else 1
        yield way, street, weight, "Wed" if street == "Mikonkatu" else "", visits


def sweeping(ways: list[list[Segment]]) -> Iterable[Sequence[object]]:
    """Yields one row for each kerb of each block between two cross streets."""
    crossings: dict[str, dict[str, tuple[float, float]]] = {}
    for segment in itertools.chain(*ways):
        for cross, at in (
            (segment["from"], points(segment)[0]),
            (segment["to"], points(segment)[-1]),
        ):
            if cross:
                crossings.setdefault(segment["street"], {})[cross.split(" / ")[0]] = at
    for street, places in sorted(crossings.items()):
        lons, lats = zip(*places.values(), strict=True)
        axis = 0 if max(lons) - min(lons) > 2 * (max(lats) - min(lats)) else 1
        in_order = sorted((at[axis], cross) for cross, at in places.items())
        for (start, first), (end, second) in itertools.pairwise(in_order):
            if end - start > SHORTEST_BLOCK_DEGREES[axis]:
                yield street, first, second, "odd", "08:00", "10:00"
                yield street, first, second, "even", "10:00", "12:00"


def mail(chance: random.Random) -> Iterable[Sequence[object]]:
    seen = set()
    for node in osmium.FileProcessor(FOLDER / "helsinki.osm.pbf", osmium.osm.NODE):
        address = (node.tags.get("addr:street"), node.tags.get("addr:housenumber"))
        is_new = all(address) and address not in seen
        if is_new and isinstance(node, osmium.osm.Node) and is_in_core(node.lon, node.lat):
            seen.add(address)
            yield *address, node.lon, node.lat, chance.randint(1, 20)


def main() -> None:
    with open(sys.argv[1], encoding="utf-8-sig") as file:
        segments = [row for row in csv.DictReader(file) if row["highway"] in STREET_CLASSES]
    grouped = [list(way) for _, way in itertools.groupby(segments, lambda row: row["osm_way"])]
    ways = [
        way
        for way in grouped
        if way[0]["street"] and all(is_in_core(*at) for part in way for at in points(part))
    ]
    chance = random.Random(1)
    loads = list(refuse(ways, chance))
    write("refuse.csv", "osm_way,street,weight_kg,current_route", loads)
    write("week.csv", "osm_way,street,weight_kg,day,visits", week(loads))
    write("sweeping.csv", "street,from,to,side,earliest,latest", sweeping(ways))
    write("mail.csv", "street,number,lon,lat,letters", mail(chance))


if __name__ == "__main__":
    main()
