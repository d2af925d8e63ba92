"""Which files a waiver holds for, and how a new one names its own."""

import glob
import os
from fnmatch import fnmatchcase
from pathlib import Path

from compliance.models.patterns import with_slashes
from compliance.models.settings import Settings, Waiver

_STANDARD_INPUT = "<stdin>"


def _path_from(waivers_file: Path, file: str) -> str:
    """The way to a file from the folder of the waivers, whatever the working folder is."""
    resolved = Path(file).resolve()
    try:
        path = Path(os.path.relpath(resolved, waivers_file.parent.resolve())).as_posix()
    except ValueError:  # on Windows, no path leads from one drive to another
        return resolved.as_posix()
    return path if path.startswith("../") else f"./{path}"


def pattern_for(file: str, waivers_file: Path) -> str:
    """A pattern that names this file and no other."""
    if file == _STANDARD_INPUT:
        return file
    return glob.escape(_path_from(waivers_file, file))


class Scopes:
    """It remembers its answers, since thousands of waivers name the same few files."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._answers: dict[tuple[str, str | None, str], bool] = {}

    def holds_for(self, waiver: Waiver, file: str) -> bool:
        if waiver.file is None:
            return True
        # Older waivers have no identity, and their patterns count from the project's folder however they start.
        is_anchored = waiver.identity is not None and with_slashes(waiver.file).startswith(("./", "../"))
        question = (waiver.file, waiver.origin.file if is_anchored else None, file)
        if question not in self._answers:
            self._answers[question] = self._matches(*question)
        return self._answers[question]

    def _matches(self, pattern: str, waivers_file: str | None, file: str) -> bool:
        if waivers_file is None:
            return self._settings.matches(Path(file), pattern)
        path = with_slashes(_path_from(Path(waivers_file), file))
        pattern = with_slashes(pattern)
        return fnmatchcase(path, pattern) or fnmatchcase(path, f"{pattern.rstrip('/')}/*")
