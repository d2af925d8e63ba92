"""Settings from the project file and the command line, which has the last word.

The readers of the files are imported only when there is a file, since they load pydantic, which is slow to start.
"""

from dataclasses import replace
from pathlib import Path

from compliance.models.criteria import Criteria
from compliance.models.settings import Options, Settings
from compliance.problems import InputError, Log, file_error
from compliance.readers.files.decoding import check_encoding
from compliance.readers.files.sources import Library
from compliance.readers.settings.locations import CONFIG_NAME, WAIVERS_NAME, find_upward

_DEFAULT_POSITIONS_EDITION = 4  # F.1249-4


def _check_options(options: Options) -> None:
    if options.region not in (None, 1, 2, 3):
        raise InputError(f"the region is {options.region}; expected 1, 2 or 3")
    if options.positions_edition not in (None, 4, 5):
        raise InputError(f"the edition of the positions is {options.positions_edition}; expected 4 or 5")
    check_encoding(options.encoding)


def _filled_in(options: Options, project: Options) -> Options:
    """The caller's options, with the project's choice wherever the caller made none."""
    ignore = list(options.ignore)
    # Rules named on the command line run, even if the project ignores them.
    if not options.select:
        ignore += project.ignore
    return replace(
        options,
        templates=options.templates or project.templates,
        region=options.region or project.region,
        positions_edition=options.positions_edition or project.positions_edition,
        select=options.select or project.select,
        ignore=ignore,
        strict=options.strict or project.strict,
        allow_incomplete=options.allow_incomplete or project.allow_incomplete,
        encoding=options.encoding or project.encoding,
        terrain=options.terrain or project.terrain,
    )


def _without_project(shipped: Criteria) -> Settings:
    """With no project file, patterns count from the folder of the waivers."""
    waivers_file = find_upward(WAIVERS_NAME) or Path(WAIVERS_NAME)
    return Settings(shipped, root=waivers_file.parent, waivers_file=waivers_file)


def _with_waivers_file(settings: Settings, options: Options, shipped: Criteria, library: Library, log: Log) -> Settings:
    """Adds the waivers in the file that the caller names, which has to exist, or else in the usual one, if any."""
    if not options.waivers and not settings.waivers_file.exists():
        return settings

    from compliance.readers.settings.waivers import read_waivers

    path = options.waivers or settings.waivers_file
    waivers = read_waivers(path, shipped, library, log)
    return replace(settings, waivers=settings.waivers + waivers, waivers_file=path)


def _rules_left_out(options: Options, shipped: Criteria) -> frozenset[str]:
    every_rule = frozenset(shipped.rule_codes)
    selected = shipped.matching(options.select) if options.select else every_rule
    ignored = shipped.matching(options.ignore)
    return (every_rule - selected) | ignored


def with_tiles_opened(settings: Settings) -> Settings:
    """Only a check of stations needs them. Raises InputError if one cannot be used."""
    if not settings.terrain_paths:
        return settings
    try:
        from compliance.geography.terrain.mosaic import open_terrain
    except ImportError as error:
        raise InputError(
            f"elevation tiles are read with rasterio, which cannot be loaded ({error}). "
            'Install the extra "terrain": in the folder of this tool, run pip install ".[terrain]"'
        ) from None
    return replace(settings, terrain=open_terrain(settings.terrain_paths))


def _with_options(settings: Settings, options: Options, shipped: Criteria) -> Settings:
    if options.templates and not options.templates.is_dir():
        raise file_error(options.templates.as_posix(), "no such folder of templates")
    criteria = replace(
        settings.criteria,
        left_out=_rules_left_out(options, shipped),
        named=shipped.named_in_full(options.select or ()),
        region=options.region,
    ).with_positions_of(options.positions_edition or _DEFAULT_POSITIONS_EDITION)
    return replace(
        settings,
        criteria=criteria,
        strict=options.strict,
        allow_incomplete=options.allow_incomplete,
        encoding=options.encoding,
        sheet=options.sheet,
        templates=options.templates,
        terrain_paths=tuple(options.terrain),
    )


def read_settings(options: Options, shipped: Criteria, log: Log) -> Settings:
    """The settings of a run. Raises InputError if an option or a file of settings cannot be used."""
    _check_options(options)
    library = Library(options.encoding, utf8_first=True)

    if path := options.config or find_upward(CONFIG_NAME):
        from compliance.readers.settings.project_file import read_project

        project = read_project(path, shipped, library, log)
        settings = project.settings
        options = _filled_in(options, project.options)
    else:
        settings = _without_project(shipped)

    settings = _with_waivers_file(settings, options, shipped, library, log)
    settings = _with_options(settings, options, shipped)
    if options.columns:
        from compliance.readers.settings.column_maps import read_column_map

        # The caller's map is for every file, in place of the project's maps.
        column_map = read_column_map(options.columns, library, log)
        settings = replace(settings, column_maps=(("*", column_map),))
    return replace(settings, checksums=library.checksums)
