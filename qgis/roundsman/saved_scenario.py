"""The scenario file that each run saves beside its results, from which a revision starts."""

from __future__ import annotations

import json
import shutil
from pathlib import Path, PureWindowsPath

from qgis.core import QgsProcessingException

from .plan_folder import INPUTS, PlanFolder
from .snapshots import Json

# The start of the file name of each snapshot of streets that were given to a vehicle or a day.
MOVES = "moved-streets"
# The settings whose values are paths of files.
PATHS = ("osm", "demands", "area", "overrides", "edits", "words", "book_words")
# The settings that a revision does not inherit. For example, a quick move should not take the first
# plan's time limit, or be blocked by an old lock.
NOT_CARRIED = (
    "previous",
    "from_current",
    "change_cost",
    "lock",
    "time_limit",
    "iterations",
    "runs",
    "threads",
    "out",
)


class SavedScenario:
    """A plan's saved scenario.

    It is read line by line: the program writes each setting on one line, and quotes text as JSON
    does.
    """

    def __init__(self, plan: PlanFolder) -> None:
        self.plan = plan
        # This file records the plan's settings and folder at the time the scenario was saved.
        self.record = plan.inputs / "saved-with.json"

    def adopt(self, draft: Path) -> None:
        """Makes `draft` the saved scenario of the results that have just been written."""
        draft.replace(self.plan.scenario)
        record = {"folder": str(self.plan.inputs.resolve()), "settings": self.settings_of_plan()}
        self.record.write_text(json.dumps(record), "utf-8")

    def is_current(self) -> bool:
        """Whether the scenario still matches the plan, which a run from a terminal may replace."""
        then = self.plan.read(self.record).get("settings")
        return self.plan.scenario.is_file() and then == self.settings_of_plan()

    def settings_of_plan(self) -> Json:
        """Returns the plan's inheritable settings. Paths are cut to file names, as folders move."""
        settings = {}
        for key, value in self.plan.summary().get("settings", {}).items():
            if key in PATHS:
                settings[key] = [PureWindowsPath(path).name for path in as_list(value)]
            elif key not in NOT_CARRIED:
                settings[key] = value
        return settings

    def carry_to(self, folder: PlanFolder, replaced: set[str]) -> Path:
        """Writes the scenario for a revision in `folder`, and returns its path.

        `replaced` holds the keys for which the dialog gives new files.
        """
        lines = []
        for key, line in self.lines():
            if key == "edits" and key in replaced:
                line = setting(key, self.carry_moves_to(folder))
            elif key in NOT_CARRIED or key in replaced:
                # Blank the line rather than drop it, since messages give line numbers.
                line = ""
            elif key in PATHS:
                line = setting(key, [self.carry_file(own, folder) for own in self.paths_in(line)])
            lines.append(line)
        path = folder.inputs / "scenario-to-revise.toml"
        folder.inputs.mkdir(parents=True, exist_ok=True)
        path.write_text("\n".join(lines), "utf-8")
        return path

    def carry_moves_to(self, folder: PlanFolder) -> list[Path]:
        """Copies the snapshots of moved streets to `folder`, and returns their paths."""
        edits = [own for key, line in self.lines() if key == "edits" for own in self.paths_in(line)]
        return [self.carry_file(own, folder) for own in edits if Path(own).name.startswith(MOVES)]

    def lines(self) -> list[tuple[str, str]]:
        """Returns each line of the scenario as a pair of its key and the whole line."""
        lines = self.plan.scenario.read_text("utf-8-sig", "replace").splitlines()
        return [(line.partition("=")[0].strip(), line) for line in lines]

    def paths_in(self, line: str) -> list[str]:
        try:
            value, _ = json.JSONDecoder().raw_decode(line.partition("=")[2].strip())
        except ValueError:
            raise QgsProcessingException(
                f"{self.plan.scenario}: `{line}` cannot be carried on. Write it on one line, with "
                "each path in double quotes and / between its folders."
            ) from None
        return as_list(value)

    def carry_file(self, written: str, folder: PlanFolder) -> Path:
        """Finds a file that the scenario names, and returns the path for the revision to use.

        A snapshot is copied to `folder`, so that no plan depends on the folder of another.
        """
        # The plan's folder may have been moved, with or without the files that it names.
        bases = [self.plan.inputs, Path(self.plan.read(self.record)["folder"])]
        candidates = [(base / written).resolve() for base in bases]
        found = next((own for own in candidates if own.is_file()), None)
        if found is None:
            raise QgsProcessingException(
                f"The plan was made with {candidates[-1]}, which is no longer there. Put it back, "
                "or run “Revise a plan” and choose it again. The map is under Advanced Parameters."
            )
        if found.parent.name != INPUTS or found.parent == folder.inputs.resolve():
            return found
        folder.inputs.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copy(found, folder.inputs))


def as_list(value: str | list[str]) -> list[str]:
    return value if isinstance(value, list) else [value]


def setting(key: str, paths: list[Path]) -> str:
    texts = [str(path) for path in paths]
    return f"{key} = {json.dumps(texts[0] if len(texts) == 1 else texts, ensure_ascii=False)}"
