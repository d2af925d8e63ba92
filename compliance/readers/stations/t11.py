"""ITU T11 notice files, laid out as a table with one row an antenna."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from compliance.models.quantities import COORDINATE_KEYS, DEGREE, QUANTITIES
from compliance.notation.units import DIPOLE_DBI, FREQUENCY, GAIN, HEIGHT, POWER, Unit
from compliance.notation.wording import listed, plural, quoted
from compliance.problems import Log, Problem
from compliance.readers.files.sources import Source
from compliance.readers.stations.t11_receivers import PACKED_ANGLE, read_receivers
from compliance.readers.stations.t11_sections import NoticeValue, Section, parse_sections
from compliance.readers.stations.t11_unread import (
    doubt_skipped_notice,
    doubt_unread_keys,
    impossible_density_problem,
    peak_density_cell,
)
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.table import CHUNK_ROWS, Chunk, Table


@dataclass(frozen=True)
class _Column:
    """A key of a notice as a column. A key that has two readings makes two, and a code chooses between them."""

    key: str
    quantity: str
    unit: Unit | None = None
    if_key: str | None = None
    has_code: str | None = None


@dataclass(frozen=True, kw_only=True)
class _CodedKey:
    """A key that has to hold one of some codes."""

    key: str
    codes: tuple[str, ...]
    whenever_given: str  # the key whose value makes the code necessary


@dataclass(frozen=True, slots=True)
class _Row:
    line: int
    cells: list[NoticeValue]
    without_default: tuple[str, ...]  # the quantities that a map may not assume for it


# E.r.p. is relative to a half-wave dipole, so the e.i.r.p. is higher by the dipole's gain.
_ERP_DBW = Unit("dBW", offset=DIPOLE_DBI)
_COLUMNS = (
    _Column("t_adm_ref_id", quantity="id"),
    _Column("t_site_name", quantity="name"),
    _Column("t_lat", quantity="latitude", unit=DEGREE),
    _Column("t_long", quantity="longitude", unit=DEGREE),
    _Column("t_site_alt", quantity="ground_m", unit=HEIGHT["m"]),
    _Column("t_hgt_agl", quantity="mast_m", unit=HEIGHT["m"]),
    _Column("t_azm_max_e", quantity="azimuth_deg", unit=DEGREE),
    _Column("t_elev", quantity="elevation_deg", unit=DEGREE),
    _Column("t_bmwdth", quantity="beamwidth_deg", unit=DEGREE),
    _Column("t_freq_assgn", quantity="frequency_mhz", unit=FREQUENCY["mhz"]),
    _Column("t_bdwdth_cde", quantity="emission"),
    _Column("t_pwr_ant", quantity="power_dbw", unit=POWER["dbw"]),
    _Column("t_pwr_dbw", quantity="eirp_dbw", unit=POWER["dbw"], if_key="t_pwr_eiv", has_code="I"),
    _Column("t_pwr_dbw", quantity="eirp_dbw", unit=_ERP_DBW, if_key="t_pwr_eiv", has_code="E"),
    _Column("t_pwr_dens", quantity="eirp_density_dbw_mhz", unit=Unit("dBW/MHz")),
    _Column("t_gain_max", quantity="gain_dbi", unit=GAIN["dbi"], if_key="t_gain_type", has_code="I"),
    _Column("t_gain_max", quantity="gain_dbi", unit=GAIN["dbd"], if_key="t_gain_type", has_code="D"),
    _Column("RX_STATION t_lat", quantity="rx_latitude", unit=DEGREE),
    _Column("RX_STATION t_long", quantity="rx_longitude", unit=DEGREE),
)
_CODED_KEYS = (
    _CodedKey(key="t_pwr_eiv", codes=("I", "E"), whenever_given="t_pwr_dbw"),
    _CodedKey(key="t_gain_type", codes=("I", "D"), whenever_given="t_gain_max"),
    _CodedKey(key="t_ant_dir", codes=("D", "ND"), whenever_given="t_ant_dir"),
)
_KEYS_READ = {column.key for column in _COLUMNS} | {coded.key for coded in _CODED_KEYS} | {"t_action", "t_notice_type"}

NOTICE_BINDINGS = [
    Binding(quantity=QUANTITIES[column.quantity], unit=column.unit, index=index)
    for index, column in enumerate(_COLUMNS)
]

_NOTICE_TYPE = re.compile(r"[A-Z][A-Z\d]\d")  # T11, TB1
_SKIPPED_ACTIONS = ("SUPPRESS", "WITHDRAW")
_TRANSMITTER_KEYS = ("t_pwr_dbw", "t_pwr_ant", "t_bmwdth")
_ROTATION_KEYS = ("t_azm_fr", "t_azm_to")


def _unpacked_angle(packed: str) -> str:
    """±DDDMMSS with its parts set apart. Anything else is made to fail as an angle, and not to pass as degrees."""
    if not packed:
        return ""
    angle = PACKED_ANGLE.fullmatch(packed)
    if angle is None:
        return f"{packed} (not ±DDMMSS)"
    return f"{angle['sign']}{angle['degrees']} {angle['minutes']} {angle['seconds']}"


def _station_of(notice: Section, antenna: Section) -> Section:
    """All that is said of one antenna, in one section: by its notice and by itself."""
    entries = notice.entries | antenna.entries
    station = Section(antenna.name, antenna.line, entries=entries)
    # A beam that turns through a sector is judged like one that points everywhere.
    rotates = bool(antenna.named("ROTATIONAL")) or any(key in entries for key in _ROTATION_KEYS)
    if rotates or station.code("t_ant_dir") == "ND":
        entries["t_azm_max_e"] = NoticeValue("ND", antenna.line)
    return station


def _two_values_problem(file: str, notice: Section, antenna: Section) -> Problem | None:
    for key, entry in antenna.entries.items():
        if key in _KEYS_READ and key in notice.entries and notice.code(key) != antenna.code(key):
            message = f"{key} is also given on line {notice.entry(key).line}, with a different value"
            return Problem(file=file, line=entry.line, column=key, message=message)
    return None


def _misplaced_key_problems(file: str, section: Section) -> Iterator[Problem]:
    """A section of another name that holds an antenna's figures may be an <ANTENNA> that is misspelt."""
    for child in section.children:
        if child.name != "ANTENNA":
            for key in _TRANSMITTER_KEYS:
                if key in child.entries:
                    message = f"{key} stands in <{child.name}>, where it is not read; expected it in <ANTENNA>"
                    yield Problem(file=file, line=child.entry(key).line, column=key, message=message)
                    break
        yield from _misplaced_key_problems(file, child)


