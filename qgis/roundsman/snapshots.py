"""Writes snapshots: files for the program that hold a layer as QGIS has it, with unsaved edits."""

from __future__ import annotations

import hashlib
import json
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, Qt, QTime

Json = dict[str, Any]
Feature = tuple[Json, QgsGeometry]
WGS84 = "EPSG:4326"
DECIMALS = 9
LONGEST_NAME = 40


def is_spatial(source: QgsProcessingFeatureSource) -> bool:
    return bool(source.wkbType() != QgsWkbTypes.Type.NoGeometry)


def features_in_degrees(
    source: QgsProcessingFeatureSource, context: QgsProcessingContext
) -> Iterator[Feature]:
    """Yields each feature's attributes and its geometry in WGS 84.

    Geometries that QGIS finds invalid are included, and left for the program to judge.
    """
    to_degrees = QgsCoordinateTransform(
        source.sourceCrs(), QgsCoordinateReferenceSystem(WGS84), context.transformContext()
    )
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    names = source.fields().names()
    for feature in source.getFeatures(QgsFeatureRequest(), unchecked):
        fields = dict(zip(names, map(plain, feature.attributes())))
        yield fields, in_degrees(feature, to_degrees, source.sourceName())


def in_degrees(feature: QgsFeature, to_degrees: QgsCoordinateTransform, layer: str) -> QgsGeometry:
    if feature.geometry().isEmpty():
        return QgsGeometry()
    geometry = QgsGeometry(feature.geometry().constGet().segmentize())
    geometry.get().dropZValue()
    geometry.get().dropMValue()
    try:
        geometry.transform(to_degrees)
    except QgsCsException:
        geometry = QgsGeometry()
    box = geometry.boundingBox()
    reach = max(map(abs, [box.xMinimum(), box.xMaximum(), box.yMinimum(), box.yMaximum()]))
    if not to_degrees.isValid() and reach > 180:
        raise QgsProcessingException(
            f"The layer {layer} has no coordinate system. Set it in the layer's properties."
        )
    if geometry.isNull() or not math.isfinite(reach):
        raise QgsProcessingException(
            f"Feature {feature.id()} of the layer {layer} lies outside its coordinate system. "
            "Move it, or correct the system in the layer's properties."
        )
    return geometry


def plain(value: object) -> object:
    """Converts an attribute's value to one that JSON can hold."""
    if value is None or value == NULL or isinstance(value, QByteArray):
        return None
    if isinstance(value, (QDate, QTime, QDateTime)):
        return value.toString(Qt.DateFormat.ISODate)
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


def as_geojson(fields: Json, geometry: QgsGeometry) -> Json:
    shape = None if geometry.isNull() else json.loads(geometry.asJson(DECIMALS))
    return {"type": "Feature", "properties": fields, "geometry": shape}


def save_layer(
    source: QgsProcessingFeatureSource, context: QgsProcessingContext, folder: Path
) -> Path:
    features = features_in_degrees(source, context)
    if is_spatial(source):
        return save_features([as_geojson(*each) for each in features], source.sourceName(), folder)
    return save(json_list([fields for fields, _ in features]), source.sourceName(), "json", folder)


def save_features(features: list[Json], name: str, folder: Path) -> Path:
    text = '{"type": "FeatureCollection", "features": ' + json_list(features) + "}"
    return save(text, name, "geojson", folder)


def json_list(items: list[Json]) -> str:
    """Writes a JSON list in ASCII, so that a scenario's `encoding` setting cannot garble it."""
    lines = (json.dumps(item, default=str) for item in items)
    return "[\n" + ",\n".join(lines) + "\n]"


def save(text: str, name: str, extension: str, folder: Path) -> Path:
    """Saves `text` in `folder`, and returns the path.

    The name includes a hash of the content, so no file that an earlier plan needs is replaced.
    """
    contents = text.encode()
    stem = re.sub(r"\W+", "-", name).strip("-")[:LONGEST_NAME] or "layer"
    path = folder / f"{stem}-{hashlib.sha256(contents).hexdigest()[:8]}.{extension}"
    if not (path.is_file() and path.read_bytes() == contents):
        folder.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents)
    return path
