"""Runs code on the main thread, the only one that may touch the project.

Tools run in the background. Processing's own way of loading their results is not enough, because it
does nothing after Cancel.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from qgis.PyQt.QtCore import QObject, pyqtSignal, pyqtSlot

Result = TypeVar("Result")


class Courier(QObject):
    """Runs the functions that are sent to it by signal.

    The one instance is made when the plugin is loaded, so its slot runs on the main thread.
    """

    asked = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.asked.connect(self.carry_out)

    @pyqtSlot(object)
    def carry_out(self, errand: Callable[[], None]) -> None:
        errand()


COURIER = Courier()


def on_main_thread(action: Callable[[], Result]) -> Result:
    """Runs `action` on the main thread, and returns its result or raises its exception."""
    outcome: Future[Result] = Future()

    def errand() -> None:
        try:
            outcome.set_result(action())
        except Exception as cause:
            outcome.set_exception(cause)

    COURIER.asked.emit(errand)
    return outcome.result()
