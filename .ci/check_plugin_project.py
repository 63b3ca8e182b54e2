"""Runs the plugin on an open project, and checks unsaved layers, the result group and Cancel.

usage: check_plugin_project.py PLUGINS_FOLDER SCRATCH_FOLDER, with roundsman on the PATH
"""

import os
import sys
from pathlib import Path
from typing import Any

from check_plugin import DEPOT, OSM, SAMPLES, by_id, table
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop, QTime

JOB = {"OSM": str(OSM), "DEPOT": DEPOT, "ITERATIONS": 500}
# The percentage on the progress bar at which the search begins.
IN_THE_SEARCH = 20


def run(tool: str, feedback: QgsProcessingFeedback | None = None, **values: object) -> None:
    """Runs a tool as a background task, as its dialog does, and waits for it."""
    context, loop = QgsProcessingContext(), QEventLoop()
    context.setProject(QgsProject.instance())
    feedback = feedback or QgsProcessingFeedback()
    algorithm = QgsApplication.processingRegistry().algorithmById(f"roundsman:{tool}")
    task = QgsProcessingAlgRunnerTask(algorithm, values, context, feedback)
    results: dict[str, Any] = {}
    task.executed.connect(lambda _, found: (results.update(found), loop.quit()))
    QgsApplication.taskManager().addTask(task)
    loop.exec()
    assert "OUTPUT" in results, feedback.textLog()


def shown(name: str) -> QgsVectorLayer:
    (layer,) = QgsProject.instance().mapLayersByName(name)
    return layer


def names_in(group_name: str) -> list[str]:
    (group,) = QgsProject.instance().layerTreeRoot().findGroups()
    assert group.name() == group_name
    assert all(node.layer().isValid() for node in group.findLayers())
    return [node.name() for node in group.children()]


def open_files(folder: Path) -> list[Path]:
    links = (link.resolve() for link in Path("/proc/self/fd").iterdir())
    return [path for path in links if folder in path.parents]


def bins() -> QgsVectorLayer:
    fields = "field=id:string&field=kg:double&field=latest:time"
    layer = QgsVectorLayer(f"Point?crs=EPSG:4326&{fields}", "bins", "memory")
    for row in table(SAMPLES / "mail.csv")[:6]:
        feature = QgsFeature(layer.fields())
        feature.setAttributes([row["id"], 1.25, QTime(15, 30)])
        point = QgsPointXY(float(row["lon"]), float(row["lat"]))
        feature.setGeometry(QgsGeometry.fromPointXY(point))
        layer.dataProvider().addFeature(feature)
    return QgsProject.instance().addMapLayer(layer)


def check_layer_as_it_stands(folder: Path) -> None:
    layer = bins()
    layer.setSubsetString("id != '0001'")
    layer.startEditing()
    layer.changeAttributeValue(2, 1, 40.0)
    layer.deleteFeature(3)
    run("plan", DEMANDS=layer, OUTPUT=str(folder), **JOB)
    assert by_id(folder, "demand") == {
        "0002": "40",
        "0004": "1.25",
        "0005": "1.25",
        "0006": "1.25",
    }
    assert {own["latest"] for own in shown("Matched points").getFeatures()} == {"15:30:00"}

    layer.selectByIds([2, 5])
    selection = QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True)
    run("plan", DEMANDS=selection, OUTPUT=str(folder), **JOB)
    assert sorted(by_id(folder, "id")) == ["0002", "0005"]


def check_refresh_and_cancel(folder: Path) -> None:
    routes, feedback = shown("Routes"), QgsProcessingFeedback()
    held_in_the_search: list[list[Path]] = []

    def cancel_in_the_search(progress: float) -> None:
        if progress >= IN_THE_SEARCH and not feedback.isCanceled():
            held_in_the_search.append(open_files(folder))
            feedback.cancel()

    assert open_files(folder)
    feedback.progressChanged.connect(cancel_in_the_search)
    run("plan", feedback, SCENARIO=str(SAMPLES / "refuse.toml"), TIME_LIMIT=600, OUTPUT=str(folder))
    assert held_in_the_search == [[]], "Windows could not replace them"
    assert "The best plan so far is kept" in feedback.textLog()
    expected = ["Depot and tips", "Not served", "Matched lines", "Routes", "All rows"]
    assert names_in("Plan: plan") == expected
    assert shown("Routes") is routes and routes.source().startswith(str(folder))
    vehicles = routes.uniqueValues(routes.fields().indexOf("vehicle"))
    assert len(routes.renderer().categories()) == len(vehicles) >= 2 and routes.labelsEnabled()

    street = "Mikonkatu"
    routes.selectByExpression(f"street = '{street}'")
    selection = QgsProcessingFeatureSourceDefinition(routes.id(), selectedFeaturesOnly=True)
    run("give", STREETS=selection, VEHICLE=str(len(vehicles) + 1), ITERATIONS=500)
    routes.selectByExpression(f"street = '{street}' AND action = 'service'")
    assert {leg["vehicle"] for leg in routes.selectedFeatures()} == {len(vehicles) + 1}
    assert names_in("Plan: plan") == [*expected[:-1], "Changes", "All rows"]
    assert not (folder / "kept").exists(), "to show a plan is not to edit it"


def check_week(folder: Path) -> None:
    for days, names in [("Mon-Wed", "Monday Tuesday Wednesday"), ("Tue,Fri", "Tuesday Friday")]:
        run("plan", SCENARIO=str(SAMPLES / "refuse.toml"), DAYS=days, OUTPUT=str(folder), **JOB)
        assert names_in("Plan: plan")[2:] == [*names.split(), "Zones", "All rows"]
        layers = QgsProject.instance().mapLayersByName("Routes")
        days_shown = {frozenset(leg["day"] for leg in own.getFeatures()) for own in layers}
        assert days_shown == {frozenset([name[:3].lower()]) for name in names.split()}


def main(plugins: Path, scratch: Path) -> None:
    sys.path += [str(plugins), QgsApplication.pkgDataPath() + "/python/plugins"]
    plugin = __import__("roundsman").classFactory(None)
    plugin.initProcessing()
    check_layer_as_it_stands(scratch / "plan")
    check_refresh_and_cancel(scratch / "plan")
    check_week(scratch / "plan")
    print("The plugin reads layers as they stand, and refreshes its group.", flush=True)


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    main(Path(sys.argv[1]), Path(sys.argv[2]).resolve())
    os._exit(0)  # QGIS can crash while shutting down.
