"""Installs the plugin's zip, runs each of its tools through qgis_process, and checks the results.

usage: check_plugin.py PLUGIN_ZIP SCRATCH_FOLDER, with roundsman on the PATH
"""

import csv
import json
import os
import shutil
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from pathlib import Path
from typing import Any

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
OSM = SAMPLES / "helsinki.osm.pbf"
DEPOT = "24.950875,60.169916"
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
EFFORT = {"ITERATIONS": 2000}
# Prefer the binary: Debian's wrapper for QGIS 3.22 adds an option that only the desktop knows.
QGIS_PROCESS = shutil.which("qgis_process.bin") or "/usr/bin/qgis_process"
Json = dict[str, Any]


def process(tool: str, values: Json) -> subprocess.CompletedProcess[str]:
    arguments = [f"--{name}={value}" for name, value in values.items()]
    command = [QGIS_PROCESS, "run", f"roundsman:{tool}", "--json", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


def run(tool: str, **values: object) -> Json:
    done = process(tool, values)
    assert done.returncode == 0, f"{tool}: {done.stdout}{done.stderr}"
    print(f"roundsman:{tool} ran", flush=True)
    return dict(json.loads(done.stdout)["results"])


def assert_refused(words: str, tool: str, **values: object) -> None:
    done = process(tool, values)
    said = done.stdout + done.stderr
    assert done.returncode != 0 and words in said and "Traceback" not in said, said


def table(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def summary(folder: Path) -> Json:
    return dict(json.loads((folder / "summary.json").read_text("utf-8")))


def by_id(folder: Path, column: str) -> dict[str, str]:
    return {row["id"]: row[column] for row in table(folder / "demands.csv")}


def convert(source: Path, to: Path, *options: str) -> Path:
    subprocess.run(["ogr2ogr", to, source, *options], check=True)
    return to


def check_plan_and_match(desk: Path) -> None:
    """Plans with only the required fields, and compares `match` with a run of the program."""
    least = run(
        "plan", OSM=OSM, DEMANDS=SAMPLES / "sweeping.csv", DEPOT=DEPOT, OUTPUT=desk / "least"
    )
    assert least["VEHICLES_USED"] >= 1 and summary(desk / "least")["rows"]["served"] > 140
    assert Path(least["GEOPACKAGE"]).is_file() and Path(least["REPORT"]).is_file()

    run("match", OSM=OSM, DEMANDS=SAMPLES / "sweeping.csv", OUTPUT=desk / "match")
    flags = ["--osm", str(OSM), "--demands", str(SAMPLES / "sweeping.csv"), "--quiet"]
    subprocess.run(["roundsman", "match", *flags, "--out", desk / "direct"], check=True)
    assert table(desk / "match/demands.csv") == table(desk / "direct/demands.csv")


def check_projected_layer(desk: Path) -> None:
    """Plans from a layer and a depot in the Finnish grid, with a meaningless demand header."""
    columns = "SELECT id, CAST(letters AS integer) AS qq FROM mail"
    points = ["-oo", "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat", "-sql", columns]
    systems = ["-s_srs", "EPSG:4326", "-t_srs", "EPSG:3067"]
    layer = convert(SAMPLES / "mail.csv", desk / "kirjeet ä.gpkg", *points, *systems)
    out, depot = desk / "mail", "386302,6672106 [EPSG:3067]"
    values = {"DEMAND_COLUMN": "qq", "SERVICE": 2, "TIP_ADDRESS": "Kaivokatu 1", **EFFORT}
    run("plan", OSM=OSM, DEMANDS=layer, DEPOT=depot, CAPACITY=2000, OUTPUT=out, **values)

    rows = {row["id"]: row for row in table(SAMPLES / "mail.csv")}
    landed = json.loads((out / "matched-points.geojson").read_text("utf-8"))["features"]
    assert len(landed) > 0.95 * len(rows)
    for feature in landed:
        row = rows[feature["properties"]["row_id"]]
        ((lon, lat),) = feature["geometry"]["coordinates"]
        assert abs(lon - float(row["lon"])) + abs(lat - float(row["lat"])) < 1e-6
        assert feature["properties"]["demand"] == float(row["letters"])
    settings = summary(out)["settings"]
    assert abs(settings["depot"][0] - 24.9509) + abs(settings["depot"][1] - 60.1699) < 1e-3
    assert settings["service"] == "mail" and settings["tip"][0]["name"] == "Kaivokatu 1"

    again = ["roundsman", "plan", str(out / "qgis-inputs/scenario.toml"), "--quiet"]
    subprocess.run([*again, "--out", desk / "again"], check=True)
    assert (desk / "again/routes.geojson").read_bytes() == (out / "routes.geojson").read_bytes()


def check_revising(desk: Path) -> None:
    plan, revised = desk / "plan", desk / "revised"
    run("plan", SCENARIO=SAMPLES / "refuse.toml", OUTPUT=plan, **EFFORT)
    fewer = convert(SAMPLES / "refuse.csv", desk / "fewer.gpkg", "-where", "id != '0002'")
    run("revise", PREVIOUS=plan, DEMANDS=fewer, OUTPUT=revised)
    assert [(row["change"], row["id"]) for row in table(revised / "changes.csv")] == [
        ("dropped", "0002")
    ]

    # Make two moves. The first must survive the second.
    moved = [row for row in table(revised / "demands.csv") if row["vehicle"] == "1"][:2]
    for row in moved:
        legs = f"{revised}/plan.gpkg|layername=routes|subset=rows LIKE '%{row['id']}%'"
        results = run("give", STREETS=legs, VEHICLE=2)
    assert [by_id(revised, "vehicle")[row["id"]] for row in moved] == ["2", "2"]
    assert abs(results["HOURS"] - summary(revised)["time_s"] / 3600) < 0.01
    assert "iterations" not in summary(revised)["settings"], (
        "the first plan's effort is not carried"
    )

    # A layer of edits replaces the one before it, and leaves the moves alone.
    for street in ("Mikonkatu", "Unioninkatu"):
        (desk / "mine.csv").write_text(f"action,street\nfirst,{street}\n")
        run("revise", PREVIOUS=revised, EDITS=desk / "mine.csv", **EFFORT)
    in_force = [Path(path).name.split("-")[0] for path in summary(revised)["settings"]["edits"]]
    assert in_force == ["moved", "moved", "mine"]

    # The moves also survive copying the folder, deleting the earlier plan, and a new scenario file.
    archived = Path(shutil.copytree(revised, desk / "archive/revised"))
    run("revise", PREVIOUS=archived, OUTPUT=desk / "next", **EFFORT)
    shutil.rmtree(archived)
    run("revise", PREVIOUS=desk / "next", SCENARIO=SAMPLES / "refuse.toml", **EFFORT)
    assert len(summary(desk / "next")["settings"]["edits"]) == len(moved)
    everything = f"{revised}/plan.gpkg|layername=routes"
    assert_refused("Select some streets", "give", STREETS=everything, VEHICLE=1)
    assert_refused("Give its number", "give", STREETS=legs, VEHICLE="Truck 1")

    out = desk / "compare"
    run("compare", PLAN_1=plan, PLAN_2=revised, COST_PER_HOUR=100, OUTPUT=out)
    lines = table(out / "compare.csv")
    assert len(lines) == 2 and (out / "compare.html").is_file()
    assert abs(float(lines[1]["cost"]) - summary(revised)["time_s"] / 36) < 1

    # After a run from a terminal, the plan's settings differ from those that the plugin saved.
    direct = ["roundsman", "plan", str(SAMPLES / "refuse.toml"), "--iterations=100", "--quiet"]
    subprocess.run([*direct, "--capacity=4000", "--out", plan], check=True)
    assert_refused("outside QGIS", "revise", PREVIOUS=plan)


def check_week(desk: Path) -> None:
    week = desk / "week"
    run("plan", SCENARIO=SAMPLES / "week.toml", OUTPUT=week, **EFFORT)
    days = by_id(week, "days")
    twice = next(row for row in days if " " in days[row])
    first, second = days[twice].split()
    moved = [next(row for row in days if days[row] == first), twice]
    serving = " OR ".join(f"rows LIKE '%{row}%'" for row in moved)
    legs = f"{week}/plan.gpkg|layername=routes|subset=day = '{first}' AND ({serving})"
    assert_refused("another visit on that day", "give", STREETS=legs, DAY=WEEKDAYS.index(second))
    run("give", STREETS=legs, DAY=WEEKDAYS.index("wed"))
    assert [by_id(week, "days")[row] for row in moved] == ["wed", f"wed {second}"]

    legs = f"{week}/wed/plan.gpkg|layername=routes|subset=rows LIKE '%{twice}%'"
    run("give", STREETS=legs, DAY=WEEKDAYS.index(first))
    assert by_id(week, "days")[twice] == days[twice]


def check_streets(desk: Path) -> None:
    run("streets", OSM=OSM, OUTPUT=desk / "streets.gpkg")
    with closing(sqlite3.connect(desk / "streets.gpkg")) as database:
        query = "SELECT count(geom), sum(length_m), count(demand) FROM streets"
        count, metres, filled = database.execute(query).fetchone()
    flags = ["--osm", str(OSM), "--out", str(desk / "streets.csv"), "--quiet"]
    subprocess.run(["roundsman", "streets", *flags], check=True)
    direct = table(desk / "streets.csv")
    assert (count, filled) == (len(direct), 0)
    assert abs(metres - sum(float(row["length_m"]) for row in direct)) < 1


def check_other_layers(desk: Path) -> None:
    """Checks tips, overrides and areas under a scenario whose `encoding` and `crs` do not apply."""
    scenario = desk / "legacy.toml"
    scenario.write_text(f"osm = '{OSM}'\nencoding = 'windows-1252'\ncrs = 'EPSG:3879'")
    (desk / "street.csv").write_text("street,kg\nYrjönkatu,5\n", "utf-8")
    (desk / "tips.csv").write_text('WKT,name\n"MULTIPOINT (24.9497 60.1765, 24.941 60.168)",Box')
    (desk / "area.csv").write_text(
        'WKT,n\n"POLYGON ((24.94 60.16,24.95 60.16,24.95 60.17,24.94 60.16))",1'
    )
    (desk / "closures.csv").write_text("action,osm_id\n")
    out = desk / "other"
    job = {"SCENARIO": scenario, "DEPOT": DEPOT, "OUTPUT": out, **EFFORT}
    run(
        "plan",
        DEMANDS=desk / "street.csv",
        TIPS=desk / "tips.csv",
        OVERRIDES=desk / "closures.csv",
        **job,
    )
    assert by_id(out, "street") == {"1": "Yrjönkatu"} and len(summary(out)["settings"]["tip"]) == 2
    run("plan", ALL_STREETS="true", AREA=desk / "area.csv", **job)
    assert 0 < summary(out)["service_m"] < 5000
    assert_refused("has no features", "plan", DEMANDS=desk / "closures.csv", **job)
    assert_refused("cannot be `soon`", "plan", ALL_STREETS="true", SHIFT="soon", **job)


def check_refusals(desk: Path, program: Path) -> None:
    job = {"OSM": OSM, "DEMANDS": SAMPLES / "refuse.csv", "OUTPUT": desk / "refused"}
    assert_refused("Depot", "plan", **job)
    assert_refused("lies off the map", "plan", DEPOT="10,50", **job)

    program.unlink()
    assert_refused("was not found", "match", **job)
    program.write_text("#!/bin/sh\necho roundsman 0.1.0")
    program.chmod(0o755)
    assert_refused("is version 0.1.0", "match", **job)


def main(plugin: Path, scratch: Path) -> None:
    desk = scratch / "työ pöytä"
    desk.mkdir(parents=True)
    zipfile.ZipFile(plugin).extractall(scratch / "plugins")
    # Keep the PATH minimal, because QGIS would take any other Python on it for its own.
    program = scratch / "bin/roundsman"
    program.parent.mkdir()
    program.symlink_to(shutil.which("roundsman") or "")
    os.environ.update(
        PATH=f"{program.parent}:/usr/bin",
        HOME=str(scratch),
        QGIS_PLUGINPATH=str(scratch / "plugins"),
        QT_QPA_PLATFORM="offscreen",
    )
    subprocess.run(
        [QGIS_PROCESS, "plugins", "enable", "roundsman"], check=True, capture_output=True
    )
    check_plan_and_match(desk)
    check_projected_layer(desk)
    check_revising(desk)
    check_week(desk)
    check_streets(desk)
    check_other_layers(desk)
    check_refusals(desk, program)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]).resolve())
