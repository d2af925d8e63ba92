"""SNS databases for the tests, in the format of Access 2000, with the Bureau's names and types of columns."""

import tomllib
from functools import cache
from importlib.resources import files
from pathlib import Path

from pyopenvba import AccessDatabase, ColumnSpec

from tests.helpers import KOREA, write

# A number is the length of a text. The columns before the | are those that an import needs.
COLUMNS = {
    "notice": "ntc_id:long adm:3 ntc_type:1 | ntwk_org:3 act_code:1 tgt_ntc_id:long f_int_ext:1 d_rcv:datetime",
    "geo": "ntc_id:long sat_name:30 long_nom:single | tol_east:single tol_west:single f_active:1",
    "s_beam": "ntc_id:long emi_rcp:1 beam_name:8 gain:single bore_long:single bore_lat:single maj_axis:single "
    "min_axis:single orient:single | f_steer:1 pnt_acc:single rot_acc:single pattern_id:integer freq_min:double "
    "freq_max:double act_code:1 gain_x:single pattern_id_x:integer",
    "grp": "grp_id:long ntc_id:long emi_rcp:1 beam_name:8 | bdwdth:long freq_min:double freq_max:double polar_type:2 "
    "polar_ang:single plan_status:4 act_code:1 pwr_max:single eirp_nom:single",
    "assgn": "grp_id:long freq_mhz:double | seq_no:integer freq_sym:1 freq_assgn:double",
    "emiss": "grp_id:long pep_max:single | seq_no:integer design_emi:9 pep_min:single",
    "e_as_stn": "grp_id:long stn_type:1 long_dec:single lat_dec:single | seq_no:integer stn_name:30 ant_alt:integer "
    "noise_t:long gain:single ant_diam:single act_code:1",
    "srv_area": "| grp_id:long ctry:3",
    "ant_type": "| pattern_id:long pattern:12",
}
PATTERNS = {1: "R13TSS", 2: "R123FR", 3: "R123SS", 4: "MOD13FRTSS", 5: "CB_TSS_AFGA"}
# Regions 1 and 3 have 11,727.48 + 19.18 (n − 1) MHz, and Region 2 has 12,224 + 14.58 (n − 1) MHz.
CHANNEL_2, CHANNEL_4, CHANNEL_6, CHANNEL_30 = 11746.66, 11785.02, 11823.38, 12283.7
REGION_2_CHANNEL_3 = 12253.16


def station(latitude, longitude, **changes):
    return {"stn_type": "P", "lat_dec": latitude, "long_dec": longitude} | changes


def emission(pep_max=15.4, design_emi="27M0G7W", **changes):
    return {"pep_max": pep_max, "design_emi": design_emi} | changes


def group(frequencies=(CHANNEL_2, CHANNEL_4), emissions=None, stations=None, area=(), **changes):
    if stations is None:
        stations = [station(*place, stn_name=f"P{n}", ant_alt=10 * n) for n, place in enumerate(KOREA, 1)]
    below = {
        "assgn": [row if isinstance(row, dict) else {"freq_mhz": row} for row in frequencies],
        "emiss": [emission()] if emissions is None else emissions,
        "e_as_stn": stations,
        "srv_area": [{"ctry": symbol} for symbol in area],
    }
    return {"bdwdth": 27000, "polar_type": "CL", "plan_status": "LIST"} | changes, below


def beam(*groups, **changes):
    """By default one that passes a check over Korea: 10 log(27843 / (1.5 × 1.2)) is 41.89 dBi."""
    row = {"emi_rcp": "E", "beam_name": "KOR1", "gain": 41.9, "bore_lat": 36.07, "bore_long": 127.56}
    row |= {"maj_axis": 1.5, "min_axis": 1.2, "orient": 168.0, "pattern_id": 1, "pnt_acc": 0.1, "rot_acc": 1.0}
    return row | changes, groups or [group()]


def notice(*beams, geo=(), **changes):
    position = {"sat_name": "EXAMPLE-1", "long_nom": 110.0, "tol_east": 0.1, "tol_west": 0.1} | dict(geo)
    return {"adm": "KOR", "ntc_type": "G", "act_code": "A"} | changes, position, beams or [beam()]


def tables(*notices):
    """The rows of each table. Notices are numbered from 101, and groups from 1."""
    rows = {name: [] for name in COLUMNS}
    rows["ant_type"] = [{"pattern_id": number, "pattern": name} for number, name in PATTERNS.items()]
    for ntc_id, (head, position, beams) in enumerate(notices or [notice()], 101):
        rows["notice"].append({"ntc_id": ntc_id} | head)
        if head["ntc_type"] == "G":
            rows["geo"].append({"ntc_id": ntc_id} | position)
        for beam_row, groups in beams:
            rows["s_beam"].append({"ntc_id": ntc_id} | beam_row)
            for group_row, below in groups:
                grp_id = len(rows["grp"]) + 1
                keys = {"ntc_id": ntc_id, "emi_rcp": beam_row["emi_rcp"], "beam_name": beam_row["beam_name"]}
                rows["grp"].append({"grp_id": grp_id} | keys | group_row)
                for name, its_rows in below.items():
                    rows[name] += [{"grp_id": grp_id, "seq_no": n} | row for n, row in enumerate(its_rows, 1)]
    return rows


@cache
def _empty(columns, template):
    database = AccessDatabase((files("pyopenvba") / "_templates" / "blank_files" / template).read_bytes())
    # The library's blank .mdb has no users, so a new table is given no permissions.
    database._default_aces = list
    for name, text in columns:
        pairs = [word.split(":") for word in text.split() if word != "|"]
        specs = [
            ColumnSpec(column, *(("text", int(kind)) if kind.isdigit() else (kind.lower(),))) for column, kind in pairs
        ]
        database.create_table(name, specs, created=46000.0)
    return database.to_bytes()


def database_bytes(rows, columns=COLUMNS, template="engine_skeleton.mdb"):
    database = AccessDatabase(_empty(tuple(columns.items()), template))
    for name in columns:
        table = database.table(name)
        for row in rows.get(name.lower(), []):
            table.insert_row({column: row.get(column.lower()) for column in table.column_names})
    return database.to_bytes()


def database(*notices):
    return write("sns.mdb", database_bytes(tables(*notices)))


def filings(folder="out"):
    """What was written, by the name of the file."""
    return {path.name: tomllib.loads(path.read_text(encoding="utf-8")) for path in sorted(Path(folder).glob("*.toml"))}


def comments(name="KOR-EXAMPLE-1.toml"):
    """The comments of a file, on one line."""
    lines = Path("out", name).read_text(encoding="utf-8").splitlines()
    return " ".join(line[1:].strip() for line in lines if line.startswith("#"))
