"""The plugin's menus: on the toolbar, under Vector, and in the map's context menu."""

from __future__ import annotations

from functools import partial
from pathlib import Path

import processing
from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import (
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgisInterface, QgsMapMouseEvent
from qgis.PyQt.QtWidgets import QFileDialog, QMenu, QToolButton

from . import program
from .layer_group import plans_shown
from .plan_folder import WEEKDAYS, PlanFolder
from .provider import icon
from .quick_move import QuickMove
from .tools import TOOLS
from .tools.give import Give
from .tools.revise import Revise

# The most vehicles that are listed in the menu itself. More go into a submenu.
MOST_LISTED = 12


class Menu:
    def __init__(self, iface: QgisInterface) -> None:
        self.iface = iface
        self.quick_move = QuickMove(iface)
        self.menu = QMenu("roundsman", iface.mainWindow())
        self.menu.setIcon(icon())
        self.menu.aboutToShow.connect(self.fill)
        self.fill()
        iface.vectorMenu().addMenu(self.menu)
        button = QToolButton()
        button.setIcon(icon())
        button.setToolTip("roundsman")
        button.setMenu(self.menu)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.button = iface.addToolBarWidget(button)
        iface.mapCanvas().contextMenuAboutToShow.connect(self.extend_map_menu)

    def remove(self) -> None:
        self.iface.mapCanvas().contextMenuAboutToShow.disconnect(self.extend_map_menu)
        self.iface.removeToolBarIcon(self.button)
        self.iface.vectorMenu().removeAction(self.menu.menuAction())
        self.menu.deleteLater()

    def fill(self) -> None:
        self.menu.clear()
        for tool in TOOLS:
            action = self.menu.addAction(tool.TITLE + "…")
            action.triggered.connect(partial(self.open_dialog, tool.NAME))
        self.menu.addSeparator()
        if not self.add_moves(self.menu):
            self.menu.addAction("To move streets, select them in a plan's Routes").setEnabled(False)
        self.menu.addSeparator()
        self.menu.addAction("Choose the program…").triggered.connect(self.choose_program)

    def choose_program(self) -> None:
        title, bar = f"Choose {program.FILE_NAME}", self.iface.messageBar()
        path, _ = QFileDialog.getOpenFileName(self.iface.mainWindow(), title)
        if not path:
            return
        try:
            if not Path(path).name.lower().startswith("roundsman"):
                raise QgsProcessingException(f"{path} is not {program.FILE_NAME}.")
            program.checked(Path(path))
        except QgsProcessingException as refusal:
            bar.pushCritical("roundsman", str(refusal))
            return
        ProcessingConfig.setSettingValue(program.PATH_OPTION, path)
        bar.pushSuccess("roundsman", "The program is ready.")

    def extend_map_menu(self, menu: QMenu, _: QgsMapMouseEvent) -> None:
        menu.addSeparator()
        self.add_moves(menu)

    def open_dialog(self, name: str, _is_checked: bool = False) -> None:
        plan = self.plan_in_hand() if name in (Revise.NAME, Give.NAME) else None
        values: dict[str, object] = {"PREVIOUS": str(plan.path)} if plan else {}
        if name == Give.NAME and (layer := self.layer_with_selection()) is not None:
            values["STREETS"] = QgsProcessingFeatureSourceDefinition(
                layer.id(), selectedFeaturesOnly=True
            )
        self.dialog = processing.createAlgorithmDialog(f"roundsman:{name}", values)
        self.dialog.show()

    def plan_in_hand(self) -> PlanFolder | None:
        """Returns the plan of the active layer, or else the project's only plan, or else None."""
        layer = self.iface.activeLayer()
        own = PlanFolder.of_layer(layer) if layer is not None else None
        plans = {own} if own else plans_shown(QgsProject.instance())
        return plans.pop() if len(plans) == 1 else None

    def layer_with_selection(self) -> QgsVectorLayer | None:
        layer = self.iface.activeLayer()
        return layer if isinstance(layer, QgsVectorLayer) and layer.selectedFeatureCount() else None

    def add_moves(self, menu: QMenu) -> bool:
        """Adds the actions that move the selected streets. Returns False if there are none."""
        layer = self.layer_with_selection()
        if layer is None or (plan := self.plan_in_hand()) is None:
            return False

        def add(parent: QMenu, title: str, move: dict[str, object]) -> None:
            action = parent.addAction(title)
            action.setEnabled(not self.quick_move.is_running)
            action.triggered.connect(lambda: self.quick_move.start(title, layer, plan, move))

        vehicles = {own["vehicle"]: own.get("name") for own in plan.summary().get("vehicles", [])}
        vehicles[max(vehicles, default=0) + 1] = "new"
        parent = menu if len(vehicles) <= MOST_LISTED else menu.addMenu("Give to vehicle")
        for number, name in sorted(vehicles.items()):
            title = f"Give to vehicle {number}" + (f" ({name})" if name else "")
            add(parent, title, {"VEHICLE": str(number)})
        for day in plan.weekdays():
            add(menu, f"Move to {day}", {"DAY": WEEKDAYS.index(day)})
        return True
