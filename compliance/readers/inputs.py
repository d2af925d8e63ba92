"""From paths to stations and networks: which files to read, and which to skip."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from compliance.models.column_maps import ColumnMap
from compliance.models.settings import Settings
from compliance.models.stations import Stations
from compliance.problems import InputError, Log, Problem, file_error
from compliance.readers.files.clutter import has_name_of_a_document
from compliance.readers.files.folders import list_folder
from compliance.readers.files.kinds import (
    DOUBTFUL_SUFFIXES,
    TABLE_SUFFIXES,
    foreign_kind,
    is_filing,
    is_workbook,
    may_be_input,
    names_our_columns,
    refuse_unread_format,
)
from compliance.readers.files.signatures import unread_format
from compliance.readers.files.sources import Library, Source
from compliance.readers.settings.locations import CONFIG_NAME, WAIVERS_NAME
from compliance.readers.stations.table import NotATableError, TableOptions, read_stations

if TYPE_CHECKING:
    from compliance.models.networks import Network

_OUTPUT_DESCRIPTORS = (1, 2)  # standard output and standard error
_HIDDEN = "hidden, temporary or the folder of a tool"
_NO_COLUMNS = "none of the columns of a station table"


@dataclass
class Inputs:
    """The station tables and filings of a run, the files that were skipped, and the checksums of those read."""

    items: "list[Stations | Network]" = field(default_factory=list)
    skipped: list[Problem] = field(default_factory=list)
    checksums: dict[str, str] = field(default_factory=dict)


@dataclass
class _Candidate:
    """A path that may hold input, and what came of it.

    Each has a log of its own, which is dropped if the file turns out to be a part of another one.
    """

    path: Path
    in_folder: bool  # and so it may be skipped, unlike a file that the user named
    log: Log = field(default_factory=Log)
    item: "Stations | Network | None" = None
    why_skipped: str | None = None
    chosen_to_skip: bool = False  # by the user's settings, and not by a guess at what it holds


def _real_path(path: Path) -> Path:
    # Unlike Path.resolve, this takes a loop of links.
    return Path(os.path.realpath(path))


def _about_file(file: str, message: str) -> Problem:
    return Problem(file, line=None, column=None, message=message)


def _is_excluded(path: Path, settings: Settings) -> bool:
    return any(settings.matches(path, pattern) for pattern in settings.exclude)


@dataclass
class _Found:
    """What the paths of a run lead to."""

    to_read: dict[Path, _Candidate] = field(default_factory=dict)  # by real path, so that each is read once
    unopened: list[_Candidate] = field(default_factory=list)  # the entries of folders that are not to be read
    hidden_files: list[Path] = field(default_factory=list)


def _find_candidates(paths: Sequence[Path], settings: Settings) -> _Found:
    found = _Found()
    for path in paths:
        if not os.path.isdir(path):  # noqa: PTH112 (unlike Path, it takes any name)
            # A file that is both named and in a folder counts as named.
            found.to_read[_real_path(path)] = _Candidate(path, in_folder=False)
            continue
        listing = list_folder(path)
        found.hidden_files += listing.hidden_files
        for file in listing.files:
            found.to_read.setdefault(_real_path(file), _Candidate(file, in_folder=True))
        for entry in listing.passed_over:
            found.unopened.append(_Candidate(entry, in_folder=True, why_skipped=_HIDDEN))
        for folder, error in listing.unreadable:
            if not _is_excluded(folder, settings):
                problem = _about_file(folder.as_posix(), f"cannot be read: {error.strerror}")
                found.unopened.append(_Candidate(folder, in_folder=True, log=Log(errors=[problem])))
    return found


def _is_own_output(path: Path) -> bool:
    """A shell makes the file that it redirects to before the command starts."""
    try:
        status = path.stat()
        if status.st_size > 0:
            return False
        return any(os.path.samestat(status, os.fstat(descriptor)) for descriptor in _OUTPUT_DESCRIPTORS)
    except OSError:
        return False


def _why_not_to_open(
    candidate: _Candidate, settings: Settings, settings_files: set[Path], tiles: set[Path]
) -> str | None:
    path = candidate.path
    if _real_path(path) in settings_files or path.name in (CONFIG_NAME, WAIVERS_NAME):
        return "settings, not input"
    if candidate.in_folder and _real_path(path) in tiles:
        return "an elevation tile"
    if candidate.in_folder and _is_own_output(path):
        return "the output of this run"
    if _is_excluded(path, settings):
        return "excluded by the project file"
    return None


def _is_stray(source: Source, error: InputError, column_map: ColumnMap) -> bool:
    """Whether a file that could not be read as a table was never meant as one.

    Notes, web pages and stray JSON need not parse, but anything that lists our columns does.
    """
    if source.suffix not in TABLE_SUFFIXES and is_workbook(source):
        from compliance.readers.tables.skipped_files import may_hold_input

        return not may_hold_input(source, column_map)
    may_be_notes = source.suffix in DOUBTFUL_SUFFIXES and not column_map.columns
    if isinstance(error, NotATableError) or may_be_notes:
        return not names_our_columns(source)
    return False


def _refuse_empty_results(path: Path) -> None:
    """PowerShell and tee make their file first and write to it through a pipe, so it is not known to be our output."""
    if path.suffix.lower() in (".csv", ".json") and path.is_file() and path.stat().st_size == 0:
        message = "the file is empty; if it is to hold the results of this run, delete it and name it with --output"
        raise file_error(path.as_posix(), message, line=1)


def _read(candidate: _Candidate, settings: Settings, library: Library) -> None:
    """Gives the candidate its item or its reason to be skipped, or else raises InputError."""
    column_map = settings.column_map(candidate.path)
    if candidate.in_folder and not may_be_input(candidate.path):
        candidate.why_skipped = "not a kind of file that holds stations or filings"
        return

    if candidate.in_folder:
        _refuse_empty_results(candidate.path)
    source = library.open(candidate.path)
    if kind := foreign_kind(source):
        if not candidate.in_folder:
            raise file_error(source.name, f"this is {kind}, not a station table or a filing", line=1)
        candidate.why_skipped = kind
    elif known := unread_format(source):
        if not candidate.in_folder or source.suffix in TABLE_SUFFIXES:
            refuse_unread_format(source)
        candidate.why_skipped = known.name
    elif is_filing(source, candidate.in_folder):
        from compliance.readers.filings.networks import read_filing

        candidate.item = read_filing(source, settings.criteria.region, library, candidate.log)
    elif source.suffix == ".toml":
        candidate.why_skipped = "not a filing"
    else:
        try:
            options = TableOptions(column_map, settings.sheet, terrain=settings.terrain)
            candidate.item = read_stations(source, options, library, candidate.log)
        except InputError as error:
            if not (candidate.in_folder and _is_stray(source, error, column_map)):
                raise
            candidate.why_skipped = _NO_COLUMNS
        if column_map.keep and candidate.item is not None:
            from compliance.readers.files.filter_spellings import doubt_misread_values

            doubt_misread_values(source, column_map, candidate.log)


def _is_only_a_document(candidate: _Candidate, settings: Settings, library: Library) -> bool:
    """Whether a file that gave errors is the README or the licence that its name suggests."""
    if not (candidate.in_folder and candidate.log.errors and has_name_of_a_document(candidate.path)):
        return False

    from compliance.readers.tables.skipped_files import may_hold_input

    try:
        return not may_hold_input(library.open(candidate.path), settings.column_map(candidate.path))
    except InputError:
        return False


def _is_only_a_part(candidate: _Candidate, settings: Settings) -> bool:
    """Whether a file that another refers to is no register too. One that is keeps its own errors."""
    if candidate.item is not None:
        return False
    if not candidate.log.errors:
        return True

    from compliance.readers.tables.skipped_files import has_register_columns

    return not has_register_columns(candidate.path, settings.encoding, settings.column_map(candidate.path))


def _doubt_skipped_files(found: _Found, settings: Settings, library: Library, inputs: Inputs, log: Log) -> None:
    """Leaves the run incomplete for each skipped file that may hold stations or a filing."""
    candidates = found.to_read.values()
    skipped = [own.path for own in candidates if own.why_skipped and not own.chosen_to_skip]
    accounted_for = found.to_read.keys() | {_real_path(Path(name)) for name in settings.checksums}
    hidden = [
        path
        for path in dict.fromkeys(found.hidden_files)
        if _real_path(path) not in accounted_for and not _is_excluded(path, settings)
    ]
    if not skipped and not hidden:
        return

    from compliance.readers.tables.skipped_files import doubt_about

    checked_names = {own.path.as_posix() for own in candidates if own.item is not None}
    checked = {checksum for name, checksum in inputs.checksums.items() if name in checked_names}
    doubted = set()
    for path in skipped + hidden:
        message = doubt_about(
            path,
            encoding=settings.encoding,
            column_map=settings.column_map(path),
            checked_checksums=checked,
            is_part_of_another=_real_path(path) in library.referrers,
        )
        if message:
            log.doubt(path.as_posix(), message)
            if _real_path(path) not in library.referrers:
                doubted.add(path.as_posix())
    inputs.skipped = [
        _about_file(note.file, "not read, though it may hold stations") if note.file in doubted else note
        for note in inputs.skipped
    ]


def _check_patterns(found: _Found, settings: Settings, log: Log) -> None:
    from compliance.readers.settings.idle_patterns import doubt_missed_maps, warn_of_idle_patterns

    candidates = found.to_read.values()
    warn_of_idle_patterns([own.path for own in candidates], settings, log)
    tables = [own.path for own in candidates if isinstance(own.item, Stations) or own.why_skipped == _NO_COLUMNS]
    doubt_missed_maps(tables, settings, log)


def _collect(candidates: list[_Candidate], settings: Settings, library: Library, log: Log) -> Inputs:
    """Sorts out the candidates once all are read, when it is known which files the others refer to."""
    inputs = Inputs(checksums=library.checksums)
    for candidate in candidates:
        name = candidate.path.as_posix()
        referrer = library.referrers.get(_real_path(candidate.path))
        is_part_of_another = referrer is not None and referrer != name
        # A station table stays one, even if a filing borrows its coordinates.
        if is_part_of_another and _is_only_a_part(candidate, settings):
            inputs.skipped.append(_about_file(name, f"read as part of {referrer}"))
        elif candidate.why_skipped:
            inputs.skipped.append(_about_file(name, candidate.why_skipped))
            inputs.checksums.pop(name, None)
        else:
            candidate.log.errors.sort(key=lambda problem: (problem.file, problem.line or 0))
            log.extend(candidate.log)
            if candidate.item is not None:
                inputs.items.append(candidate.item)
    return inputs


def read_inputs(paths: Sequence[Path], settings: Settings, log: Log, step: Callable[[str, float], None]) -> Inputs:
    """Reads files and folders. Bad input goes to the log, and ``step`` is told of each file and the share done."""
    found = _find_candidates(paths, settings)
    to_read = list(found.to_read.values())
    settings_files = {Path(name).resolve() for name in settings.checksums}
    tiles = {_real_path(path) for path in settings.tile_paths}
    library = Library(settings.encoding)
    for done, candidate in enumerate(to_read):
        step(f"reading {candidate.path.name}", done / len(to_read))
        if reason := _why_not_to_open(candidate, settings, settings_files, tiles):
            candidate.why_skipped = reason
            candidate.chosen_to_skip = True
            continue
        try:
            _read(candidate, settings, library)
        except InputError as error:
            candidate.log.errors += error.problems
        if _is_only_a_document(candidate, settings, library):
            candidate.item, candidate.log = None, Log()
            candidate.why_skipped = "a document, with no stations of its own"

    inputs = _collect(found.unopened + to_read, settings, library, log)
    _doubt_skipped_files(found, settings, library, inputs, log)
    if settings.written_patterns:
        _check_patterns(found, settings, log)
    if not inputs.items and not log.errors:
        first_path = paths[0].as_posix() if paths else ""
        log.errors.append(_about_file(first_path, "no station table or filing to check"))
    return inputs
