"""The tool that puts plans side by side."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from qgis.core import (
    QgsProcessingFeedback,
    QgsProcessingOutputFile,
    QgsProcessingOutputHtml,
)

from .. import fields
from ..form import Answers, Folder, Number
from ..plan_folder import PlanFolder
from ..snapshots import Json
from .folder_tool import released
from .tool import Tool

rate = partial(Number, decimals=2)
PLANS = (
    Folder("PLAN_1", "First plan", "Its folder. The others are measured against it."),
    Folder("PLAN_2", "Second plan", "Its folder."),
    Folder("PLAN_3", "Third plan", "If there is one."),
    Folder("PLAN_4", "Fourth plan", "If there is one."),
)


class Compare(Tool):
    NAME = "compare"
    TITLE = "Compare plans"
    ABOUT = (
        "Puts plans side by side: vehicles, hours, kilometres, cost, CO2, and the settings that "
        "differ. Open the page from the Results Viewer."
    )
    USUAL = (
        *PLANS,
        rate("COST_PER_HOUR", "Cost per hour", "Of a vehicle and its crew.", "--cost-per-hour"),
        rate("COST_PER_KM", "Cost per km", "In the same currency.", "--cost-per-km"),
        rate("COST_PER_DAY", "Cost per day", "Of sending a vehicle out.", "--cost-per-day"),
        rate("CO2_PER_KM", "CO2 per km", "In kilograms.", "--co2-per-km"),
    )
    ADVANCED = (replace(fields.SCENARIO, help="To take the rates from.", flag="--scenario"),)
    REQUIRED = ("PLAN_1", "PLAN_2")

    def add_outputs(self) -> None:
        self.add_destination()
        self.addOutput(QgsProcessingOutputHtml("REPORT", "Plans side by side"))
        self.addOutput(QgsProcessingOutputFile("TABLE", "The same as a table"))

    def work(self, answers: Answers, feedback: QgsProcessingFeedback) -> Json:
        out = answers.output_folder()
        plans = [plan.value(answers) for plan in PLANS if answers.has(plan.name)]
        with released(PlanFolder(out), answers):
            flags = self.field_flags(answers, out)
            self.run_program(["compare", *plans, *flags, f"--out={out}"], feedback)
        files = {"OUTPUT": out, "REPORT": out / "compare.html", "TABLE": out / "compare.csv"}
        return {name: str(path) for name, path in files.items()}