def _add_receivers(file: str, station: Section, antenna: Section, log: Log) -> None:
    far_end, contradict_aim = read_receivers(station, antenna)
    if far_end is not None:
        station.entries |= {f"RX_STATION {key}": entry for key, entry in far_end.entries.items()}
    if contradict_aim:
        stated = station.entry("t_azm_max_e")
        message = (
            f"t_azm_max_e is {stated.value}°, but a receiving station lies outside that beam, so the azimuth is taken "
            "as unknown; give each direction its own <ANTENNA>, or a t_bmwdth that holds them all"
        )
        log.warnings.append(Problem(file=file, line=stated.line, column="t_azm_max_e", message=message))
        station.entries["t_azm_max_e"] = NoticeValue("", stated.line)


def _unknown_code_problem(file: str, station: Section) -> Problem | None:
    for coded in _CODED_KEYS:
        is_needed = station.entry(coded.whenever_given).value != ""
        if is_needed and station.code(coded.key) not in coded.codes:
            entry = station.entry(coded.key)
            message = f"{coded.key} is {quoted(entry.value)}; expected {listed(coded.codes, 'or')}"
            return Problem(file=file, line=entry.line, column=coded.key, message=message)
    return None


def _cell(station: Section, column: _Column) -> NoticeValue:
    entry = station.entry(column.key)
    if column.if_key is not None and station.code(column.if_key) != column.has_code:
        return NoticeValue("", entry.line)
    if column.quantity in COORDINATE_KEYS:
        return NoticeValue(_unpacked_angle(entry.value), entry.line)
    return entry


