"""The fields that several tools share.

A blank field passes no flag, so the scenario file or the program's default decides.
"""

from __future__ import annotations

from qgis.core import QgsProcessing

from .form import (
    Choice,
    Column,
    CoordinateSystem,
    Field,
    File,
    Layer,
    Number,
    Point,
    SiteLayer,
    Switch,
    WorkLayer,
)


def column(role: str, holds: str) -> Column:
    label, name = f"Column: {holds}", f"{role.upper()}_COLUMN"
    return Column(name, label, "Blank: guessed from the headings.", "--column", role)


OSM = File(
    "OSM",
    "Map",
    "An OpenStreetMap extract, with a margin round the work.",
    "--osm",
    "OpenStreetMap (*.pbf *.osm *.gz *.bz2);;All files (*.*)",
)
DEMANDS = WorkLayer(
    "DEMANDS", "Demands", "Streets, bins, addresses or zones, in any layer or table.", "--demands"
)
DEMAND_COLUMN = column("demand", "load")
SERVICE = Choice(
    "SERVICE",
    "Kind of round",
    "It sets the vehicle and its speeds. Blank: refuse.",
    "--service",
    ("refuse", "sweeping", "mail"),
)
DEPOT = Point("DEPOT", "Depot", "Press … and click on the map.", "--depot")
TIP = Point("TIP", "Tip", "Where to unload. Blank: at the depot.", "--tip")
CAPACITY = Number(
    "CAPACITY", "Capacity", "The load of one trip, in the unit of the demands.", "--capacity"
)
SHIFT = Field("SHIFT", "Shift", "The longest working day, such as 7h30m.", "--shift")
VEHICLES = Number(
    "VEHICLES", "Vehicles", "The most to use. Blank: as few as will do.", "--vehicles", True
)
DAYS = Field("DAYS", "Days", "Such as Mon-Fri, to plan a week. Blank: one day.", "--days")
SCENARIO = File(
    "SCENARIO",
    "Scenario file",
    "Settings to start from. What you fill in here overrides them.",
    kinds="Scenario (*.toml)",
)
AREA = WorkLayer(
    "AREA",
    "Area",
    "Only what lies inside these polygons.",
    "--area",
    QgsProcessing.SourceType.TypeVectorPolygon,
)
OVERRIDES = Layer(
    "OVERRIDES", "Overrides", "Closures, one-ways and limits that the map lacks.", "--overrides"
)
EDITS = Layer("EDITS", "Edits", "Rows or polygons with a vehicle, a day or an action.", "--edits")
LOAD = Switch("LOAD", "Show the results on the map", "In one group of layers.", default=True)

FLEET = (DEPOT, TIP, CAPACITY, SHIFT, VEHICLES, DAYS)
SITES = (
    Field("DEPOT_ADDRESS", "Depot by address", "Or by its name on the map.", "--depot"),
    Field("TIP_ADDRESS", "Tip by address", "Or by its name on the map.", "--tip"),
    SiteLayer("DEPOTS", "Depots from a layer", "Each feature is a depot.", "--depot"),
    SiteLayer(
        "TIPS",
        "Tips from a layer",
        "Each feature is a tip. The fields name and unload_time are used.",
        "--tip",
        details=("unload_time", "name"),
    ),
)
PACE = (
    Field("START", "Start", "The time of day to leave, such as 06:30.", "--start"),
    Number("WORKING_SPEED", "Working speed", "In km/h while serving.", "--working-speed"),
    Field("UNLOAD_TIME", "Time to unload", "Such as 15m.", "--unload-time"),
)
EFFORT = (
    Number(
        "TIME_LIMIT",
        "Seconds to search",
        "Blank: an effort that follows the size of the job.",
        "--time-limit",
    ),
    Number(
        "ITERATIONS", "Iterations", "A fixed effort, which can be repeated.", "--iterations", True
    ),
)
TABLE = (
    column("id", "id"),
    column("street", "street"),
    column("from", "from cross street"),
    column("to", "to cross street"),
    column("limits", "both cross streets"),
    column("address", "address"),
    column("house_number", "house number"),
    column("cross_street", "corner"),
    column("osm_way", "OSM way"),
    column("lon", "x or longitude"),
    column("lat", "y or latitude"),
    column("side", "side"),
    column("volume", "volume"),
    column("earliest", "earliest time"),
    column("latest", "latest time"),
    column("vehicle", "vehicle"),
    column("current_route", "today's route"),
    column("current_order", "today's order"),
    column("day", "day"),
    column("week", "week"),
    column("visits", "visits"),
    column("current_day", "today's day"),
    column("note", "note for the crew"),
    CoordinateSystem(
        "CRS", "Coordinate system of x and y", "For a table without geometry.", "--crs"
    ),
    Number(
        "SNAP_DISTANCE",
        "Snap distance",
        "How many metres a point may lie from its street. Blank: 60.",
        "--snap-distance",
    ),
)
