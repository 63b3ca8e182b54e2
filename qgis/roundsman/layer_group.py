"""Shows a folder's GeoPackage as one group of layers, or refreshes the group that shows it."""

from __future__ import annotations

import sqlite3
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import qgis.utils
from qgis.core import QgsLayerTreeGroup, QgsProcessingUtils, QgsProject, QgsVectorLayer

from .plan_folder import PlanFolder, file_of
from .stand_ins import point_at

# The custom properties by which a later run recognises the plugin's groups and layers.
GROUP_MARK = "roundsman/group"
DAY_MARK = "roundsman/day"
LAYER_MARK = "roundsman/layer"
# The tables that are shown as one layer for each day in the plan of a week.
DAILY_TABLES = ("unserved", "routes", "route_changes")
# The tables whose styles are reloaded after a run, because they list the vehicles or the days.
# Other layers keep any style that the user has given them.
RESTYLED_TABLES = ("routes", "zones")


@dataclass(frozen=True)
class Entry:
    """One layer to show: a table of the GeoPackage, or one day's rows of it."""

    table: str
    title: str
    # The day, spelt like the name of its folder. It is empty for a whole table.
    day: str = ""

    @property
    def key(self) -> str:
        return f"{self.day}/{self.table}"

    def source(self, package: Path) -> str:
        subset = f"|subset=day = '{self.day}'" if self.day else ""
        return f"{package}|layername={self.table}{subset}"


def entries_in(package: Path, days: list[str]) -> list[Entry]:
    """Returns the layers to show, in the order of the layer tree from the top down."""
    with closing(sqlite3.connect(package)) as database:
        listed = database.execute(
            "SELECT table_name, identifier FROM gpkg_contents "
            "WHERE table_name != 'layer_styles' ORDER BY rowid"
        ).fetchall()
        titles: dict[str, str] = dict(listed)
        daily = [table for table in DAILY_TABLES if days and table in titles]
        days_in = {
            table: {day for (day,) in database.execute(f"SELECT DISTINCT day FROM {table}")}
            for table in daily
        }
    entries = [Entry(table, title) for table, title in titles.items() if table not in daily]
    of_days = [Entry(own, titles[own], day) for day in days for own in daily if day in days_in[own]]
    first_below = ("changes", "zones", "demands")
    place = next(at for at, entry in enumerate(entries) if entry.table in first_below)
    return entries[:place] + of_days + entries[place:]


def is_temporary(path: Path) -> bool:
    return Path(QgsProcessingUtils.tempFolder()).resolve() in path.resolve().parents


def plans_shown(project: QgsProject) -> set[PlanFolder]:
    marked = [layer for layer in project.mapLayers().values() if layer.customProperty(LAYER_MARK)]
    return {plan for plan in map(PlanFolder.of_layer, marked) if plan is not None}


def show(project: QgsProject, package: Path, title: str) -> None:
    """Adds the package's layers to the project, and reuses those that an earlier run added."""
    folder = PlanFolder(package.parent)
    days = {day["day"]: day["name"] for day in folder.summary().get("days", [])}
    group = group_for(project, package, title)
    nodes = [node for node in group.findLayers() if node.layer() is not None]
    earlier = {node.layer().customProperty(LAYER_MARK): node.layer() for node in nodes}
    is_new = not nodes
    # The index of the last node placed, by day ("" for the main group). A new layer goes below it.
    last_in: dict[str, int] = {}
    for entry in entries_in(package, list(days)):
        parent = group
        if entry.day:
            parent = day_group(group, entry.day, days[entry.day], last_in.get("", -1) + 1)
            last_in[""] = group.children().index(parent)
        layer = earlier.pop(entry.key, None)
        if layer is None:
            layer = QgsVectorLayer(entry.source(package), entry.title, "ogr")
            layer.setCustomProperty(LAYER_MARK, entry.key)
            project.addMapLayer(layer, False)
            node = parent.insertLayer(last_in.get(entry.day, -1) + 1, layer)
            is_hidden = folder.is_a_plan() and entry.table.startswith("matched")
            node.setItemVisibilityChecked(not is_hidden)
            node.setExpanded(entry.table in ("routes", "zones", "changes"))
        else:
            refresh(layer, entry, package)
        if (node := group.findLayer(layer)) in parent.children():
            last_in[entry.day] = parent.children().index(node)
    project.removeMapLayers([layer.id() for key, layer in earlier.items() if key])
    for day in group.findGroups():
        if day.customProperty(DAY_MARK) and not day.children():
            group.removeChildNode(day)
    if is_new:
        bring_into_view(group)


def refresh(layer: QgsVectorLayer, entry: Entry, package: Path) -> None:
    if file_of(layer) != package.resolve() or not layer.isValid():
        point_at(layer, entry.source(package))
    if entry.table in RESTYLED_TABLES:
        layer.loadDefaultStyle()
        layer.setCustomProperty(LAYER_MARK, entry.key)
    layer.triggerRepaint()


def group_for(project: QgsProject, package: Path, title: str) -> QgsLayerTreeGroup:
    """Finds or makes the group for a package. Results in temporary folders share one group."""

    def shows_it(group: QgsLayerTreeGroup) -> bool:
        layers = [node.layer() for node in group.findLayers() if node.layer() is not None]
        files = {file_of(layer) for layer in layers if layer.customProperty(LAYER_MARK)}
        folders = {file.parent for file in files if file is not None}
        if is_temporary(package) and group.customProperty(GROUP_MARK) == title:
            return all(map(is_temporary, folders))
        return package.parent.resolve() in folders

    root = project.layerTreeRoot()
    marked = [group for group in root.findGroups(True) if group.customProperty(GROUP_MARK)]
    group = next(filter(shows_it, marked), None)
    if group is None:
        group = root.insertGroup(0, title)
    if group.customProperty(GROUP_MARK) != title:
        group.setName(f"{title}: {'temporary' if is_temporary(package) else package.parent.name}")
        group.setCustomProperty(GROUP_MARK, title)
    return group


def day_group(group: QgsLayerTreeGroup, day: str, name: str, place: int) -> QgsLayerTreeGroup:
    """Finds or makes the subgroup for a day. Only the first day starts out visible."""
    days = [own for own in group.findGroups() if own.customProperty(DAY_MARK)]
    for own in days:
        if own.customProperty(DAY_MARK) == day:
            return own
    new = group.insertGroup(place, name)
    new.setCustomProperty(DAY_MARK, day)
    new.setItemVisibilityChecked(not days)
    new.setExpanded(not days)
    return new


def bring_into_view(group: QgsLayerTreeGroup) -> None:
    """Zooms the map to the matched rows if they are out of view."""
    if qgis.utils.iface is None:
        return
    canvas = qgis.utils.iface.mapCanvas()
    for layer in (node.layer() for node in group.findLayers()):
        if layer.customProperty(LAYER_MARK).startswith("/matched"):
            extent = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
            if not canvas.extent().intersects(extent):
                canvas.zoomToFeatureExtent(extent)
