"""Moves selected streets to a vehicle or a day without a dialog, and reports in the message bar."""

from __future__ import annotations

import html
from functools import partial

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgisInterface

from .plan_folder import PlanFolder, counted
from .snapshots import Json

# The duration that keeps a message in the bar until the user closes it.
UNTIL_CLOSED = 0


class Log(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []
        self.warnings: list[str] = []
        self.errors: list[str] = []

    def pushConsoleInfo(self, text: str) -> None:
        self.lines.append(text)

    def pushWarning(self, text: str) -> None:
        self.warnings.append(text)

    def reportError(self, text: str, is_fatal: bool = False) -> None:
        self.errors.append(text)

    def details(self) -> str:
        return "\n\n".join([*self.warnings, "\n".join(self.lines)]).strip()


class QuickMove:
    def __init__(self, iface: QgisInterface) -> None:
        self.bar = iface.messageBar()
        # The task and the objects that it uses, held so that Python does not free them early.
        self.in_use: tuple[object, ...] = ()
        self.is_running = False
        self.title_shown = ""

    def start(self, title: str, layer: QgsVectorLayer, plan: PlanFolder, move: Json) -> None:
        selection = QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True)
        values = {"STREETS": selection, "PREVIOUS": str(plan.path), **move}
        context, log = QgsProcessingContext(), Log()
        context.setProject(QgsProject.instance())
        tool = QgsApplication.processingRegistry().algorithmById("roundsman:give")
        task = QgsProcessingAlgRunnerTask(tool, values, context, log)
        task.executed.connect(partial(self.finish, title, log, plan, plan.warnings()))
        self.in_use, self.is_running = (task, context, log), True
        self.replace_message(title, "Revising the plan…", "", Qgis.MessageLevel.Info)
        QgsApplication.taskManager().addTask(task)

    def finish(
        self, title: str, log: Log, plan: PlanFolder, known: set[str], _: bool, results: Json
    ) -> None:
        self.is_running = False
        if "TOTALS" not in results:
            problem = " ".join(log.errors) or "It was cancelled."
            # The bar shows only one line, so a long message needs the button that shows more.
            more = log.details() or "The plan is as it was."
            self.replace_message(title, problem, more, Qgis.MessageLevel.Critical)
            return
        new = plan.warnings() - known
        warned = f" {counted(len(new), 'new warning')}." if new else ""
        level = Qgis.MessageLevel.Warning if new else Qgis.MessageLevel.Success
        self.replace_message(title, results["TOTALS"] + warned, log.details(), level)

    def replace_message(self, title: str, text: str, more: str, level: Qgis.MessageLevel) -> None:
        for item in self.bar.items():
            if item.title() == self.title_shown:
                self.bar.popWidget(item)
        self.title_shown = title
        text = html.escape(text, quote=False)
        if more:
            self.bar.pushMessage(title, text, more, level, UNTIL_CLOSED)
        else:
            self.bar.pushMessage(title, text, level, UNTIL_CLOSED)
