"""roundsman in QGIS. The plugin gathers the inputs and shows the results; the program plans."""

from __future__ import annotations

from qgis.gui import QgisInterface

from .plugin import Plugin


def classFactory(iface: QgisInterface | None) -> Plugin:
    return Plugin(iface)
