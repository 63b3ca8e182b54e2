"""A tool runs in the background, but only the main thread may touch the project.

Processing's own way to load results is not enough: it does nothing after Cancel.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from qgis.PyQt.QtCore import QObject, pyqtSignal, pyqtSlot

Result = TypeVar("Result")


class Courier(QObject):
    """It is made when the plugin is loaded, so it lives on the main thread."""

    asked = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.asked.connect(self.carry_out)

    @pyqtSlot(object)
    def carry_out(self, errand: Callable[[], None]) -> None:
        errand()


COURIER = Courier()


def on_main_thread(action: Callable[[], Result]) -> Result:
    """Waits for its result, or raises what it raised."""
    outcome: Future[Result] = Future()

    def errand() -> None:
        try:
            outcome.set_result(action())
        except Exception as cause:
            outcome.set_exception(cause)

    COURIER.asked.emit(errand)
    return outcome.result()
