"""The project's patterns that do not name the files that they seem to be meant for."""

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from compliance.models.patterns import names, names_in_any_case
from compliance.models.settings import Settings
from compliance.problems import Log
from compliance.readers.files.backslashes import ADVICE, has_an_escape
from compliance.readers.files.clutter import is_tool_folder

# A project file may lie in a home folder, which is too large to search on every run.
_MOST_ENTRIES_SEARCHED = 20_000


class _Entry(NamedTuple):
    from_root: str
    file_name: str  # empty for a folder, which a pattern names only by its whole path


def _entry(path: Path, settings: Settings) -> _Entry:
    return _Entry(settings.relative(path), path.name)


def _entries_of_the_project(root: Path) -> Iterator[_Entry]:
    for folder, subfolders, files in os.walk(root):
        from_root = Path(folder).relative_to(root)
        yield from (_Entry((from_root / name).as_posix(), "") for name in sorted(subfolders))
        yield from (_Entry((from_root / name).as_posix(), name) for name in sorted(files))
        subfolders[:] = sorted(name for name in subfolders if not is_tool_folder(name))


def _hint(pattern: str, entries: list[_Entry]) -> str:
    if has_an_escape(pattern):
        return ADVICE
    for entry in entries:
        if names_in_any_case(pattern, *entry):
            return f"capitals and small letters differ here, as they do on Linux, so it misses {entry.from_root}"
    return "a pattern counts from the folder of this file"


def warn_of_idle_patterns(files_of_the_run: list[Path], settings: Settings, log: Log) -> None:
    """A run may be of a single file, so a pattern is idle only if it names nothing else in the project either."""
    idle = list(settings.written_patterns)
    searched: list[_Entry] = []
    of_the_run = (_entry(path, settings) for path in files_of_the_run)
    of_the_project = _entries_of_the_project(settings.root)
    for entry in chain(of_the_run, islice(of_the_project, _MOST_ENTRIES_SEARCHED)):
        idle = [written for written in idle if not names(written.pattern, *entry)]
        if not idle:
            return
        searched.append(entry)
    all_were_searched = next(of_the_project, None) is None
    where = "in the project" if all_were_searched else f"among the project's first {_MOST_ENTRIES_SEARCHED:,}"
    for pattern, origin in idle:
        message = f'the pattern "{pattern}" matches no file {where}; {_hint(pattern, searched)}'
        log.warnings.append(replace(origin, message=origin.message + message))


def doubt_maps_missed_by_case(tables: list[Path], settings: Settings, log: Log) -> None:
    """A map may give units or defaults, so a table that is read without its own can pass where it should fail."""
    for path in tables:
        entry = _entry(path, settings)
        for pattern, _ in settings.column_maps:
            if names(pattern, *entry):
                break
            if names_in_any_case(pattern, *entry):
                message = (
                    f'the column map for "{pattern}" was not used, because the pattern and this name differ in '
                    "capitals and small letters. To settle it, rename the file, or give it a pattern of its own first"
                )
                log.doubt(path.as_posix(), message)
                break
