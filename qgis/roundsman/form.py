"""The kinds of field in a tool's dialog, and how each becomes flags of the program."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsPointXY,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
    QgsProcessingParameterPoint,
    QgsProcessingParameterString,
    QgsWkbTypes,
)

from . import snapshots

OUTPUT_LABEL = "Folder for the results"


@dataclass
class Answers:
    """The values that the user entered in a tool's dialog for one run."""

    tool: QgsProcessingAlgorithm
    values: dict[str, Any]
    context: QgsProcessingContext

    def has(self, name: str) -> bool:
        """Whether the field is filled in."""
        value = self.values.get(name)
        is_blank = isinstance(value, str) and not value.strip()
        return not (value is None or is_blank or NULL == value)

    def text(self, name: str) -> str:
        if not self.has(name):
            return ""
        return str(self.tool.parameterAsString(self.values, name, self.context)).strip()

    def choice(self, name: str) -> int:
        return int(self.tool.parameterAsEnum(self.values, name, self.context))

    def is_on(self, name: str) -> bool:
        is_offered = self.tool.parameterDefinition(name) is not None
        return is_offered and bool(self.tool.parameterAsBoolean(self.values, name, self.context))

    def path(self, name: str) -> Path:
        return Path(self.text(name)).absolute()

    def output_folder(self) -> Path:
        """Returns the folder for the results. QGIS makes up a name if it is to be temporary."""
        return Path(self.tool.parameterAsFileOutput(self.values, "OUTPUT", self.context)).absolute()

    def scenario(self) -> list[str]:
        """Returns the scenario file as a list of one argument, or no argument if none is chosen."""
        return [str(self.path("SCENARIO"))] if self.has("SCENARIO") else []

    def source(self, name: str) -> QgsProcessingFeatureSource:
        source = self.tool.parameterAsSource(self.values, name, self.context)
        if source is None:
            raise QgsProcessingException(self.tool.invalidSourceError(self.values, name))
        return source


