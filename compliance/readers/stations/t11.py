"""ITU T11 notice files, laid out as a table with one row an antenna."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from compliance.models.quantities import DEGREE, QUANTITIES
from compliance.notation.units import DIPOLE_DBI, FREQUENCY, GAIN, HEIGHT, POWER, Unit
from compliance.notation.wording import listed, plural, quoted
from compliance.problems import InputError, Log, Problem
from compliance.readers.files.sources import Source
from compliance.readers.tables.headers import Binding
from compliance.readers.tables.table import CHUNK_ROWS, Chunk, Table

_TAG = re.compile(r"<\s*(/?)\s*(\w+)\s*>")
_PARENTS = {"HEAD": "", "NOTICE": "", "TAIL": "", "ANTENNA": "NOTICE", "RX_STATION": "ANTENNA"}
# Key, quantity, unit, and for a key with two readings, the key and value that choose this one.
_COLUMNS: tuple[tuple[str, str, Unit | None, tuple[str, str] | None], ...] = (
    ("t_adm_ref_id", "id", None, None),
    ("t_site_name", "name", None, None),
    ("t_lat", "latitude", DEGREE, None),
    ("t_long", "longitude", DEGREE, None),
    ("t_site_alt", "ground_m", HEIGHT["m"], None),
    ("t_hgt_agl", "mast_m", HEIGHT["m"], None),
    ("t_azm_max_e", "azimuth_deg", DEGREE, None),
    ("t_elev", "elevation_deg", DEGREE, None),
    ("t_freq_assgn", "frequency_mhz", FREQUENCY["mhz"], None),
    ("t_bdwdth_cde", "emission", None, None),
    ("t_pwr_ant", "power_dbw", POWER["dbw"], None),
    ("t_pwr_dbw", "eirp_dbw", POWER["dbw"], ("t_pwr_eiv", "I")),
    ("t_pwr_dbw", "eirp_dbw", Unit("dBW", offset=DIPOLE_DBI), ("t_pwr_eiv", "E")),
    ("t_gain_max", "gain_dbi", GAIN["dbi"], ("t_gain_type", "I")),
    ("t_gain_max", "gain_dbi", GAIN["dbd"], ("t_gain_type", "D")),
    ("RX_STATION t_lat", "rx_latitude", DEGREE, None),
    ("RX_STATION t_long", "rx_longitude", DEGREE, None),
)
_READ = {key for key, *_ in _COLUMNS} | {"t_pwr_eiv", "t_gain_type", "t_ant_dir", "t_action", "t_notice_type"}
Entry = tuple[str, int]  # a value and its line


@dataclass
class _Section:
    name: str
    line: int
    keys: dict[str, Entry] = field(default_factory=dict)
    children: list["_Section"] = field(default_factory=list)
    faults: list[Problem] = field(default_factory=list)

    def value(self, key: str) -> str:
        return self.keys.get(key, ("", 0))[0].upper()

    def named(self, name: str) -> list["_Section"]:
        return [child for child in self.children if child.name == name]


def _sections(file: str, text: str) -> _Section:
    """The file as a tree. A fault belongs to its top section, so that one bad notice spoils no other."""
    root = _Section("", 1)
    path = [root]

    def fault(line: int, message: str, key: str | None = None) -> None:
        path[min(1, len(path) - 1)].faults.append(Problem(file, line, key, message))

    def close_to(depth: int, line: int) -> None:
        if len(path) > depth:
            fault(line, f"<{path[-1].name}> of line {path[-1].line} is not closed")
        del path[depth:]

    number = 0
    for number, raw in enumerate(text.rstrip().split("\n"), 1):
        line, names = raw.strip(), [section.name for section in path]
        if tag := _TAG.fullmatch(line):
            name = tag[2].upper()
            if tag[1] and name in names:
                close_to(names.index(name) + 1, number)
                path.pop()
            elif tag[1] or _PARENTS.get(name, names[-1]) not in names or len(path) > 8:
                fault(number, f"{line} is out of place")
            else:
                close_to(names.index(_PARENTS[name]) + 1 if name in _PARENTS else len(path), number)
                path[-1].children.append(_Section(name, number))
                path.append(path[-1].children[-1])
        elif "=" in line and len(path) > 1:
            key, _, value = (part.strip() for part in line.partition("="))
            if path[-1].keys.setdefault(key.lower(), (value, number))[0] != value and key.lower() in _READ:
                fault(number, f"{key} is given twice, with different values", key)
        elif line and not line.startswith(("#", ";", "//")):
            fault(number, f"{quoted(line)} is neither a section nor a key=value line inside one")
    close_to(1, number)
    return root


def _spaced(packed: str) -> str:
    """±DDDMMSS with its parts set apart. Anything else is left to fail as an angle, and not as degrees."""
    found = re.fullmatch(r"([+-]?) *(\d{2,3})(\d\d)(\d\d)", packed)
    return f"{found[1]}{found[2]} {found[3]} {found[4]}" if found else packed and f"{packed} (not ±DDMMSS)"


def _row(file: str, notice: _Section, antenna: _Section) -> list[Entry]:
    keys = notice.keys | antenna.keys
    far_ends = [rx for rx in antenna.named("RX_STATION") if rx.value("t_geo_type") in ("", "POINT")]
    if len(far_ends) == len(antenna.named("RX_STATION")) == 1:
        keys |= {f"RX_STATION {key}": entry for key, entry in far_ends[0].keys.items()}
    for key, needs, allowed in (
        ("t_pwr_eiv", "t_pwr_dbw", ("I", "E")),
        ("t_gain_type", "t_gain_max", ("I", "D")),
        ("t_ant_dir", "t_ant_dir", ("D", "ND")),
    ):
        value, line = keys.get(key, ("", antenna.line))
        if keys.get(needs, ("", 0))[0] and value.upper() not in allowed:
            raise InputError(Problem(file, line, key, f"{key} is {quoted(value)}; expected {listed(allowed, 'or')}"))
    # A beam that turns through a sector is judged like one that points everywhere.
    if antenna.value("t_ant_dir") == "ND" or antenna.named("ROTATIONAL") or "t_azm_fr" in keys:
        keys["t_azm_max_e"] = ("ND", antenna.line)
    row = []
    for key, _, _, condition in _COLUMNS:
        value, line = keys.get(key, ("", antenna.line))
        if condition and keys.get(condition[0], ("", 0))[0].upper() != condition[1]:
            value = ""
        row.append((_spaced(value) if key.endswith(("t_lat", "t_long")) else value, line))
    return row


def _check_count(file: str, root: _Section, log: Log) -> None:
    tails, count = root.named("TAIL"), len(root.named("NOTICE"))
    stated, line = tails[-1].keys.get("t_num_notices", ("", tails[-1].line)) if tails else ("", 1)
    if stated.lstrip("+0 ") != str(count).lstrip("0") or not stated:
        said = f"is {quoted(stated)}" if stated else "is missing, so the file may be cut short"
        message = f"t_num_notices {said}; the file has {plural(count, 'notice')}"
        log.errors.append(Problem(file, line, "t_num_notices", message))


def read_notices(source: Source, log: Log) -> tuple[Table, list[Binding]]:
    file = source.name
    root = _sections(file, source.text(log))
    log.errors += [fault for section in (root, *root.children) for fault in section.faults]
    _check_count(file, root, log)
    rows: list[tuple[int, list[Entry]]] = []
    skipped: Counter[str] = Counter()
    for notice in root.named("NOTICE"):
        kind, action = notice.value("t_notice_type"), notice.value("t_action")
        if notice.faults:
            continue
        if not re.fullmatch(r"[A-Z][A-Z\d]\d", kind):
            message = f"t_notice_type is {quoted(kind)}; expected a type such as T11"
            log.errors.append(Problem(file, notice.line, "t_notice_type", message))
        elif kind != "T11" or action in ("SUPPRESS", "WITHDRAW"):
            skipped[f"of type {kind}" if kind != "T11" else f"with the action {action}"] += 1
        elif not notice.named("ANTENNA"):
            log.errors.append(Problem(file, notice.line, "ANTENNA", "the notice has no <ANTENNA> section"))
        else:
            for antenna in notice.named("ANTENNA"):
                try:
                    rows.append((antenna.line, _row(file, notice, antenna)))
                except InputError as error:
                    log.errors += error.problems
    for reason, count in skipped.items():
        log.warn(file, f"skipped {plural(count, 'notice')} {reason}")

    def chunks() -> Iterator[Chunk]:
        for start in range(0, len(rows), CHUNK_ROWS):
            block = rows[start : start + CHUNK_ROWS]
            columns = list(zip(*(row for _, row in block), strict=True))
            yield Chunk(
                [line for line, _ in block],
                [[value for value, _ in column] for column in columns],
                cell_lines=[[line for _, line in column] for column in columns],
            )

    table = Table([key for key, *_ in _COLUMNS], 1, chunks, numbered_columns=False)
    return table, [Binding(QUANTITIES[key], unit, index) for index, (_, key, unit, _) in enumerate(_COLUMNS)]
