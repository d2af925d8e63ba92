"""How a run is set up, once the project file and the command line have both had their say."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from fnmatch import fnmatchcase
from pathlib import Path

from compliance.models.column_maps import ColumnMap
from compliance.models.criteria import Criteria
from compliance.problems import Problem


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


@dataclass(frozen=True)
class Waiver:
    rule: str
    subject: str
    reason: str
    origin: Problem  # where it is written
    value: float | None = None
    margin: float | None = None
    expires: date | None = None
    count: int | None = None
    file: str | None = None


@dataclass(frozen=True)
class Letterhead:
    administration: str = ""
    reference: str = ""
    contact: str = ""
    paper: str = "A4"
    max_sheets: int = 12


@dataclass(frozen=True)
class Settings:
    criteria: Criteria
    strict: bool = False
    allow_incomplete: bool = False
    encoding: str | None = None
    sheet: str | None = None
    root: Path = Path()  # of the file patterns
    column_maps: tuple[tuple[str, ColumnMap], ...] = ()
    exclude: tuple[str, ...] = ()
    waivers: tuple[Waiver, ...] = ()
    waivers_file: Path = Path("compliance-waivers.toml")
    letterhead: Letterhead = Letterhead()
    templates: Path | None = None
    checksums: dict[str, str] = field(default_factory=dict)  # of the files that made these settings

    def relative(self, path: Path) -> str:
        """A path as the project's patterns see it."""
        resolved = path.resolve()
        root = self.root.resolve()
        return (resolved.relative_to(root) if resolved.is_relative_to(root) else resolved).as_posix()

    def matches(self, path: Path, pattern: str) -> bool:
        """Whether a pattern names the file or a folder above it. One without a slash also names it anywhere."""
        name, pattern = self.relative(path), pattern.removeprefix("./").rstrip("/")
        forms = {pattern, pattern.replace("**/", ""), f"{pattern}/*"}
        return any(fnmatchcase(name, form) for form in forms) or fnmatchcase(path.name, pattern)

    def column_map(self, path: Path) -> ColumnMap:
        return next((found for pattern, found in self.column_maps if self.matches(path, pattern)), ColumnMap())

    @property
    def overrides(self) -> list[str]:
        """Every way in which this run departs from the shipped defaults."""
        criteria = self.criteria
        left_out = [code for code in criteria.sections if code in criteria.left_out]
        departures = {
            f"rules left out: {', '.join(left_out)}": left_out,
            f"only the shared bands of Region {criteria.region} apply": criteria.region,
            "relay positions of edition 5 (unconfirmed)": criteria.positions_edition == 5,
            "warnings count as failures": self.strict,
            "an incomplete check exits with 0": self.allow_incomplete,
            f"files excluded: {', '.join(self.exclude)}": self.exclude,
            f"report templates from {self.templates and self.templates.as_posix()}": self.templates,
        }
        changed = [f"{code}: {change}" for code, rule in criteria.sections.items() for change in rule.changes]
        return changed + [text for text, holds in departures.items() if holds]
