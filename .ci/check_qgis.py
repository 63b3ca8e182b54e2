"""Opens a plan folder in real QGIS, and checks that every layer is valid and styled.

usage: check_qgis.py FOLDER PROJECT_NAME
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from osgeo import ogr
from qgis.core import (
    QgsApplication,
    QgsDistanceArea,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize

# The field types that GDAL must report. It infers the type of `rows` from the first leg: StringList
# if that leg serves rows, and otherwise String(JSON). "String" matches both.
FIELD_TYPES = {
    "routes.geojson": ["vehicle: Integer", "length_m: Real", "load: Real", "rows: String"],
    "demands.csv": ["row: Integer", "id: String", "length_m: Real"],
}


def drawn_colours(layer: QgsVectorLayer) -> set[str]:
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setOutputSize(QSize(500, 500))
    settings.setExtent(layer.extent().buffered(1e-3))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    return {image.pixelColor(x, y).name() for x in range(500) for y in range(500)}


def check_layer(layer: QgsVectorLayer) -> None:
    assert layer.isValid() and layer.featureCount() > 0, layer.source()
    if layer.isSpatial():
        assert layer.crs().authid() == "EPSG:4326" and layer.labelsEnabled(), layer.source()
        assert len(drawn_colours(layer)) > 1, f"{layer.source()} draws nothing"
    if layer.name() == "Zones":
        assert all(zone.geometry().isGeosValid() for zone in layer.getFeatures())
    if layer.fields().indexOf("seq") >= 0:
        colours = [each.symbol().color().name() for each in layer.renderer().categories()]
        assert len(set(colours)) == len(layer.uniqueValues(layer.fields().indexOf("vehicle")))


def check_with_gdal(path: Path) -> None:
    result = subprocess.run(["ogrinfo", "-so", "-al", path], capture_output=True, check=True)
    assert not result.stderr, result.stderr
    for field in FIELD_TYPES.get(path.name, []):
        assert field in result.stdout.decode(), f"{path} lacks {field}"


def check_measuring(project: QgsProject, layer: QgsVectorLayer) -> None:
    """Checks the legs' stated lengths against what QGIS's measuring tool and `$length` give."""
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(layer.crs(), project.transformContext())
    ruler.setEllipsoid(project.ellipsoid())
    measured = sum(ruler.measureLength(leg.geometry()) for leg in layer.getFeatures())
    stated = sum(leg["length_m"] for leg in layer.getFeatures())
    assert abs(measured / stated - 1) < 0.01, f"{measured} m by QGIS, {stated} m in the file"


def check_indexes(package: ogr.DataSource) -> None:
    """Each layer's spatial index and feature count must agree with a scan of its features."""

    def answer(query: str) -> object:
        result = package.ExecuteSQL(query)
        value = result.GetNextFeature().GetField(0)
        package.ReleaseResultSet(result)
        return value

    for layer in [each for each in package if each.GetGeometryColumn()]:
        name = layer.GetName()
        assert answer(f"SELECT HasSpatialIndex('{name}', 'geom')") == 1, name
        assert answer(f"SELECT rtreecheck('rtree_{name}_geom')") == "ok", name
        shapes = {feature.GetFID(): feature.GetGeometryRef().Clone() for feature in layer}
        counted = f"SELECT feature_count FROM gpkg_ogr_contents WHERE table_name = '{name}'"
        assert answer(counted) == answer(f"SELECT count(*) FROM rtree_{name}_geom") == len(shapes)
        for shape in [*list(shapes.values())[:: len(shapes) // 10 + 1], shapes[max(shapes)]]:
            area = shape.Centroid().Buffer(1e-3)
            layer.SetSpatialFilter(area)
            expected = {fid for fid, other in shapes.items() if other.Intersects(area)}
            assert {feature.GetFID() for feature in layer} == expected, name
        layer.SetSpatialFilter(None)


def check_editing(path: Path) -> None:
    """The triggers must keep the indexes and the counts right in a copy that is edited."""
    with tempfile.TemporaryDirectory() as folder:
        package = ogr.Open(str(shutil.copy(path, folder)), update=True)
        check_indexes(package)
        for name in [each.GetName() for each in package if each.GetGeometryColumn()]:
            last = f"(SELECT max(fid) FROM {name})"
            for edit in [
                f"INSERT INTO {name} (geom) SELECT geom FROM {name} LIMIT 2",
                f"UPDATE {name} SET geom = (SELECT geom FROM {name} WHERE fid = {last} / 2)"
                f" WHERE fid = {last}",
                f"UPDATE {name} SET fid = fid + 100 WHERE fid = {last}",
                f"DELETE FROM {name} WHERE fid = 1",
            ]:
                package.ExecuteSQL(edit)
        check_indexes(package)
        del package


def layers_in_package(path: Path) -> list[QgsVectorLayer]:
    """Validates a GeoPackage with GDAL, and returns its layer for each of the folder's styles.

    The styles of single vehicles have no table, and are left out.
    """
    checker = [sys.executable, "-m", "osgeo_utils.samples.validate_gpkg"]
    subprocess.run([*checker, "--extra", "--warning-as-error", path], check=True)
    check_with_gdal(path)
    check_editing(path)
    layers = []
    for style in path.parent.glob("*.qml"):
        if not style.stem.startswith("vehicle-"):
            table = style.stem.replace("-", "_")
            layers.append(QgsVectorLayer(f"{path}|layername={table}", table, "ogr"))
    return layers


def main(folder: Path, name: str) -> None:
    project = QgsProject.instance()
    assert project.read(str(folder / name)) and project.crs().authid() == "EPSG:3857"
    layers = list(project.mapLayers().values())
    assert len(layers) >= 3 and all(layer.isValid() for layer in layers)
    alone = [QgsVectorLayer(str(path), path.stem, "ogr") for path in folder.glob("*.geojson")]
    packed = layers_in_package((folder / name).with_suffix(".gpkg"))
    for layer in layers + alone + packed:
        if isinstance(layer, QgsVectorLayer):
            check_layer(layer)
            if layer.fields().indexOf("seq") >= 0:
                check_measuring(project, layer)
    for path in [*folder.glob("*.geojson"), *folder.glob("*.gpx"), folder / "demands.csv"]:
        check_with_gdal(path)
    print(f"{name}: {len(layers)} layers, {len(alone)} alone, {len(packed)} packed", flush=True)


if __name__ == "__main__":
    ogr.UseExceptions()
    application = QgsApplication([], False)
    application.initQgis()
    main(Path(sys.argv[1]), sys.argv[2])
    os._exit(0)  # QGIS can crash while shutting down.