def _rows_of_notice(file: str, notice: Section, log: Log) -> list[_Row]:
    """A row for each antenna of a T11 notice. An antenna with a code that we do not know gets an error instead."""
    antennas = notice.named("ANTENNA")
    if not antennas:
        message = "the notice has no <ANTENNA> section"
        log.errors.append(Problem(file=file, line=notice.line, column="ANTENNA", message=message))
    else:
        log.errors += _misplaced_key_problems(file, notice)
    rows = []
    for antenna in antennas:
        station = _station_of(notice, antenna)
        problem = _two_values_problem(file, notice, antenna) or _unknown_code_problem(file, station)
        if problem := problem or impossible_density_problem(file, station):
            log.errors.append(problem)
        else:
            without_default: tuple[str, ...] = ()
            states_azimuth = bool(station.entry("t_azm_max_e").value)
            _add_receivers(file, station, antenna, log)
            if states_azimuth:
                without_default += ("azimuth_deg",)  # which is blank only if a receiver contradicts it
            if station.entry("t_pwr_dens").value:
                without_default += ("bandwidth_mhz", "emission")  # which could spread the power thinner than that
            doubt_unread_keys(file, station, _KEYS_READ, log)
            station.entries["t_pwr_dens"] = peak_density_cell(file, station, log)
            rows.append(_Row(antenna.line, [_cell(station, column) for column in _COLUMNS], without_default))
    return rows


def _bad_type_problem(file: str, notice: Section) -> Problem | None:
    notice_type = notice.code("t_notice_type")
    if _NOTICE_TYPE.fullmatch(notice_type):
        return None
    message = f"t_notice_type is {quoted(notice_type)}; expected a type such as T11"
    return Problem(file=file, line=notice.line, column="t_notice_type", message=message)


def _reason_to_skip(notice: Section) -> str | None:
    """Why a notice is not read, or None if it is."""
    notice_type = notice.code("t_notice_type")
    if notice_type != "T11":
        return f"of type {notice_type}"
    action = notice.code("t_action")
    if action in _SKIPPED_ACTIONS:
        return f"with the action {action}"
    return None


def _rows(file: str, notices: list[Section], log: Log) -> list[_Row]:
    rows = []
    skipped: Counter[str] = Counter()
    for notice in notices:
        if problem := _bad_type_problem(file, notice):
            log.errors.append(problem)
        elif reason := _reason_to_skip(notice):
            skipped[reason] += 1
            if notice.code("t_action") not in _SKIPPED_ACTIONS:
                doubt_skipped_notice(file, notice, log)
        else:
            rows += _rows_of_notice(file, notice, log)
    for reason, count in skipped.items():
        log.warn(file, f"skipped {plural(count, 'notice')} {reason}")
    return rows


def _check_notice_count(file: str, root: Section, log: Log) -> None:
    """The tail has to say how many notices the file has."""
    count = len(root.named("NOTICE"))
    tails = root.named("TAIL")
    stated = tails[-1].entry("t_num_notices") if tails else NoticeValue("", line=1)
    # The two are compared as text, since the stated one may be no number at all.
    if not stated.value:
        fault = "is missing, so the file may be cut short"
    elif stated.value.lstrip("+0 ") != str(count).lstrip("0"):
        fault = f"is {quoted(stated.value)}"
    else:
        return
    message = f"t_num_notices {fault}; the file has {plural(count, 'notice')}"
    log.errors.append(Problem(file=file, line=stated.line, column="t_num_notices", message=message))


def _chunks(rows: list[_Row]) -> Iterator[Chunk]:
    for start in range(0, len(rows), CHUNK_ROWS):
        block = rows[start : start + CHUNK_ROWS]
        columns = list(zip(*(row.cells for row in block), strict=True))
        yield Chunk(
            lines=[row.line for row in block],
            columns=[[entry.value for entry in column] for column in columns],
            cell_lines=[[entry.line for entry in column] for column in columns],
        )


def read_notices(source: Source, log: Log) -> tuple[Table, dict[str, list[int]]]:
    """The antennas of a notice file, under the columns of NOTICE_BINDINGS. Bad notices go to the log.

    With them come, by quantity, the lines of the antennas for which no default may be assumed.
    """
    root = parse_sections(source.name, source.text(log), single_valued_keys=_KEYS_READ)
    for section in (root, *root.children):
        log.errors += section.faults
    _check_notice_count(source.name, root, log)
    well_formed = [notice for notice in root.named("NOTICE") if not notice.faults]
    rows = _rows(source.name, well_formed, log)
    header = [column.key for column in _COLUMNS]
    lines_without_default: dict[str, list[int]] = {}
    for row in rows:
        for key in row.without_default:
            lines_without_default.setdefault(key, []).append(row.line)
    table = Table(header=header, header_line=1, chunks=lambda: _chunks(rows), numbered_columns=False)
    return table, lines_without_default