@dataclass(frozen=True)
class Field:
    """A field for a line of text, such as 7h30m, and the base class of all other fields."""

    name: str
    label: str
    help: str
    # The program's flag. It is empty for a field whose value the tool handles itself.
    flag: str = ""

    def parameter(self, is_optional: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterString(self.name, self.label, optional=is_optional)

    def flags(self, answers: Answers, snapshot_folder: Path) -> list[str]:
        """Returns the program's arguments for this field. It is called only for a filled field."""
        return [f"{self.flag}={self.value(answers)}"]

    def value(self, answers: Answers) -> str:
        return answers.text(self.name)


@dataclass(frozen=True)
class File(Field):
    kinds: str = "All files (*.*)"

    def parameter(self, is_optional: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFile(
            self.name, self.label, optional=is_optional, fileFilter=self.kinds
        )

    def value(self, answers: Answers) -> str:
        return str(answers.path(self.name))


class Folder(File):
    def parameter(self, is_optional: bool) -> QgsProcessingParameterDefinition:
        folder = QgsProcessingParameterFile.Behavior.Folder
        return QgsProcessingParameterFile(self.name, self.label, folder, optional=is_optional)


@dataclass(frozen=True)
class Number(Field):
    is_whole: bool = False
    decimals: int = 1

    def parameter(self, is_optional: bool) -> QgsProcessingParameterDefinition:
        types = QgsProcessingParameterNumber.Type
        kind = types.Integer if self.is_whole else types.Double
        number = QgsProcessingParameterNumber(
            self.name, self.label, kind, optional=is_optional, minValue=0
        )
        number.setMetadata({"widget_wrapper": {"decimals": self.decimals}})
        return number

    def value(self, answers: Answers) -> str:
        number = answers.tool.parameterAsDouble(answers.values, self.name, answers.context)
        return f"{number:.15g}"


@dataclass(frozen=True)
class Choice(Field):
    options: tuple[str, ...] = ()

    def parameter(self, is_optional: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterEnum(
            self.name, self.label, list(self.options), optional=is_optional
        )

    def value(self, answers: Answers) -> str:
        return self.options[answers.choice(self.name)]


@dataclass(frozen=True)
class Switch(Field):
    default: bool = False

    def parameter(self, is_optional: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterBoolean(self.name, self.label, self.default)

    def flags(self, answers: Answers, snapshot_folder: Path) -> list[str]:
        # A switch that is off passes no flag, so the scenario file's setting still holds.
        return [self.flag] if answers.is_on(self.name) else []


@dataclass(frozen=True)
class Column(Field):
    role: str = ""

    def parameter(self, is_optional: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterField(
            self.name, self.label, parentLayerParameterName="DEMANDS", optional=is_optional
        )

    def value(self, answers: Answers) -> str:
        return f"{self.role}={answers.text(self.name)}"


class CoordinateSystem(Field):
    def parameter(self, is_optional: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterCrs(self.name, self.label, optional=is_optional)

    def flags(self, answers: Answers, snapshot_folder: Path) -> list[str]:
        system = answers.tool.parameterAsCrs(answers.values, self.name, answers.context)
        if not system.isValid():
            return []
        if answers.has("DEMANDS") and snapshots.is_spatial(answers.source("DEMANDS")):
            raise QgsProcessingException(
                f"“{self.label}” is for a table without geometry. Clear it, since the demands "
                "are a layer with a coordinate system of its own."
            )
        is_epsg = system.authid().startswith("EPSG:")
        return [f"{self.flag}={system.authid() if is_epsg else system.toWkt()}"]


def degrees(point: QgsPointXY) -> str:
    return f"{point.x():.7f},{point.y():.7f}"


class Point(Field):
    def parameter(self, is_optional: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterPoint(self.name, self.label, optional=is_optional)

    def value(self, answers: Answers) -> str:
        """Returns the point as longitude,latitude.

        A point that is typed without a coordinate system is taken to be in degrees, or in the
        project's system if a coordinate is beyond 180.
        """
        tool, values, context = answers.tool, dict(answers.values), answers.context
        if isinstance(values[self.name], str) and "[" not in values[self.name]:
            typed = tool.parameterAsPoint(values, self.name, context)
            if max(abs(typed.x()), abs(typed.y())) > 180 and context.project() is not None:
                values[self.name] += f" [{context.project().crs().authid()}]"
        wgs84 = QgsCoordinateReferenceSystem(snapshots.WGS84)
        return degrees(tool.parameterAsPoint(values, self.name, context, wgs84))


@dataclass(frozen=True)
class Layer(Field):
    """A layer. Its features are saved to a snapshot file, which the program reads."""

    kind: Any = QgsProcessing.SourceType.TypeVector

    def parameter(self, is_optional: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFeatureSource(
            self.name, self.label, [self.kind], optional=is_optional
        )

    def flags(self, answers: Answers, snapshot_folder: Path) -> list[str]:
        path = snapshots.save_layer(answers.source(self.name), answers.context, snapshot_folder)
        return [f"{self.flag}={path}"]


class WorkLayer(Layer):
    """The layer of demands or of the area. Unlike overrides and edits, it must not be empty."""

    def flags(self, answers: Answers, snapshot_folder: Path) -> list[str]:
        source = answers.source(self.name)
        if next(snapshots.features_in_degrees(source, answers.context), None) is None:
            raise has_no_features(self)
        flags = super().flags(answers, snapshot_folder)
        # Snapshots are in WGS 84. A scenario's `crs` is for its own file, but would override that.
        is_the_work = self.name == "DEMANDS" or answers.is_on("ALL_STREETS")
        has_scenario = answers.has("SCENARIO") or answers.has("PREVIOUS")
        if is_the_work and has_scenario and snapshots.is_spatial(source):
            flags.append(f"--crs={snapshots.WGS84}")
        return flags


def has_no_features(field: Field) -> QgsProcessingException:
    return QgsProcessingException(
        f"“{field.label}” has no features. Check its filter and its selection."
    )


@dataclass(frozen=True)
class SiteLayer(Layer):
    """A layer of depots or tips. Each site becomes one flag."""

    kind: Any = QgsProcessing.SourceType.TypeVectorAnyGeometry
    # The attributes whose values follow the position in the flag, in that order.
    details: tuple[str, ...] = ()

    def flags(self, answers: Answers, snapshot_folder: Path) -> list[str]:
        source, flags = answers.source(self.name), []
        for fields, geometry in snapshots.features_in_degrees(source, answers.context):
            if geometry.isNull():
                raise QgsProcessingException(
                    f"A feature of {source.sourceName()} has no geometry. Draw it, or delete it."
                )
            by_name = {name.lower(): value for name, value in fields.items()}
            details = [str(by_name.get(name) or "") for name in self.details]
            for point in sites_in(geometry):
                flags.append(f"{self.flag}={','.join([degrees(point), *details])}")
        if not flags:
            raise has_no_features(self)
        return flags


def sites_in(geometry: QgsGeometry) -> list[QgsPointXY]:
    """Returns every point of a point geometry, or one point on a line or inside an area."""
    if geometry.type() == QgsWkbTypes.GeometryType.PointGeometry:
        return [QgsPointXY(point) for point in geometry.vertices()]
    return [geometry.pointOnSurface().asPoint()]
