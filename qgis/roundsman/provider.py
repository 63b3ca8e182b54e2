"""The plugin's entry in the Processing Toolbox, and its one option: the program's path."""

from __future__ import annotations

from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .program import PATH_OPTION
from .tools import TOOLS


def icon() -> QIcon:
    return QIcon(str(Path(__file__).with_name("icon.svg")))


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "roundsman"

    def name(self) -> str:
        return "roundsman"

    def icon(self) -> QIcon:
        return icon()

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = icon()
        label = "Program (blank: look on the PATH)"
        ProcessingConfig.addSetting(
            Setting(self.name(), PATH_OPTION, label, "", valuetype=Setting.FILE)
        )
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(PATH_OPTION)

    def loadAlgorithms(self) -> None:
        for tool in TOOLS:
            self.addAlgorithm(tool())
