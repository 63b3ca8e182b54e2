"""The tool that gives selected streets to a vehicle or a day, and revises the plan."""

from __future__ import annotations

from qgis.core import (
    QgsProcessing,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsVectorLayer,
)

from .. import fields, snapshots
from ..form import Answers, Choice, Field, Folder, Layer
from ..layer_group import LAYER_MARK
from ..plan_folder import WEEKDAYS, PlanFolder, file_of
from ..saved_scenario import MOVES
from ..selection import Move
from ..snapshots import Json
from .revise import OUTPUT, SCENARIO, RevisingTool


class Give(RevisingTool):
    NAME = "give"
    TITLE = "Give streets to a vehicle or a day"
    ABOUT = (
        "Moves the selected streets, and revises the plan round them. The move is kept as an "
        "edit, so it holds in later revisions too."
    )
    USUAL = (
        Layer(
            "STREETS",
            "Streets",
            "A selection in the plan's Routes, or your own lines, points or polygons.",
            kind=QgsProcessing.SourceType.TypeVectorAnyGeometry,
        ),
        Field("VEHICLE", "Vehicle", "Its number or its name."),
        Choice("DAY", "Day", "In the plan of a week.", options=WEEKDAYS),
        Folder("PREVIOUS", "Plan to revise", "Blank: the plan that the layer belongs to."),
    )
    ADVANCED = (SCENARIO, OUTPUT, *fields.EFFORT, fields.LOAD)
    REQUIRED = ("STREETS",)

    def work(self, answers: Answers, feedback: QgsProcessingFeedback) -> Json:
        selected, previous = self.selection(answers)
        arguments = self.start_from(previous, answers)
        edits = self.move(answers, previous).edits(selected, previous)
        if not edits:
            raise QgsProcessingException(
                "Nothing that is selected is served. Select solid lines: dashed ones are travel."
            )
        folder = self.destination(previous, answers)
        moves = snapshots.save_features(edits, MOVES, folder.inputs)
        arguments.append(f"--edits={moves}")
        return self.fill(folder, arguments, answers, feedback)

    def selection(self, answers: Answers) -> tuple[list[snapshots.Feature], PlanFolder]:
        """Returns the selected features, and the plan that they are to be moved in."""
        given = answers.values["STREETS"]
        has_options = isinstance(given, QgsProcessingFeatureSourceDefinition)
        whole = {"STREETS": given.source if has_options else given}
        layer: QgsVectorLayer = self.parameterAsVectorLayer(whole, "STREETS", answers.context)
        selected = list(snapshots.features_in_degrees(answers.source("STREETS"), answers.context))
        own_plan = PlanFolder.of_layer(layer)
        # Refuse a plan's whole layer: the user has surely forgotten to select streets.
        is_filtered = layer.subsetString() != "" and not layer.customProperty(LAYER_MARK)
        needs_selection = layer.selectedFeatureCount() > 0 or (own_plan and not is_filtered)
        if not selected or (needs_selection and not has_options):
            raise QgsProcessingException("Select some streets, and tick “Selected features only”.")
        file = file_of(layer)
        if own_plan and file and file.parent != own_plan.path:
            # The layers in a day's own folder have no field for the day.
            selected = [({**own, "day": file.parent.name}, drawn) for own, drawn in selected]
        if answers.has("PREVIOUS"):
            return selected, PlanFolder(answers.path("PREVIOUS"))
        if own_plan is None:
            raise QgsProcessingException("The layer belongs to no plan. Fill in “Plan to revise”.")
        return selected, own_plan

    @staticmethod
    def move(answers: Answers, plan: PlanFolder) -> Move:
        day = WEEKDAYS[answers.choice("DAY")] if answers.has("DAY") else ""
        if day and day not in plan.weekdays():
            planned = ", ".join(plan.weekdays()) or "one day, not a week"
            raise QgsProcessingException(f"The plan has no {day}. It is for {planned}.")
        if not day and not answers.has("VEHICLE"):
            raise QgsProcessingException("Fill in “Vehicle” or “Day”.")
        vehicle = answers.text("VEHICLE")
        names = {own.get("name", "").lower() for own in plan.summary().get("vehicles", [])}
        if vehicle and not vehicle.isdecimal() and vehicle.lower() not in names:
            raise QgsProcessingException(f"The plan has no vehicle “{vehicle}”. Give its number.")
        return Move(vehicle, day[:3].lower())
