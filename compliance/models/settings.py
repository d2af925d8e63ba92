"""How a run is set up, once the project file and the command line have both had their say."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from compliance.models.column_maps import ColumnMap
from compliance.models.criteria import Criteria
from compliance.models.patterns import names
from compliance.problems import Problem

if TYPE_CHECKING:
    from compliance.geography.terrain.mosaic import Terrain
    from compliance.models.terms import Harm, Identity, Power


@dataclass(frozen=True)
class Options:
    """What a caller asked for. None and empty leave the project file's choice."""

    config: Path | None = None
    columns: Path | None = None
    waivers: Path | None = None
    templates: Path | None = None
    region: int | None = None
    positions_edition: int | None = None
    select: Sequence[str] = ()
    ignore: Sequence[str] = ()
    strict: bool = False
    allow_incomplete: bool = False
    encoding: str | None = None
    sheet: str | None = None
    terrain: Sequence[Path] = ()
    subjects: Sequence[str] = ()  # the ids of an extract


class WrittenPattern(NamedTuple):
    pattern: str
    origin: Problem  # where it is written; the message is the name of its key


@dataclass(frozen=True)
class Waiver:
    """None is a bound that it does not set."""

    rule: str
    subject: str
    reason: str
    origin: Problem  # where it is written
    value: float | None = None
    margin: float | None = None
    expires: date | None = None
    count: int | None = None
    file: str | None = None
    identity: "Identity | None" = None
    azimuth_deg: float | None = None
    power: "Power | None" = None
    channels: tuple[int, ...] | None = None
    harms: "tuple[Harm, ...] | None" = None
    fine_sample: bool = False  # its harms are not from the coarse sample of earlier releases

    @property
    def bounds_the_terms(self) -> bool:
        """It says more of a finding than its value and its margin."""
        return any(bound is not None for bound in (self.identity, self.power, self.channels, self.harms))


class Logo(NamedTuple):
    file: str
    media_type: str
    data: bytes

    @property
    def is_svg(self) -> bool:
        return self.media_type == "image/svg+xml"


@dataclass(frozen=True)
class Letterhead:
    administration: str = ""
    reference: str = ""
    contact: str = ""
    paper: str = "A4"
    max_sheets: int = 12
    logo: Logo | None = None


@dataclass(frozen=True)
class Settings:
    criteria: Criteria
    strict: bool = False
    allow_incomplete: bool = False
    encoding: str | None = None
    sheet: str | None = None
    root: Path = Path()  # of the file patterns
    column_maps: tuple[tuple[str, ColumnMap], ...] = ()  # each with the pattern of its files
    exclude: tuple[str, ...] = ()
    written_patterns: tuple[WrittenPattern, ...] = ()  # those two kinds, as the project file has them
    waivers: tuple[Waiver, ...] = ()
    waivers_file: Path = Path("compliance-waivers.toml")
    letterhead: Letterhead = Letterhead()
    templates: Path | None = None
    terrain_paths: tuple[Path, ...] = ()  # as the user names them
    terrain: "Terrain | None" = None  # once those are opened
    checksums: dict[str, str] = field(default_factory=dict)  # of the files that made these settings

    @property
    def tile_paths(self) -> list[Path]:
        """Of all the elevation tiles, whether the run comes to read them or not."""
        return [] if self.terrain is None else [tile.file.path for tile in self.terrain.tiles]

    def relative(self, path: Path) -> str:
        """A path as the project's patterns see it."""
        resolved = path.resolve()
        root = self.root.resolve()
        if resolved.is_relative_to(root):
            return resolved.relative_to(root).as_posix()
        return resolved.as_posix()

    def matches(self, path: Path, pattern: str) -> bool:
        return names(pattern, self.relative(path), path.name)

    def column_map(self, path: Path) -> ColumnMap:
        """The first map whose pattern names the file, or else an empty one."""
        for pattern, column_map in self.column_maps:
            if self.matches(path, pattern):
                return column_map
        return ColumnMap()

    def fails_the_run(self, code: str) -> bool:
        """Whether the run fails if this rule is broken."""
        if self.criteria[code].level == "error":
            return True
        return self.strict and not self.criteria.only_informs(code)

    @property
    def overrides(self) -> list[str]:
        """Every way in which this run departs from the shipped defaults."""
        criteria = self.criteria
        overrides = [f"{code}: {change}" for code, rule in criteria.sections.items() for change in rule.changes]
        if criteria.left_out:
            left_out = [code for code in criteria.rule_codes if code in criteria.left_out]
            overrides.append(f"rules left out: {', '.join(left_out)}")
        if criteria.region:
            overrides.append(f"only the shared bands of Region {criteria.region} apply, except to a station outside it")
        if criteria.positions_edition == 5:
            is_confirmed = "added_in_edition_5_deg" in criteria["positions"].confirmed_keys
            caveat = "" if is_confirmed else " (unconfirmed)"
            overrides.append(f"relay positions of edition 5{caveat}")
        if self.strict:
            overrides.append("warnings count as failures")
        if self.allow_incomplete:
            overrides.append("an incomplete check exits with 0")
        if self.exclude:
            overrides.append(f"files excluded: {', '.join(self.exclude)}")
        if self.templates:
            overrides.append(f"report templates from {self.templates.as_posix()}")
        return overrides
