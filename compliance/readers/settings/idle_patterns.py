"""The project's patterns that do not name the files that they seem to be meant for."""

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from compliance.models.patterns import names, names_in_any_case, with_slashes
from compliance.models.settings import Settings
from compliance.problems import Log
from compliance.readers.files.backslashes import ADVICE, as_typed, has_an_escape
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


def _slip_in(pattern: str, entry: _Entry) -> str | None:
    """Why a pattern that is plainly meant for a file does not name it."""
    if names_in_any_case(pattern, *entry):
        return "the pattern and this name differ in capitals and small letters"
    typed = with_slashes(as_typed(pattern))
    # Whatever stands before the project's own folders, such as / or C:/data/.
    is_absolute = PureWindowsPath(typed).anchor != ""
    tails = [typed[place + 1 :] for place, sign in enumerate(typed) if sign == "/"] if is_absolute else []
    if any(names_in_any_case(tail, *entry) for tail in tails if len(tails) == 1 or "/" in tail):
        return "a pattern counts from the folder of the project file, and cannot start at a root or a drive"
    if names_in_any_case(typed, *entry):
        return "between double quotes a backslash starts an escape"
    return None


def doubt_missed_maps(tables: list[Path], settings: Settings, log: Log) -> None:
    """A map may give units or defaults, so a table that is read without its own can pass where it should fail."""
    for path in tables:
        entry = _entry(path, settings)
        for pattern, _ in settings.column_maps:
            if names(pattern, *entry):
                break
            if slip := _slip_in(pattern, entry):
                message = (
                    f'the column map for "{pattern}" was not used, because {slip}. '
                    "To settle it, correct the pattern or the name, or give the file a pattern of its own first"
                )
                log.doubt(path.as_posix(), message)
                break
