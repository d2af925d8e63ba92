"""The rows of the tables, joined into notices with their beams and their groups of assignments.

notice ─ ntc_id ─ geo, s_beam ─ ntc_id, emi_rcp, beam_name ─ grp ─ grp_id ─ assgn, emiss, e_as_stn, srv_area
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from compliance.models.imports import Omission
from compliance.notation.wording import plural, quoted
from compliance.readers.sns.access import Database
from compliance.readers.sns.tables import (
    AssignmentRow,
    BeamRow,
    EmissionRow,
    Figure,
    GeoRow,
    GroupRow,
    NoticeRow,
    StationRow,
    Tables,
)

# Of act_code, in any table.
MODIFIED = "M"
SUPPRESSED = "S"


@dataclass
class Group:
    id: int | None  # None stands in for the groups of a beam that has none
    row: GroupRow
    assignments: list[AssignmentRow] = field(default_factory=list)
    emissions: list[EmissionRow] = field(default_factory=list)
    stations: list[StationRow] = field(default_factory=list)
    area_symbols: list[str] = field(default_factory=list)


@dataclass
class Beam:
    row: BeamRow
    pattern: str  # blank if ant_type does not have its pattern_id
    is_described: bool = True  # or else only its groups name it
    groups: list[Group] = field(default_factory=list)


@dataclass
class Notice:
    id: int
    row: NoticeRow
    geo: GeoRow | None = None
    beams: list[Beam] = field(default_factory=list)

    @property
    def network(self) -> str:
        return self.geo.sat_name if self.geo else ""

    def __str__(self) -> str:
        names = " ".join(name for name in (self.row.adm, self.network) if name)
        return f"notice {self.id} ({names})" if names else f"notice {self.id}"


def _beam_key(row: BeamRow | GroupRow) -> tuple[Figure, str, str]:
    # Access joins text whatever its case.
    return row.ntc_id, row.emi_rcp, row.beam_name.casefold()


def _refuse_repeats(database: Database, table: str, what: str, keys: Iterable[Hashable]) -> None:
    """The rows below a key that is blank or repeated could not be told apart."""
    for key, count in Counter(keys).items():
        if key is None:
            raise database.damaged(f"a row of the table {table} has no {what}")
        if count > 1:
            shown = f"{key:.0f}" if isinstance(key, float) else key
            raise database.damaged(f"{count} rows of the table {table} have the {what} {shown}")


def _check_keys(database: Database, tables: Tables) -> None:
    _refuse_repeats(database, "notice", "ntc_id", (row.ntc_id for row in tables.notice))
    _refuse_repeats(database, "geo", "ntc_id", (row.ntc_id for row in tables.geo))
    _refuse_repeats(database, "grp", "grp_id", (row.grp_id for row in tables.grp))
    beams = (
        f"{quoted(name)} ({direction}) in notice {notice_id or 0:.0f}"
        for notice_id, direction, name in map(_beam_key, tables.s_beam)
    )
    _refuse_repeats(database, "s_beam", "beam", beams)


def _groups(tables: Tables, strays: Counter[str]) -> list[Group]:
    groups = {row.grp_id: Group(int(row.grp_id or 0), row) for row in tables.grp}

    def group_of(group_id: Figure, table: str) -> Group:
        if group_id in groups:
            return groups[group_id]
        strays[table] += 1
        return Group(None, GroupRow(group_id, None, "", ""))

    for assignment in tables.assgn:
        group_of(assignment.grp_id, "assgn").assignments.append(assignment)
    for emission in tables.emiss:
        group_of(emission.grp_id, "emiss").emissions.append(emission)
    for station in sorted(tables.e_as_stn, key=lambda row: row.seq_no or 0):
        group_of(station.grp_id, "e_as_stn").stations.append(station)
    for area in tables.srv_area:
        group_of(area.grp_id, "srv_area").area_symbols.append(area.ctry)
    return sorted(groups.values(), key=lambda group: group.id or 0)


def _beams(tables: Tables, groups: list[Group]) -> list[Beam]:
    patterns: dict[Figure, set[str]] = {}
    for pattern in tables.ant_type:
        if pattern.pattern_id is not None:
            patterns.setdefault(pattern.pattern_id, set()).add(pattern.pattern)

    beams = {_beam_key(row): Beam(row, " or ".join(sorted(patterns.get(row.pattern_id, ())))) for row in tables.s_beam}
    for group in groups:
        key = _beam_key(group.row)
        if key not in beams:
            blank = BeamRow(
                group.row.ntc_id,
                group.row.emi_rcp,
                group.row.beam_name,
                gain=None,
                bore_lat=None,
                bore_long=None,
                maj_axis=None,
                min_axis=None,
                orient=None,
            )
            beams[key] = Beam(blank, pattern="", is_described=False)
        beams[key].groups.append(group)
    return sorted(beams.values(), key=lambda beam: (beam.row.beam_name, beam.row.emi_rcp))


def joined(database: Database, tables: Tables) -> tuple[list[Notice], list[Omission]]:
    """The notices in the order of their numbers, and the rows that belong to none."""
    _check_keys(database, tables)
    strays: Counter[str] = Counter()
    notices = {row.ntc_id: Notice(int(row.ntc_id or 0), row) for row in tables.notice}
    for geo in tables.geo:
        if geo.ntc_id in notices:
            notices[geo.ntc_id].geo = geo
        else:
            strays["geo"] += 1
    for beam in _beams(tables, _groups(tables, strays)):
        if beam.row.ntc_id in notices:
            notices[beam.row.ntc_id].beams.append(beam)
        else:
            strays["s_beam"] += beam.is_described
            strays["grp"] += len(beam.groups)

    left_out = [
        Omission(f"{plural(count, 'row')} of the table {table}", "no notice is joined to them", may_matter=True)
        for table, count in sorted(strays.items())
        if count
    ]
    return sorted(notices.values(), key=lambda notice: notice.id), left_out
