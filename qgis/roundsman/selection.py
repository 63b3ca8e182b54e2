"""Turns selected features into the lines of an edits file."""

from __future__ import annotations

import json
from collections import defaultdict
from dataclasses import dataclass

from qgis.core import QgsGeometry, QgsPointXY, QgsProcessingException

from .plan_folder import PlanFolder
from .snapshots import Feature, Json, as_geojson


@dataclass(frozen=True)
class Move:
    """The vehicle and the day to which the selected streets are given."""

    # Either field may be empty. A day is spelt like the name of its folder.
    vehicle: str
    day: str

    def edits(self, selected: list[Feature], plan: PlanFolder) -> list[Json]:
        """Returns the edits for the selected features, as GeoJSON features.

        An edit holds a row's geometry as well as its id, so it survives a renumbered table.
        """
        rows, edits = matched_rows(plan), []
        for fields, geometry in selected:
            if geometry.isNull():
                raise QgsProcessingException(
                    "A selected feature has no geometry. Select in the plan's layer Routes."
                )
            ids = row_ids(fields)
            if ids is None:
                edits.append(as_geojson(self.fields(self.day), geometry))
            for row in (nearest(rows[row_id], geometry) for row_id in ids or [] if row_id in rows):
                days = self.days_of(row["properties"], fields.get("day", ""))
                named = {**self.fields(days), "id": row["properties"]["row_id"]}
                edits.append({"type": "Feature", "properties": named, "geometry": row["geometry"]})
        # Several selected legs may serve the same row, so drop duplicate edits.
        return list({json.dumps(edit): edit for edit in edits}.values())

    def fields(self, days: str) -> Json:
        fields = {"action": "give", "vehicle": self.vehicle, "day": days}
        return {name: value for name, value in fields.items() if value}

    def days_of(self, row: Json, selected_day: str) -> str:
        """Returns the row's weekdays after the move, in which only the selected visit moves.

        No week is named: the program keeps each visit in its weeks.
        """
        weekdays = {weekday(day) for day in row.get("days", "").split()}
        if not self.day or len(weekdays) < 2:
            return self.day
        if not selected_day:
            raise QgsProcessingException(
                f"Row {row['row_id']} has several visits ({row['days']}). "
                "Select the one to move in the layer Routes of its day."
            )
        staying = weekdays - {weekday(selected_day)}
        if self.day in staying:
            raise QgsProcessingException(
                f"Row {row['row_id']} has another visit on that day ({row['days']}). "
                "Choose another day, or leave that row out."
            )
        return ",".join(sorted(staying | {self.day}))


def weekday(day: str) -> str:
    """Returns a day without its week number: `tue` for `2-tue`."""
    return day.rpartition("-")[2]


def row_ids(fields: Json) -> list[str] | None:
    """Returns the ids of the rows that a feature of a plan stands for.

    Returns None for a feature that is not from a plan. Such a feature selects by its geometry.
    """
    if {"rows", "action", "seq"} <= fields.keys():
        served = fields["rows"] or []
        return list(json.loads(served) if isinstance(served, str) else served)
    if {"row", "row_id"} <= fields.keys():
        return [fields["row_id"]]
    return None


def matched_rows(plan: PlanFolder) -> dict[str, list[Json]]:
    """Returns the plan's matched rows by id. Each id has a list, since a table may repeat ids."""
    rows = defaultdict(list)
    for name in ("matched-lines.geojson", "matched-points.geojson"):
        for row in plan.read(name).get("features", []):
            rows[row["properties"]["row_id"]].append(row)
    return rows


def nearest(rows: list[Json], geometry: QgsGeometry) -> Json:
    def distance(row: Json) -> float:
        shape = row["geometry"]
        parts = [shape["coordinates"]] if shape["type"] == "MultiPoint" else shape["coordinates"]
        points = [[QgsPointXY(*point) for point in part] for part in parts]
        if shape["type"] == "MultiPoint":
            return float(QgsGeometry.fromMultiPointXY(points[0]).distance(geometry))
        return float(QgsGeometry.fromMultiPolylineXY(points).distance(geometry.pointOnSurface()))

    return rows[0] if len(rows) == 1 else min(rows, key=distance)
