"""Points a plan's layers at temporary copies of its files while the plan is being replaced.

Windows cannot replace a file that QGIS has open.
"""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path

from qgis.core import (
    QgsDataProvider,
    QgsProcessingException,
    QgsProcessingUtils,
    QgsProject,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from .plan_folder import PlanFolder, file_of


def point_at(layer: QgsVectorLayer, source: str) -> None:
    """Changes a layer's source. Its id, style and place stay, so layouts and joins keep working."""
    layer.removeSelection()
    layer.setDataSource(
        source, layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions()
    )


class StandIns:
    """Temporary copies of a folder's results, which its layers show until `dismiss` is called."""

    def __init__(self, project: QgsProject, folder: PlanFolder) -> None:
        self.project = project
        self.copies = Path(tempfile.mkdtemp(dir=QgsProcessingUtils.tempFolder()))
        results = folder.results()
        layers = [own for own in project.mapLayers().values() if isinstance(own, QgsVectorLayer)]
        files = {own: file for own in layers if (file := file_of(own)) in results and file}
        for layer in files:
            if layer.isModified():
                raise QgsProcessingException(
                    f"The layer {layer.name()} has unsaved edits, and would be replaced. "
                    "Save or discard them, or write to another folder."
                )
        self.sources = {layer.id(): layer.source() for layer in files}
        copies = {file: self.copy(file) for file in set(files.values()) if file.is_file()}
        registry = QgsProviderRegistry.instance()
        for layer, file in files.items():
            layer.rollBack()
            parts = registry.decodeUri(layer.providerType(), layer.source())
            parts["path"] = str(copies.get(file, file))
            point_at(layer, registry.encodeUri(layer.providerType(), parts))

    def copy(self, file: Path) -> Path:
        return Path(shutil.copy(file, tempfile.mkdtemp(dir=self.copies)))

    def dismiss(self) -> None:
        for layer_id, source in self.sources.items():
            layer = self.project.mapLayer(layer_id)
            if layer is not None:
                point_at(layer, source)
        shutil.rmtree(self.copies, ignore_errors=True)
