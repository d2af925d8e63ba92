"""The tables of an SNS database, under the Bureau's own names. A column that has a default may be absent."""

from typing import NamedTuple, TypeVar

from compliance.notation.wording import listed
from compliance.problems import file_error
from compliance.readers.sns.access import Database

Figure = float | None


class NoticeRow(NamedTuple):
    ntc_id: Figure
    adm: str
    ntc_type: str
    ntwk_org: str = ""
    act_code: str = ""
    tgt_ntc_id: Figure = None
    f_int_ext: str = ""


class GeoRow(NamedTuple):
    ntc_id: Figure
    sat_name: str
    long_nom: Figure
    tol_east: Figure = None
    tol_west: Figure = None
    f_active: str = ""


class BeamRow(NamedTuple):
    ntc_id: Figure
    emi_rcp: str
    beam_name: str
    gain: Figure
    bore_lat: Figure
    bore_long: Figure
    maj_axis: Figure
    min_axis: Figure
    orient: Figure
    gain_x: Figure = None
    pattern_id: Figure = None
    pattern_id_x: Figure = None
    pnt_acc: Figure = None
    rot_acc: Figure = None
    f_steer: str = ""
    act_code: str = ""
    freq_min: Figure = None
    freq_max: Figure = None


class GroupRow(NamedTuple):
    grp_id: Figure
    ntc_id: Figure
    emi_rcp: str
    beam_name: str
    bdwdth: Figure = None  # kHz
    polar_type: str = ""
    polar_ang: Figure = None
    plan_status: str = ""
    act_code: str = ""
    pwr_max: Figure = None
    eirp_nom: Figure = None
    freq_min: Figure = None
    freq_max: Figure = None


class AssignmentRow(NamedTuple):
    grp_id: Figure
    freq_mhz: Figure
    freq_assgn: Figure = None
    freq_sym: str = ""


class EmissionRow(NamedTuple):
    grp_id: Figure
    pep_max: Figure
    pep_min: Figure = None
    design_emi: str = ""


class StationRow(NamedTuple):
    grp_id: Figure
    stn_type: str
    lat_dec: Figure
    long_dec: Figure
    seq_no: Figure = None
    stn_name: str = ""
    ant_alt: Figure = None
    act_code: str = ""
    ant_diam: Figure = None
    gain: Figure = None
    noise_t: Figure = None


class AreaRow(NamedTuple):
    grp_id: Figure
    ctry: str


class PatternRow(NamedTuple):
    pattern_id: Figure
    pattern: str


class Tables(NamedTuple):
    notice: list[NoticeRow]
    geo: list[GeoRow]
    s_beam: list[BeamRow]
    grp: list[GroupRow]
    assgn: list[AssignmentRow]
    emiss: list[EmissionRow]
    e_as_stn: list[StationRow]
    srv_area: list[AreaRow]
    ant_type: list[PatternRow]


_NEEDED_TABLES = ("notice", "geo", "s_beam", "grp", "assgn", "emiss")
# The columns that hold names. Any other text is a code, and is compared in capitals.
_NAMES = ("sat_name", "beam_name", "stn_name")

Row = TypeVar("Row", NoticeRow, GeoRow, BeamRow, GroupRow, AssignmentRow, EmissionRow, StationRow, AreaRow, PatternRow)


def _rows(database: Database, table: str, row_type: type[Row]) -> list[Row]:
    if table not in database.tables:
        return []
    present = database.columns(table)
    lacking = [name for name in row_type._fields if name not in present and name not in row_type._field_defaults]
    if lacking:
        message = f"the table {table} lacks {listed(lacking)}, so it is not as in version 9 of the SNS format"
        raise file_error(database.name, message)

    kinds = {name: str if kind is str else float for name, kind in row_type.__annotations__.items()}
    return [
        row_type._make(
            cell.upper() if isinstance(cell, str) and column not in _NAMES else cell for column, cell in row.items()
        )
        for row in database.rows(table, kinds)
    ]


def _refuse_other_databases(database: Database) -> None:
    lacking = [table for table in _NEEDED_TABLES if table not in database.tables]
    if not lacking:
        return
    has = f"the tables {listed(database.tables, most=8)}" if database.tables else "no tables"
    raise file_error(
        database.name,
        f"this is not an SNS database: it lacks {listed(lacking)}, and has {has}. If it is a GIMS database, its "
        "contours cannot be read: export them from GIMS as GXT, and import the database that SpaceCap writes",
    )


def read_tables(database: Database) -> Tables:
    """Raises InputError for a database of another kind, or a damaged one."""
    _refuse_other_databases(database)
    return Tables(
        notice=_rows(database, "notice", NoticeRow),
        geo=_rows(database, "geo", GeoRow),
        s_beam=_rows(database, "s_beam", BeamRow),
        grp=_rows(database, "grp", GroupRow),
        assgn=_rows(database, "assgn", AssignmentRow),
        emiss=_rows(database, "emiss", EmissionRow),
        e_as_stn=_rows(database, "e_as_stn", StationRow),
        srv_area=_rows(database, "srv_area", AreaRow),
        ant_type=_rows(database, "ant_type", PatternRow),
    )
