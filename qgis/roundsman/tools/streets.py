"""The tool that makes a layer of the streets that can be served."""

from __future__ import annotations

import tempfile
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFields,
    QgsProcessing,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterFeatureSink,
    QgsProcessingUtils,
    QgsVectorLayer,
    QgsWkbTypes,
)

from .. import fields
from ..form import Answers
from ..snapshots import WGS84, Json
from .tool import Tool


class Streets(Tool):
    NAME = "streets"
    TITLE = "Make a street table"
    ABOUT = (
        "Makes a layer with a line for each piece of street that can be served. Fill in its "
        "demand column, and plan with it. A row that is left blank is not served."
    )
    USUAL = (fields.OSM, fields.SERVICE, fields.AREA)
    ADVANCED = (fields.OVERRIDES, fields.SCENARIO)
    NEEDED_WITHOUT_SCENARIO = (("OSM",),)

    def add_outputs(self) -> None:
        lines = QgsProcessing.SourceType.TypeVectorLine
        self.addParameter(QgsProcessingParameterFeatureSink("OUTPUT", "Streets", lines))

    def work(self, answers: Answers, feedback: QgsProcessingFeedback) -> Json:
        scratch = Path(tempfile.mkdtemp(dir=QgsProcessingUtils.tempFolder()))
        table = scratch / "streets.csv"
        flags = self.field_flags(answers, scratch)
        self.run_program(["streets", *answers.scenario(), *flags, f"--out={table}"], feedback)
        return {"OUTPUT": self.copy(QgsVectorLayer(str(table), "streets", "ogr"), answers)}

    def copy(self, streets: QgsVectorLayer, answers: Answers) -> str:
        """Copies the streets to the output, less their WKT column, and returns its location."""
        columns = QgsFields()
        for column in streets.fields():
            if column.name() != "geometry":
                columns.append(column)
        line, wgs84 = QgsWkbTypes.Type.LineString, QgsCoordinateReferenceSystem(WGS84)
        sink, destination = self.parameterAsSink(
            answers.values, "OUTPUT", answers.context, columns, line, wgs84
        )
        if sink is None:
            raise QgsProcessingException(self.invalidSinkError(answers.values, "OUTPUT"))
        for street in streets.getFeatures():
            copy = QgsFeature(columns)
            copy.setGeometry(street.geometry())
            copy.setAttributes([street[name] for name in columns.names()])
            if not sink.addFeature(copy):
                raise QgsProcessingException(self.writeFeatureError(sink, answers.values, "OUTPUT"))
        return str(destination)
