"""Settings from the project file and the command line, which has the last word."""

import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from compliance.models import input_limits
from compliance.models.column_maps import ColumnMap
from compliance.models.criteria import Criteria
from compliance.models.settings import Letterhead, Options, Settings, Waiver
from compliance.problems import InputError, Log, file_error, suggestion
from compliance.readers.files.sources import Library, Source, check_encoding
from compliance.readers.settings.overrides import override_fault

if TYPE_CHECKING:
    from compliance.models.config import Config, WaiverFile
    from compliance.readers.files.documents import Document

CONFIG_NAME, WAIVERS_NAME = "compliance.toml", "compliance-waivers.toml"


def _found_upward(name: str) -> Path | None:
    for folder in (Path.cwd(), *Path.cwd().parents):
        if os.path.isfile(folder / name):  # noqa: PTH113 (unlike Path, it passes over a closed folder)
            return Path(os.path.relpath(folder / name))
    return None


def _document(path: Path, library: Library, log: Log) -> "Document":
    from compliance.readers.files.documents import Document, read_document

    if path.is_file() and path.stat().st_size < 100 and not path.read_bytes().strip():
        log.warn(path.as_posix(), "the file is empty, so it changes nothing")
        return Document(Source(path.as_posix(), b""), "", False, {})
    return read_document(library.open(path, input_limits.DOCUMENT_BYTES), log)


def _column_map(path: Path, library: Library, log: Log) -> ColumnMap:
    from compliance.readers.settings.column_maps import read_column_map

    return read_column_map(library.open(path, input_limits.DOCUMENT_BYTES), log)


def _waivers(document: "Document", spec: "WaiverFile", shipped: Criteria) -> tuple[Waiver, ...]:
    for index, entry in enumerate(spec.waivers):
        if entry.rule not in shipped.rule_codes:
            raise document.error(
                ("waivers", index, "rule"), "unknown rule" + suggestion(entry.rule, shipped.rule_codes)
            )
    return tuple(
        Waiver(origin=document.problem(("waivers", index), ""), **entry.model_dump())
        for index, entry in enumerate(spec.waivers)
    )


def _check_config(document: "Document", config: "Config", shipped: Criteria) -> None:
    problems = []
    for code, changes in config.rules.items():
        if fault := override_fault(shipped, code):
            problems.append(document.problem(("rules", code), fault))
            continue
        faults = {key: override_fault(shipped, code, key, value) for key, value in changes.items()}
        problems += [document.problem(("rules", code, key), fault) for key, fault in faults.items() if fault]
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


def _project(path: Path, options: Options, shipped: Criteria, library: Library, log: Log) -> tuple[Settings, Options]:
    """What the project file settles alone, and the options with its choices filled in."""
    from compliance.models.config import Config

    document = _document(path, library, log)
    config = document.validate(Config, document.data)
    _check_config(document, config, shipped)
    root = path.parent
    criteria = shipped.overriding(config.rules)
    if criteria["RR21-4"]["inner_deg"] > criteria["RR21-4"]["outer_deg"]:
        raise document.error(("rules", "RR21-4"), "inner_deg is larger than outer_deg")
    settings = Settings(
        criteria,
        root=root,
        column_maps=tuple((glob, _column_map(root / file, library, log)) for glob, file in config.column_maps.items()),
        exclude=tuple(config.exclude),
        waivers=_waivers(document, config, shipped),
        waivers_file=root / (config.waivers_file or WAIVERS_NAME),
        letterhead=Letterhead(**config.report.model_dump()),
    )
    return settings, replace(
        options,
        templates=options.templates or (root / config.templates if config.templates else None),
        region=options.region or config.region,
        positions_edition=options.positions_edition or config.positions_edition,
        select=options.select or config.select,
        # Rules named on the command line run, even if the project ignores them.
        ignore=[*options.ignore, *([] if options.select else config.ignore)],
        strict=options.strict or config.strict,
        allow_incomplete=options.allow_incomplete or config.allow_incomplete,
        encoding=options.encoding or config.encoding,
    )


def read_settings(options: Options, shipped: Criteria, log: Log) -> Settings:
    if options.region not in (None, 1, 2, 3):
        raise InputError(f"the region is {options.region}; expected 1, 2 or 3")
    if options.positions_edition not in (None, 4, 5):
        raise InputError(f"the edition of the positions is {options.positions_edition}; expected 4 or 5")
    check_encoding(options.encoding)
    library = Library(options.encoding, utf8_first=True)
    if path := options.config or _found_upward(CONFIG_NAME):
        settings, options = _project(path, options, shipped, library, log)
    else:
        waivers_file = _found_upward(WAIVERS_NAME) or Path(WAIVERS_NAME)
        settings = Settings(shipped, root=waivers_file.parent, waivers_file=waivers_file)

    waivers, waivers_file = settings.waivers, options.waivers or settings.waivers_file
    if options.waivers or waivers_file.exists():
        from compliance.models.config import WaiverFile

        document = _document(waivers_file, library, log)
        waivers += _waivers(document, document.validate(WaiverFile, document.data), shipped)
    if options.templates and not options.templates.is_dir():
        raise file_error(options.templates.as_posix(), "no such folder of templates")
    selected = (shipped.matching(options.select) if options.select else set(shipped.rule_codes)) - shipped.matching(
        options.ignore
    )
    return replace(
        settings,
        criteria=replace(
            settings.criteria,
            left_out=frozenset(shipped.rule_codes) - selected,
            region=options.region,
            positions_edition=options.positions_edition or 4,
        ),
        strict=options.strict,
        allow_incomplete=options.allow_incomplete,
        encoding=options.encoding,
        sheet=options.sheet,
        column_maps=(("*", _column_map(options.columns, library, log)),) if options.columns else settings.column_maps,
        waivers=waivers,
        waivers_file=waivers_file,
        templates=options.templates,
        checksums=library.checksums,
    )
