"""Tools that write a folder of results, and show it as a group of layers."""

from __future__ import annotations

import subprocess
import uuid
from collections.abc import Iterator
from contextlib import contextmanager

from qgis.core import (
    QgsProcessingFeedback,
    QgsProcessingOutputFile,
    QgsProcessingOutputHtml,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProject,
)

from .. import layer_group
from ..form import Answers
from ..main_thread import on_main_thread
from ..plan_folder import PlanFolder, file_of
from ..saved_scenario import SavedScenario
from ..snapshots import Json
from ..stand_ins import StandIns
from .tool import Tool


@contextmanager
def released(folder: PlanFolder, answers: Answers) -> Iterator[None]:
    """Makes QGIS close the folder's result files for the duration of the `with` block."""
    # The temporary store holds the input layers that were given as paths.
    store, results = answers.context.temporaryLayerStore(), folder.results()
    for layer in store.mapLayers().values():
        if file_of(layer) in results:
            store.removeMapLayer(layer)
    project: QgsProject | None = answers.context.project()
    if project is None:
        yield
        return
    stand_ins = on_main_thread(lambda: StandIns(project, folder))
    try:
        yield
    finally:
        on_main_thread(stand_ins.dismiss)


class FolderTool(Tool):
    COMMAND = ""
    GROUP = ""

    def add_outputs(self) -> None:
        self.add_destination()
        self.addOutput(QgsProcessingOutputFile("GEOPACKAGE", "All layers"))
        self.addOutput(QgsProcessingOutputFile("SAVED_SCENARIO", "The settings of this run"))

    def work(self, answers: Answers, feedback: QgsProcessingFeedback) -> Json:
        return self.fill(PlanFolder(answers.output_folder()), answers.scenario(), answers, feedback)

    def fill(
        self,
        folder: PlanFolder,
        arguments: list[str],
        answers: Answers,
        feedback: QgsProcessingFeedback,
    ) -> Json:
        """Runs the command into `folder`, shows the results, and returns the tool's outputs."""
        flags = self.field_flags(answers, folder.inputs)
        # Save to a draft, so that an existing plan keeps its scenario if this run fails.
        draft = folder.inputs / f"draft-{uuid.uuid4().hex[:8]}.toml"
        flags += [f"--out={folder.path}", f"--save-scenario={draft}"]
        try:
            with released(folder, answers):
                self.run_program([self.COMMAND, *arguments, *flags], feedback)
            SavedScenario(folder).adopt(draft)
        finally:
            draft.unlink(missing_ok=True)

        again = subprocess.list2cmdline(["roundsman", self.COMMAND, str(folder.scenario)])
        feedback.pushInfo(f"To repeat this run from a terminal: {again}")
        if layer_group.is_temporary(folder.path):
            feedback.pushWarning("These results go when QGIS closes. Choose a folder to keep them.")
        package, project = folder.path / f"{self.COMMAND}.gpkg", answers.context.project()
        if project is not None and answers.is_on("LOAD"):
            on_main_thread(lambda: layer_group.show(project, package, self.GROUP))
        return {
            "OUTPUT": str(folder.path),
            "GEOPACKAGE": str(package),
            "SAVED_SCENARIO": str(folder.scenario),
        }


class PlanningTool(FolderTool):
    COMMAND = "plan"
    GROUP = "Plan"

    def add_outputs(self) -> None:
        super().add_outputs()
        self.addOutput(QgsProcessingOutputHtml("REPORT", "Report"))
        self.addOutput(QgsProcessingOutputString("TOTALS", "Totals"))
        self.addOutput(QgsProcessingOutputNumber("VEHICLES_USED", "Vehicles used"))
        self.addOutput(QgsProcessingOutputNumber("HOURS", "Hours"))
        self.addOutput(QgsProcessingOutputNumber("KM", "Kilometres"))
        self.addOutput(QgsProcessingOutputNumber("ROWS_SHORT", "Rows not fully served"))

    def fill(
        self,
        folder: PlanFolder,
        arguments: list[str],
        answers: Answers,
        feedback: QgsProcessingFeedback,
    ) -> Json:
        results = super().fill(folder, arguments, answers, feedback)
        totals = folder.totals()
        feedback.pushInfo(totals["TOTALS"])
        if feedback.isCanceled():
            feedback.pushInfo("The best plan so far is kept, though QGIS calls the run failed.")
        return {**results, "REPORT": str(folder.path / "report.html"), **totals}
