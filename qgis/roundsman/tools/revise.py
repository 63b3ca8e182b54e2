"""The tool that revises a plan, and the base class of all tools that start from a plan."""

from __future__ import annotations

from dataclasses import replace

from qgis.core import QgsProcessingException, QgsProcessingFeedback, QgsProcessingOutputFolder

from .. import fields
from ..form import OUTPUT_LABEL, Answers, Field, Folder
from ..plan_folder import PlanFolder
from ..saved_scenario import PATHS, SavedScenario
from ..snapshots import Json
from .folder_tool import PlanningTool

OUTPUT = Folder("OUTPUT", OUTPUT_LABEL, "Blank: the revision replaces the plan.")
SCENARIO = replace(
    fields.SCENARIO, help="In place of the plan's own settings. Moved streets stay moved."
)
BLANK_STAYS = "Blank: as it was."


class RevisingTool(PlanningTool):
    def add_destination(self) -> None:
        self.addOutput(QgsProcessingOutputFolder(OUTPUT.name, OUTPUT.label))

    @staticmethod
    def destination(previous: PlanFolder, answers: Answers) -> PlanFolder:
        return PlanFolder(answers.path("OUTPUT")) if answers.has("OUTPUT") else previous

    def start_from(self, previous: PlanFolder, answers: Answers) -> list[str]:
        """Returns the program's arguments for revising `previous`.

        They name its saved settings, unless the dialog gives a scenario file.
        """
        if not previous.is_a_plan():
            raise QgsProcessingException(
                f"{previous.path} holds no plan. Choose the folder that has its summary.json."
            )
        start, saved = f"--previous={previous.path}", SavedScenario(previous)
        folder = self.destination(previous, answers)
        if answers.has("SCENARIO"):
            moves = saved.carry_moves_to(folder) if saved.is_current() else []
            edits = [f"--edits={path}" for path in moves]
            return [*answers.scenario(), start, "--from-current=false", *edits]
        if not saved.is_current():
            raise QgsProcessingException(
                f"The plan in {previous.path} was last made outside QGIS, so its settings are not "
                "known. Run “Revise a plan” once, with its scenario file."
            )
        replaced = {key for key in PATHS if answers.has(key.upper())}
        return [str(saved.carry_to(folder, replaced)), start]


class Revise(RevisingTool):
    NAME = "revise"
    TITLE = "Revise a plan"
    ABOUT = (
        "Starts from a plan, with its settings, and changes as little as it can. Fill in only "
        "what is new. The layer Changes shows what was added, dropped or moved."
    )
    USUAL = (
        Folder("PREVIOUS", "Plan to revise", "Its folder."),
        replace(fields.DEMANDS, help=f"Today's rows. {BLANK_STAYS}"),
        fields.OVERRIDES,
        replace(fields.EDITS, help="In place of the earlier ones. Moved streets stay moved."),
        Field("LOCK", "Locked vehicles", "They stay as they are this time. Such as 1,3.", "--lock"),
        SCENARIO,
        OUTPUT,
    )
    ADVANCED = (
        Field(
            "CHANGE_COST",
            "Saving for a change",
            "For which a row may change vehicle, such as 2m. Blank: only what must change.",
            "--change-cost",
        ),
        *(replace(field, help=BLANK_STAYS) for field in (fields.OSM, *fields.FLEET, fields.AREA)),
        *fields.SITES,
        *fields.EFFORT,
        *fields.PACE,
        fields.DEMAND_COLUMN,
        *fields.TABLE,
        fields.LOAD,
    )
    REQUIRED = ("PREVIOUS",)

    def work(self, answers: Answers, feedback: QgsProcessingFeedback) -> Json:
        previous = PlanFolder(answers.path("PREVIOUS"))
        arguments = self.start_from(previous, answers)
        return self.fill(self.destination(previous, answers), arguments, answers, feedback)
