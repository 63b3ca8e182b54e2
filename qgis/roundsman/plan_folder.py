"""What the plugin needs to know about a folder of results."""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsMapLayer, QgsProviderRegistry

from .snapshots import Json

INPUTS = "qgis-inputs"
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
STATUSES_THAT_FALL_SHORT = ("partial", "unserved", "unmatched")


def file_of(layer: QgsMapLayer) -> Path | None:
    path = (
        QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path")
    )
    return Path(path).resolve() if path else None


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


@dataclass(frozen=True)
class PlanFolder:
    path: Path

    @staticmethod
    def of_layer(layer: QgsMapLayer) -> PlanFolder | None:
        """Returns the plan that a layer shows, if any. For a day of a week, returns the week."""
        file = file_of(layer)
        if file is None:
            return None
        folders = [PlanFolder(file.parent.parent), PlanFolder(file.parent)]
        return next((own for own in folders if own.is_a_plan() and file in own.results()), None)

    @property
    def inputs(self) -> Path:
        """The folder for the snapshots of the input layers and the scenario that names them."""
        return self.path / INPUTS

    @property
    def scenario(self) -> Path:
        return self.inputs / "scenario.toml"

    def is_a_plan(self) -> bool:
        return (self.path / "summary.json").is_file()

    def results(self) -> set[Path]:
        """Returns the files that the last run wrote, as its manifest lists them."""
        manifest = self.path / ".roundsman"
        lines = manifest.read_text("utf-8", "replace").splitlines() if manifest.is_file() else []
        folder = self.path.resolve()
        return {folder / line.partition(" ")[2] for line in lines}

    def summary(self) -> Json:
        return self.read("summary.json")

    def read(self, name: str | Path) -> Json:
        """Reads a JSON file. A missing or damaged one gives {}, and is left to the program."""
        try:
            return dict(json.loads((self.path / name).read_text("utf-8")))
        except (OSError, ValueError, TypeError):
            return {}

    def warnings(self) -> set[str]:
        return set(self.summary().get("warnings", []))

    def weekdays(self) -> list[str]:
        """Returns the names of the planned weekdays. The plan of a single day has none."""
        planned = {day["day"][-3:] for day in self.summary().get("days", [])}
        return [name for name in WEEKDAYS if name[:3].lower() in planned]

    def totals(self) -> Json:
        """Returns the plan's totals, keyed by the names of a planning tool's outputs."""
        summary = self.summary()
        vehicles = summary.get("fleet", len(summary["vehicles"]))
        hours, km = summary["time_s"] / 3600, (summary["service_m"] + summary["travel_m"]) / 1000
        short = sum(summary["rows"].get(status, 0) for status in STATUSES_THAT_FALL_SHORT)
        words = f"{counted(vehicles, 'vehicle')}, {hours:.2f} h and {km:.1f} km"
        changes = summary.get("changes") or {}
        if "time_s" in changes:
            words += f" ({changes['time_s'] / 60:+.0f} min)"
        if "moved" in changes:
            words += f". {counted(changes['moved'], 'row')} moved"
        if short:
            words += f". {counted(short, 'row')} not fully served"
        return {
            "TOTALS": words + ".",
            "VEHICLES_USED": vehicles,
            "HOURS": round(hours, 2),
            "KM": round(km, 1),
            "ROWS_SHORT": short,
        }
