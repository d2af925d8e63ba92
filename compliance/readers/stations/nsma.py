"""Antenna patterns in the NSMA format (.adf): KEY:,value lines, and under each PATCUT its rows of angle and level."""

import re
from dataclasses import dataclass, field

from compliance.notation.units import DIPOLE_DBI
from compliance.notation.wording import quoted
from compliance.physics.antennas import Cut
from compliance.problems import file_error
from compliance.readers.stations.envelope_cuts import Point, cut_of_gains, read_level_db, read_point

_TELLING_KEY = re.compile(r"^\s*(PATCUT|REVNUM|GUNITS) *:", re.M | re.I)
_KEY_LINE = re.compile(r"(?P<key>[A-Za-z]\w{3,5}) *:,?(?P<value>.*)")  # GUNITS:,DBI/DBR
# The gain of the antenna that each absolute unit is relative to. DBR is relative to the pattern's own peak.
_REFERENCE_DBI = {"DBI": 0.0, "DBD": DIPOLE_DBI}
_MOST_DIGITS_OF_COUNT = 5


@dataclass
class _ListedCut:
    line: int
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
    cuts: list[_ListedCut] = field(default_factory=list)

    def add_key(self, key: str, value: str, line: int) -> None:
        self.values[key] = value
        if key == "PATCUT":
            self.cuts.append(_ListedCut(line))
        elif key == "POLARI":
            # A polarization that does not follow a PATCUT starts a cut of its own.
            if not self.cuts or self.cuts[-1].points:
                self.cuts.append(_ListedCut(line))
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


def _peak_db(file: str, listing: _Listing) -> float:
    """The peak in the unit of the levels. GUNITS names the unit of the mid-band gain, and then that of the levels."""
    gain_unit, _, level_unit = listing.values.get("GUNITS", "").replace(" ", "").partition("/")
    if level_unit == "DBR":
        return 0.0
    if gain_unit not in _REFERENCE_DBI or level_unit not in _REFERENCE_DBI:
        raise file_error(file, "GUNITS has to give the levels in DBR, DBI or DBD, as in DBI/DBR", 1)
    # Where the key is missing, its name stands for the value, so that the error names it.
    gain_db = read_level_db(file, line=1, cell=listing.values.get("MDGAIN", "MDGAIN"))
    return gain_db + (_REFERENCE_DBI[gain_unit] - _REFERENCE_DBI[level_unit])


def _refuse_missing_cuts(file: str, listing: _Listing) -> None:
    stated = listing.values.get("NUMCUT", "")
    is_a_count = stated.isdecimal() and len(stated) <= _MOST_DIGITS_OF_COUNT
    count = len(listing.cuts)
    if is_a_count and int(stated) > count:
        raise file_error(file, f"NUMCUT says {stated} cuts, but the file has {count}; it may be cut short", 1)


def copolar_cuts(file: str, text: str) -> list[Cut]:
    """The co-polar cuts of an NSMA file. Raises InputError if it has none, or cannot be trusted."""
    listing = _parse(file, text)
    peak_db = _peak_db(file, listing)
    copolar = [cut for cut in listing.cuts if cut.is_copolar]
    if not copolar:
        raise file_error(file, "no co-polar cut (H/H or V/V)", 1)
    _refuse_missing_cuts(file, listing)
    return [cut_of_gains(file, cut.line, cut.points, peak_db=peak_db) for cut in copolar]
