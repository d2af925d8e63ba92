"""From paths to stations and networks: which files to read, and which to skip."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from compliance.models.settings import Settings
from compliance.models.stations import Stations
from compliance.problems import InputError, Log, Problem, file_error
from compliance.readers.files.kinds import DOUBTFUL_SUFFIXES, foreign_kind, is_filing, may_be_input, names_our_columns
from compliance.readers.files.sources import Library
from compliance.readers.settings.project import CONFIG_NAME, WAIVERS_NAME
from compliance.readers.stations.table import NotATableError, TableOptions, read_stations

if TYPE_CHECKING:
    from compliance.models.networks import Network


@dataclass
class Inputs:
    items: "list[Stations | Network]" = field(default_factory=list)
    skipped: list[Problem] = field(default_factory=list)
    checksums: dict[str, str] = field(default_factory=dict)


@dataclass
class _Attempt:
    path: Path
    log: Log = field(default_factory=Log)
    item: "Stations | Network | None" = None
    skipped: str = ""


def _walk(folder: Path, attempts: list[_Attempt], seen: set[Path]) -> Iterator[Path]:
    if folder.resolve() in seen:
        return
    seen.add(folder.resolve())
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        attempts.append(
            _Attempt(folder, Log(file_error(folder.as_posix(), f"cannot be read: {error.strerror}").problems))
        )
        return
    for entry in entries:
        if entry.name.startswith((".", "~$")) or (entry.is_dir() and os.path.exists(entry / "pyvenv.cfg")):  # noqa: PTH110
            attempts.append(_Attempt(entry, skipped="hidden, temporary or a Python environment"))
        elif entry.is_dir():
            yield from _walk(entry, attempts, seen)
        else:
            yield entry


def _is_own_output(path: Path) -> bool:
    """A shell makes the file that it redirects to before the command starts."""
    try:
        return path.stat().st_size == 0 and any(os.path.samestat(path.stat(), os.fstat(stream)) for stream in (1, 2))
    except OSError:
        return False


def _read(attempt: _Attempt, in_folder: bool, settings: Settings, library: Library) -> None:
    path, suffix = attempt.path, attempt.path.suffix.lower()
    column_map = settings.column_map(path)
    if in_folder and not may_be_input(path):
        attempt.skipped = "not a kind of file that holds stations or filings"
        return
    source = library.open(path)
    if kind := foreign_kind(source):
        if not in_folder:
            raise file_error(source.name, f"this is {kind}, not a station table or a filing", 1)
        attempt.skipped = kind
    elif is_filing(source, in_folder):
        from compliance.readers.filings.networks import read_filing

        attempt.item = read_filing(source, settings.criteria.region, library, attempt.log)
    elif suffix == ".toml":
        attempt.skipped = "not a filing"
    else:
        try:
            attempt.item = read_stations(source, TableOptions(column_map, settings.sheet), library, attempt.log)
        except InputError as error:
            # Notes and stray JSON need not parse, but anything that lists our columns does.
            stray = isinstance(error, NotATableError) or (suffix in DOUBTFUL_SUFFIXES and not column_map.columns)
            if not (in_folder and stray) or names_our_columns(source):
                raise
            attempt.skipped = "none of the columns of a station table"


def read_inputs(paths: Sequence[Path], settings: Settings, log: Log, step: Callable[[str, float], None]) -> Inputs:
    attempts: list[_Attempt] = []
    files: dict[Path, tuple[Path, bool]] = {}
    for given in paths:
        in_folder = os.path.isdir(given)  # noqa: PTH112 (unlike Path, it takes any name)
        for path in _walk(given, attempts, set()) if in_folder else [given]:
            if not in_folder or Path(os.path.realpath(path)) not in files:
                files[Path(os.path.realpath(path))] = (path, in_folder)

    own = {Path(name).resolve() for name in settings.checksums}
    library = Library(settings.encoding)
    for done, (resolved, (path, in_folder)) in enumerate(files.items()):
        step(f"reading {path.name}", done / len(files))
        attempts.append(attempt := _Attempt(path))
        if resolved in own or path.name in (CONFIG_NAME, WAIVERS_NAME):
            attempt.skipped = "settings, not input"
        elif in_folder and _is_own_output(path):
            attempt.skipped = "the output of this run"
        elif any(settings.matches(path, pattern) for pattern in settings.exclude):
            attempt.skipped = "excluded by the project file"
        else:
            try:
                _read(attempt, in_folder, settings, library)
            except InputError as error:
                attempt.log.errors += error.problems

    inputs = Inputs(checksums=library.checksums)
    for attempt in attempts:
        referrer = library.referrers.get(Path(os.path.realpath(attempt.path)))
        # A station table stays one, even if a filing borrows its coordinates.
        if referrer and attempt.item is None and referrer != attempt.path.as_posix():
            inputs.skipped.append(Problem(attempt.path.as_posix(), None, None, f"read as part of {referrer}"))
        elif attempt.skipped:
            inputs.skipped.append(Problem(attempt.path.as_posix(), None, None, attempt.skipped))
            inputs.checksums.pop(attempt.path.as_posix(), None)
        else:
            attempt.log.errors.sort(key=lambda problem: (problem.file, problem.line or 0))
            log.extend(attempt.log)
            inputs.items += [] if attempt.item is None else [attempt.item]
    if not inputs.items and not log.errors:
        log.errors.append(
            Problem(paths[0].as_posix() if paths else "", None, None, "no station table or filing to check")
        )
    return inputs
