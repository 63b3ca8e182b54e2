"""The scenario that each run leaves beside its results, and that a revision carries on."""

from __future__ import annotations

import json
from pathlib import Path, PureWindowsPath

from .plan_folder import PlanFolder
from .snapshots import Json

# The snapshots of selections that were given to a vehicle or a day start with this.
MOVES = "moved-streets"
PATHS = ("osm", "demands", "area", "overrides", "edits", "words")
# These hold for one run. A move should not take the five minutes that the first plan was given.
OF_ONE_RUN = (
    "previous",
    "from_current",
    "change_cost",
    "lock",
    "time_limit",
    "iterations",
    "runs",
    "threads",
)


def keep(draft: Path, folder: PlanFolder) -> None:
    """For the results that have just been written."""
    draft.replace(folder.scenario)
    witness(folder).write_text(json.dumps(settings_in_summary(folder)), "utf-8")


def is_current(folder: PlanFolder) -> bool:
    """A run from a terminal may have replaced the plan since, with other settings."""
    return folder.scenario.is_file() and folder.read(witness(folder)) == settings_in_summary(folder)


def witness(folder: PlanFolder) -> Path:
    return folder.inputs / "settings.json"


def settings_in_summary(folder: PlanFolder) -> Json:
    """With only the name of each file, since folders are moved."""
    settings = {}
    for key, value in folder.summary().get("settings", {}).items():
        if key in PATHS:
            paths = value if isinstance(value, list) else [value]
            settings[key] = [PureWindowsPath(path).name for path in paths]
        elif key not in OF_ONE_RUN:
            settings[key] = value
    return settings


def carried_on(folder: PlanFolder, has_new_edits: bool) -> Path:
    """Writes the scenario for a revision. The program has put each setting on one line."""
    lines = []
    for line in folder.scenario.read_text("utf-8-sig", "replace").splitlines():
        key = line.partition("=")[0].strip()
        if key == "edits" and has_new_edits:
            moves = [f'"{name}"' for name in line.split('"') if MOVES in name]
            lines.append(f"edits = [{', '.join(moves)}]")
        else:
            # A message may name a line, so they keep their numbers.
            lines.append("" if key in OF_ONE_RUN else line)
    path = folder.inputs / "scenario-to-revise.toml"
    path.write_text("\n".join(lines), "utf-8")
    return path
