"""Finds the roundsman program, runs it without a shell, and relays its progress and messages."""

from __future__ import annotations

import configparser
import json
import os
import queue
import re
import subprocess
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import IO

from qgis.core import QgsProcessingException, QgsProcessingFeedback, QgsSettings

from .plan_folder import INPUTS
from .snapshots import Json

PATH_OPTION = "ROUNDSMAN_PROGRAM"
SETTINGS_KEY = f"Processing/Configuration/{PATH_OPTION}"
WHERE_TO_SET = "Vector > roundsman > Choose the program"
HOW_TO_INSTALL = (
    "Unpack the roundsman archive for your system, or install its wheel with pipx. "
    f"Then use {WHERE_TO_SET}."
)
FILE_NAME = "roundsman.exe" if os.name == "nt" else "roundsman"
# The folders where pipx and cargo install the program. QGIS often has its own PATH without them.
USUAL_FOLDERS = ["~/.local/bin", "~/.cargo/bin"]
# The process flag that stops Windows from opening a console for each run.
NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
SECONDS_TO_ANSWER = 30
SECONDS_BETWEEN_LOOKS = 0.1

# For each stage: its title, and the percentages at which it starts and ends on the progress bar.
STAGES = {
    "reading": ("Reading", 0, 5),
    "matching": ("Finding the rows on the map", 5, 12),
    "paths": ("Preparing the paths", 12, 20),
    "searching": ("Searching. Cancel keeps the best plan so far.", 20, 85),
    "comparing": ("Comparing", 85, 95),
    "writing": ("Writing", 95, 100),
}


def find() -> Path:
    chosen = QgsSettings().value(SETTINGS_KEY, "", type=str)
    return checked(as_chosen(chosen) if chosen.strip() else in_usual_places())


def checked(program: Path) -> Path:
    """Returns `program`, after checking that it runs and is at least as new as the plugin."""
    found, needed = version_of(program), own_version()
    if numbers_in(found) < numbers_in(needed):
        raise QgsProcessingException(
            f"{program} is version {found}, and this plugin needs {needed} or later. "
            + HOW_TO_INSTALL
        )
    return program


def as_chosen(text: str) -> Path:
    """Returns the program at a path that the user set, which may be the file or its folder."""
    # "Copy as path" in Windows puts quotes round the path.
    path = Path(text.strip().strip('"')).expanduser()
    program = path / FILE_NAME if path.is_dir() else path
    if not program.is_file():
        raise QgsProcessingException(f"There is no {program}. Use {WHERE_TO_SET}.")
    return program


def in_usual_places() -> Path:
    for folder in os.get_exec_path() + USUAL_FOLDERS:
        program = Path(folder).expanduser() / FILE_NAME
        if program.is_absolute() and os.path.isfile(program):
            return program
    raise QgsProcessingException(
        "This plugin needs the program roundsman, which was not found. " + HOW_TO_INSTALL
    )


def version_of(program: Path) -> str:
    try:
        answer = subprocess.run(
            [str(program), "--version"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=SECONDS_TO_ANSWER,
            creationflags=NO_WINDOW,
        )
    except (OSError, subprocess.TimeoutExpired) as cause:
        raise QgsProcessingException(f"{program} does not run: {cause}. {HOW_TO_INSTALL}") from None
    version = re.match(rb"roundsman (\d+\.\d+\.\d+)", answer.stdout)
    if version is None:
        said = answer.stderr.decode(errors="replace").strip()[:200]
        problem = f"does not run: {said}" if said else "is not roundsman"
        raise QgsProcessingException(f"{program} {problem}. {HOW_TO_INSTALL}")
    return version[1].decode()


def own_version() -> str:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(Path(__file__).with_name("metadata.txt"), encoding="utf-8")
    return metadata["general"]["version"]


def numbers_in(version: str) -> list[int]:
    return [int(part) for part in version.split(".")]


def is_about_a_snapshots_system(note: Json) -> bool:
    """Whether a note only reports a snapshot's coordinate system.

    Such notes are hidden. A snapshot is always in WGS 84, so the note would suggest that the
    layer's own system was overlooked.
    """
    return note.get("code") == "crs-used" and f"{INPUTS}{os.sep}" in note["message"]


class Run:
    """One run of the program. `reworded` replaces the flags in a message with dialog labels."""

    def __init__(self, feedback: QgsProcessingFeedback, reworded: Callable[[str], str]) -> None:
        self.feedback = feedback
        self.reworded = reworded
        self.stage = ""
        self.error = ""

    def complete(self, program: Path, arguments: list[str]) -> None:
        """Runs the program to its end, and raises an exception if it fails."""
        command = [str(program), *arguments, "--progress=json", "--stop-on-eof", "--quiet=false"]
        self.feedback.pushCommandInfo(subprocess.list2cmdline([program.name, *arguments]))
        with tempfile.TemporaryFile() as table:
            with subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=table,
                stderr=subprocess.PIPE,
                creationflags=NO_WINDOW,
            ) as process:
                assert process.stdin is not None and process.stderr is not None
                self.follow(process.stderr, stop=process.stdin.close)
            table.seek(0)
            closing = table.read().decode(errors="replace").strip("\r\n")
        # Status 3 means that rows fell short under `strict`. The plan is still written.
        if process.returncode not in (0, 3):
            unexplained = f"roundsman ended with status {process.returncode}. See the log above."
            raise QgsProcessingException(self.error or unexplained)
        # Skip the last line, which says what file to open: the tools open it themselves.
        for line in self.reworded(closing).splitlines()[:-1]:
            # The log would collapse the spaces that align a table.
            self.feedback.pushConsoleInfo(line.replace("  ", "\N{NO-BREAK SPACE}" * 2))

    def follow(self, messages: IO[bytes], stop: Callable[[], None]) -> None:
        """Shows the program's messages until they end, and calls `stop` on Cancel.

        The messages are read on another thread, so that Cancel works while the program is silent.
        """
        lines: queue.Queue[bytes | None] = queue.Queue()

        def read() -> None:
            for line in messages:
                lines.put(line)
            lines.put(None)

        threading.Thread(target=read, daemon=True).start()
        while True:
            if self.feedback.isCanceled():
                stop()
            try:
                line = lines.get(timeout=SECONDS_BETWEEN_LOOKS)
            except queue.Empty:
                continue
            if line is None:
                return
            self.show(line.decode(errors="replace"))

    def show(self, line: str) -> None:
        try:
            event = json.loads(line)
            kind = event["type"]
        except (ValueError, TypeError, KeyError):
            self.feedback.pushWarning(line.strip())
            return
        if kind == "progress":
            self.show_progress(event["stage"], event["done"])
        elif kind == "error":
            self.error = self.reworded(event["message"])
        elif kind == "warning":
            self.feedback.pushWarning("Warning: " + self.reworded(event["message"]))
        elif not is_about_a_snapshots_system(event):
            self.feedback.pushInfo(self.reworded(event.get("message", line)))

    def show_progress(self, stage: str, done: float) -> None:
        if stage not in STAGES:
            return
        title, start, end = STAGES[stage]
        if stage != self.stage:
            self.stage = stage
            self.feedback.setProgressText(title)
        self.feedback.setProgress(max(self.feedback.progress(), start + done * (end - start)))
