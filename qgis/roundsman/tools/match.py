"""The tool that finds each row on the map, without planning."""

from __future__ import annotations

from .. import fields
from .folder_tool import FolderTool


class Match(FolderTool):
    NAME = COMMAND = "match"
    TITLE = "Check where rows land"
    GROUP = "Rows"
    ABOUT = (
        "Finds each row on the map, without planning. Green rows are clear, amber rows have a "
        "note, and red ones were not found. The table All rows gives each one's reason."
    )
    USUAL = (fields.OSM, fields.DEMANDS, fields.DEMAND_COLUMN, fields.SERVICE, fields.SCENARIO)
    ADVANCED = (fields.AREA, fields.OVERRIDES, *fields.TABLE, fields.LOAD)
    NEEDED_WITHOUT_SCENARIO = (("OSM",), ("DEMANDS",))
