"""Antenna patterns in the NSMA format (.adf): KEY:,value lines, and under each PATCUT its rows of angle and level."""

import re
from dataclasses import dataclass, field

from compliance.notation.units import DIPOLE_DBI
from compliance.notation.wording import quoted
from compliance.problems import file_error
from compliance.readers.stations.envelope_cuts import (
    PatternFile,
    Point,
    cut_of_gains,
    read_frequencies_mhz,
    read_level_db,
    read_point,
)

_TELLING_KEY = re.compile(r"^\s*(PATCUT|REVNUM|GUNITS) *:", re.M | re.I)
_KEY_LINE = re.compile(r"(?P<key>[A-Za-z]\w{3,5}) *:,?(?P<value>.*)")  # GUNITS:,DBI/DBR
# The gain of the antenna that each absolute unit is relative to. DBR is relative to the pattern's own peak.
_REFERENCE_DBI = {"DBI": 0.0, "DBD": DIPOLE_DBI}
_MOST_DIGITS_OF_COUNT = 5
_FREQUENCY_KEYS = ("LOWFRQ", "HGHFRQ", "PATFRE")
_ELEVATION_PLANES = ("EL", "V", "ELEVATION", "VERTICAL")
_GAIN_UNIT = re.compile(r"\s*DB[ID]$")


@dataclass
class _ListedCut:
    line: int
    plane: str
    polarization: str = ""  # of the antenna and of the measurement, as in H/V
    points: list[Point] = field(default_factory=list)

    @property
    def is_copolar(self) -> bool:
        """A cut that does not say it is cross-polar counts as co-polar, since leaving it out could earn a pass."""
        polarizations = {side.strip() for side in self.polarization.split("/")}
        return len(polarizations) == 1


@dataclass
class _Listing:
    """What a file says, with its keys and their values in upper case."""

    values: dict[str, str] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)
    cuts: list[_ListedCut] = field(default_factory=list)

    def add_key(self, key: str, value: str, line: int) -> None:
        self.values[key] = value
        self.lines[key] = line
        if key == "PATCUT":
            self.cuts.append(_ListedCut(line, plane=self.values.get("PATCUT", "")))
        elif key == "POLARI":
            # A polarization that does not follow a PATCUT starts a cut of its own.
            if not self.cuts or self.cuts[-1].points:
                self.cuts.append(_ListedCut(line, plane=self.values.get("PATCUT", "")))
            self.cuts[-1].polarization = value


def is_nsma(text: str) -> bool:
    return _TELLING_KEY.search(text) is not None


def _parse(file: str, text: str) -> _Listing:
    listing = _Listing()
    for number, whole_line in enumerate(text.split("\n"), 1):
        line = re.sub("!.*", "", whole_line).strip()  # without its comment
        if match := _KEY_LINE.fullmatch(line):
            listing.add_key(match["key"].upper(), match["value"].strip(" ,").upper(), number)
        elif line.strip(" ,"):
            if not listing.cuts:
                raise file_error(file, f"{quoted(line)} comes before any PATCUT", number)
            cells = [cell.strip() for cell in line.rstrip(", ").split(",")]
            listing.cuts[-1].points.append(read_point(file, number, cells))
    return listing


def _units(listing: _Listing) -> tuple[str, str]:
    """GUNITS names the unit of the mid-band gain, and then that of the levels."""
    gain_unit, _, level_unit = listing.values.get("GUNITS", "").replace(" ", "").partition("/")
    return gain_unit, level_unit


def _stated_gain_dbi(file: str, listing: _Listing) -> float | None:
    """The mid-band gain. Files that do not know it leave it blank, or write 0."""
    cell = _GAIN_UNIT.sub("", listing.values.get("MDGAIN", ""))
    if not cell:
        return None
    gain_unit, level_unit = _units(listing)
    gain_db = read_level_db(file, listing.lines["MDGAIN"], cell)
    if gain_db == 0 and level_unit == "DBR":
        return None
    return gain_db + _REFERENCE_DBI.get(gain_unit, 0.0)


def _peak_db(file: str, listing: _Listing) -> float:
    """The stated peak, in the unit of the levels."""
    gain_unit, level_unit = _units(listing)
    if level_unit == "DBR":
        return 0.0
    line = listing.lines.get("GUNITS", 1)
    if gain_unit not in _REFERENCE_DBI or level_unit not in _REFERENCE_DBI:
        raise file_error(file, "GUNITS has to give the levels in DBR, DBI or DBD, as in DBI/DBR", line)
    gain_dbi = _stated_gain_dbi(file, listing)
    if gain_dbi is None:
        raise file_error(file, f"levels in {level_unit} need MDGAIN, the gain that they are held against", line)
    return gain_dbi - _REFERENCE_DBI[level_unit]


def _gains_dbi(file: str, listing: _Listing, copolar: list[_ListedCut]) -> list[float]:
    """The stated gain, and the highest level where the levels are gains themselves."""
    stated_dbi = _stated_gain_dbi(file, listing)
    gains_dbi = [] if stated_dbi is None else [stated_dbi]
    _, level_unit = _units(listing)
    if level_unit in _REFERENCE_DBI:
        highest_db = max(point.level_db for cut in copolar for point in cut.points)
        gains_dbi.append(highest_db + _REFERENCE_DBI[level_unit])
    return gains_dbi


def _frequencies_mhz(file: str, listing: _Listing) -> list[float]:
    frequencies_mhz = []
    for key in _FREQUENCY_KEYS:
        if key in listing.values:
            frequencies_mhz += read_frequencies_mhz(file, listing.lines[key], listing.values[key])
    return frequencies_mhz


def _refuse_missing_cuts(file: str, listing: _Listing) -> None:
    stated = listing.values.get("NUMCUT", "")
    is_a_count = stated.isdecimal() and len(stated) <= _MOST_DIGITS_OF_COUNT
    count = len(listing.cuts)
    if is_a_count and int(stated) > count:
        raise file_error(file, f"NUMCUT says {stated} cuts, but the file has {count}; it may be cut short", 1)


def read_nsma(file: str, text: str) -> PatternFile:
    """The co-polar cuts of an NSMA file. Raises InputError if it has none, or cannot be trusted."""
    listing = _parse(file, text)
    peak_db = _peak_db(file, listing)
    copolar = [cut for cut in listing.cuts if cut.is_copolar]
    if not copolar:
        raise file_error(file, "no co-polar cut (H/H or V/V)", 1)
    _refuse_missing_cuts(file, listing)
    cuts = [cut_of_gains(file, cut.line, cut.points, peak_db=peak_db, any_offset=True) for cut in copolar]
    return PatternFile(
        cuts=cuts,
        frequencies_mhz=_frequencies_mhz(file, listing),
        gains_dbi=_gains_dbi(file, listing, copolar),
        elevation_cuts=[cut for cut, listed in zip(cuts, copolar, strict=True) if listed.plane in _ELEVATION_PLANES],
    )
