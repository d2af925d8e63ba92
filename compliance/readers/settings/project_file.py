"""The project file, compliance.toml."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from compliance.models.config import Config
from compliance.models.criteria import Criteria
from compliance.models.patterns import with_slashes
from compliance.models.settings import Letterhead, Logo, Options, Settings, WrittenPattern
from compliance.problems import InputError, Log, Problem, suggestion
from compliance.readers.files.backslashes import ADVICE, has_an_escape
from compliance.readers.files.decoding import check_encoding
from compliance.readers.files.documents import Document
from compliance.readers.files.keys import Key
from compliance.readers.files.sources import Library
from compliance.readers.settings.column_maps import read_column_map
from compliance.readers.settings.confirmations import with_confirmations
from compliance.readers.settings.documents import read_settings_document
from compliance.readers.settings.locations import WAIVERS_NAME
from compliance.readers.settings.logos import read_logo
from compliance.readers.settings.overrides import override_fault
from compliance.readers.settings.waivers import located_waivers


@dataclass(frozen=True)
class Project:
    """What a project file says."""

    settings: Settings  # its figures, column maps, exclusions, waivers and letterhead
    options: Options  # its choices among those that a command's flags can also make


def _override_problems(document: Document, config: Config, shipped: Criteria) -> Iterator[Problem]:
    for code, changes in config.rules.items():
        if code not in shipped.sections:
            yield document.problem(("rules", code), "unknown rule" + suggestion(code, shipped.sections))
            continue
        for key, value in changes.items():
            if fault := override_fault(shipped[code], key, value):
                yield document.problem(("rules", code, key), fault)


def _terrain_names(config: Config) -> list[str]:
    return [config.terrain] if isinstance(config.terrain, str) else config.terrain


def _path_problems(document: Document, config: Config) -> Iterator[Problem]:
    paths: list[tuple[Key, str | None]] = [(("templates",), config.templates), (("waivers_file",), config.waivers_file)]
    paths.append((("report", "logo"), config.report.logo))
    paths += [(("terrain",), name) for name in _terrain_names(config)]
    paths += [(("column_maps", pattern), file) for pattern, file in config.column_maps.items()]
    for key, path in paths:
        if path and has_an_escape(path):
            yield document.problem(key, ADVICE)


def _written_patterns(document: Document, config: Config) -> Iterator[WrittenPattern]:
    for index, pattern in enumerate(config.exclude):
        yield WrittenPattern(pattern, document.problem(("exclude", index), ""))
    for pattern in config.column_maps:
        yield WrittenPattern(pattern, document.problem(("column_maps", pattern), ""))


def _check_config(document: Document, config: Config, shipped: Criteria) -> None:
    """Raises InputError for every rule, figure, path or encoding that is well formed but cannot be used."""
    problems = [*_override_problems(document, config, shipped), *_path_problems(document, config)]
    for key, prefixes in (("select", config.select), ("ignore", config.ignore)):
        try:
            shipped.matching(prefixes)
        except InputError as error:
            problems.append(document.problem((key,), str(error)))
    try:
        check_encoding(config.encoding)
    except InputError as error:
        problems.append(document.problem(("encoding",), str(error)))
    if problems:
        raise InputError(*problems)


def _options(config: Config, root: Path) -> Options:
    return Options(
        templates=root / with_slashes(config.templates) if config.templates else None,
        region=config.region,
        positions_edition=config.positions_edition,
        select=config.select,
        ignore=config.ignore,
        strict=config.strict,
        allow_incomplete=config.allow_incomplete,
        encoding=config.encoding,
        terrain=[root / with_slashes(name) for name in _terrain_names(config)],
    )


def _logo(document: Document, name: str, root: Path, library: Library) -> Logo | None:
    if not name:
        return None
    try:
        return read_logo(root / with_slashes(name), library)
    except InputError as error:
        problem = error.problems[0]
        raise document.error(("report", "logo"), f"{problem.file}: {problem.message}") from None


def read_project(path: Path, shipped: Criteria, library: Library, log: Log) -> Project:
    """Reads a project file and the column maps that it names."""
    document = read_settings_document(path, library, log)
    config = document.validate(Config, document.data)
    _check_config(document, config, shipped)
    criteria = shipped.overriding(config.rules)
    if criteria["RR21-4"]["inner_deg"] > criteria["RR21-4"]["outer_deg"]:
        raise document.error(("rules", "RR21-4"), "inner_deg is larger than outer_deg")
    criteria = with_confirmations(document, config.confirmed, criteria)

    root = path.parent
    column_maps = tuple(
        (pattern, read_column_map(root / with_slashes(file), library, log))
        for pattern, file in config.column_maps.items()
    )
    logo = _logo(document, config.report.logo, root, library)
    settings = Settings(
        criteria,
        root=root,
        column_maps=column_maps,
        exclude=tuple(config.exclude),
        written_patterns=tuple(_written_patterns(document, config)),
        waivers=located_waivers(document, config.waivers, shipped),
        waivers_file=root / with_slashes(config.waivers_file or WAIVERS_NAME),
        letterhead=Letterhead(**config.report.model_dump(exclude={"logo"}), logo=logo),
    )
    return Project(settings, _options(config, root))
