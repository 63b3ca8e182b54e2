"""What all tools share: a dialog made from fields, and a run of the program with their flags."""

from __future__ import annotations

import html
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFolderDestination,
)

from .. import program
from ..form import OUTPUT_LABEL, Answers, Field
from ..snapshots import Json
from ..wording import in_the_dialogs_words


class Tool(QgsProcessingAlgorithm):
    NAME = ""
    TITLE = ""
    ABOUT = ""
    USUAL: tuple[Field, ...] = ()
    ADVANCED: tuple[Field, ...] = ()
    REQUIRED: tuple[str, ...] = ()
    # Groups of fields. Unless a scenario file is chosen, one field of each must be filled in.
    NEEDED_WITHOUT_SCENARIO: tuple[tuple[str, ...], ...] = ()

    def add_outputs(self) -> None:
        raise NotImplementedError

    def add_destination(self) -> None:
        self.addParameter(QgsProcessingParameterFolderDestination("OUTPUT", OUTPUT_LABEL))

    def work(self, answers: Answers, feedback: QgsProcessingFeedback) -> Json:
        raise NotImplementedError

    def name(self) -> str:
        return self.NAME

    def displayName(self) -> str:
        return self.TITLE

    def createInstance(self) -> Tool:
        return type(self)()

    def shortHelpString(self) -> str:
        lines = [f"<b>{own.label}.</b> {html.escape(own.help)}" for own in self.USUAL]
        return "\n".join([self.ABOUT, *lines])

    def initAlgorithm(self, configuration: Json | None = None) -> None:
        for field in self.USUAL + self.ADVANCED:
            parameter = field.parameter(is_optional=field.name not in self.REQUIRED)
            parameter.setHelp(field.help)
            if field in self.ADVANCED:
                advanced = QgsProcessingParameterDefinition.Flag.FlagAdvanced
                parameter.setFlags(parameter.flags() | advanced)
            self.addParameter(parameter)
        self.add_outputs()

    def checkParameterValues(
        self, values: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        answers = Answers(self, values, context)

        def is_filled(name: str) -> bool:
            is_a_switch = self.parameterDefinition(name).type() == "boolean"
            return answers.is_on(name) if is_a_switch else answers.has(name)

        for names in () if answers.has("SCENARIO") else self.NEEDED_WITHOUT_SCENARIO:
            if not any(map(is_filled, names)):
                label = self.parameterDefinition(names[0]).description()
                return False, f"Fill in “{label}”, or choose a scenario file that has it."
        is_sound, problem = super().checkParameterValues(values, context)
        return is_sound, problem

    def processAlgorithm(
        self, values: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Json:
        self.program = program.find()
        try:
            return self.work(Answers(self, values, context), feedback or QgsProcessingFeedback())
        except OSError as cause:
            raise QgsProcessingException(
                f"{cause.filename or self.program}: {cause.strerror}. "
                "Check the path, the free space and the permissions."
            ) from None

    def field_flags(self, answers: Answers, snapshot_folder: Path) -> list[str]:
        filled = [own for own in self.USUAL + self.ADVANCED if own.flag and answers.has(own.name)]
        return [flag for field in filled for flag in field.flags(answers, snapshot_folder)]

    def run_program(self, arguments: list[str], feedback: QgsProcessingFeedback) -> None:
        program.Run(feedback, self.reworded).complete(self.program, arguments)

    def reworded(self, message: str) -> str:
        return in_the_dialogs_words(message, self.USUAL + self.ADVANCED)
