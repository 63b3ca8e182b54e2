"""The tool that plans a day or a week."""

from __future__ import annotations

from .. import fields
from ..form import Choice, Switch
from .folder_tool import PlanningTool


class Plan(PlanningTool):
    NAME = "plan"
    TITLE = "Plan a day or a week"
    ABOUT = (
        "Plans legal routes that serve the demands. It needs a map, the demands and a depot. "
        "Cancel keeps the best plan so far."
    )
    USUAL = (
        fields.OSM,
        fields.DEMANDS,
        fields.DEMAND_COLUMN,
        fields.SERVICE,
        *fields.FLEET,
        fields.SCENARIO,
    )
    ADVANCED = (
        *fields.SITES,
        *fields.EFFORT,
        *fields.PACE,
        Choice(
            "STYLE",
            "Style",
            "Blank: crew, with an area for each vehicle and streets served whole.",
            "--style",
            ("crew", "shortest"),
        ),
        Switch("BALANCE", "Even out the working days", "With the whole fleet.", "--balance"),
        Switch("FROM_CURRENT", "Start from today's routes", "And change little.", "--from-current"),
        Switch("ALL_STREETS", "Serve every street", "In place of demands.", "--all-streets"),
        fields.AREA,
        fields.OVERRIDES,
        fields.EDITS,
        *fields.TABLE,
        fields.LOAD,
    )
    NEEDED_WITHOUT_SCENARIO = (
        ("OSM",),
        ("DEMANDS", "ALL_STREETS"),
        ("DEPOT", "DEPOT_ADDRESS", "DEPOTS"),
    )
