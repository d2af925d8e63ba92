"""A merged label over some columns is part of what they mean."""

import pytest

import compliance
from compliance.models.column_maps import ColumnMap
from compliance.problems import InputError
from compliance.readers.files.sources import Source
from compliance.readers.tables.headers import header_score
from compliance.readers.tables.table import Wanted
from compliance.readers.tables.workbooks import read_workbook
from tests.helpers import STATION, write
from tests.readers.tables.sheets.books import EVERY_FORMAT, Cell, check, eirps_dbw, errors, xlsx


def rows_with(label, grouped, without=()):
    """The usual station, and after its other columns those under the label."""
    others = {name: value for name, value in STATION.items() if name not in without}
    top = [*[None] * len(others), Cell(label, across=len(grouped))]
    return [top, [*others, *grouped], [*others.values(), *grouped.values()]]


def names_under(label, *names):
    book = xlsx({"S": rows_with(label, dict.fromkeys(names, 1))})
    return read_workbook(Source("a.xlsx", book), Wanted(header_score(ColumnMap()))).header[len(STATION) :]


@pytest.mark.parametrize("make", EVERY_FORMAT)
@pytest.mark.parametrize(
    ("label", "eirp_dbw"),
    [
        ("Receiver parameters", 53.68),
        ("Rx parameters", 53.68),
        ("Receiving station B", 53.68),
        ("Reception", 53.68),
        ("Data of the remote transmitter", 53.68),
        ("Empfänger", 53.68),
        ("Transmitter parameters", 49.68),
        ("Transceiver", 49.68),
        ("Tx/Rx", 49.68),
    ],
)
def test_only_the_station_s_own_feeder_is_taken_off(make, label, eirp_dbw):
    top, names, values = rows_with(label, {"Feeder loss (dB)": 4, "Threshold": -70}, without=["eirp_dbw"])
    rows = [[None, *top], ["power_dbw", *names], [12, *values]]
    assert eirps_dbw(check(make({"S": rows}))) == [eirp_dbw]


@pytest.mark.parametrize("label", ["Far end", "Remote", "Remote site"])
def test_the_far_end_gives_its_place_and_keeps_its_label_on_the_rest(label):
    assert names_under(label, "Lat", "rx_longitude", "EIRP (dBW)", "Tx power (dBW)") == [
        f"{label} Lat",
        "rx_longitude",
        f"{label} EIRP (dBW)",
        f"{label} Tx power (dBW)",
    ]


def place_under(label, grouped, **options):
    book = xlsx({"S": rows_with(label, grouped, without=["latitude", "longitude"])})
    results = compliance.check(write("a.xlsx", book), **options)
    if results.errors:
        return None
    pointing = results.assessments[0].stations.stations.pointing
    return pointing.latitude_deg[0], pointing.longitude_deg[0]


@pytest.mark.parametrize(
    ("label", "place"),
    [
        ("Position (°N, °W)", (46, -28)),
        ("Coordinates in degrees south and degrees east", (-46, 28)),
        ("Position, west positive", (46, -28)),
        ("Position (°N, °E)", (46, 28)),
        ("Position (N/S, E/W)", (46, 28)),
        ("Position (south and west are negative)", (46, 28)),
        ("Position (WGS 84)", (46, 28)),
        ("Links in the South West", (46, 28)),
        ("Links received in May", (46, 28)),
        ("Far North", (46, 28)),
        ("Position (N, W)", None),
        ("Position (°N, °O)", None),
        ("Position (DDMMSS)", None),
        ("Site B", None),
    ],
)
def test_a_hemisphere_in_the_label(label, place):
    assert place_under(label, {"Latitude": 46, "Longitude": 28}) == place


def test_a_hemisphere_holds_for_the_minutes_too_and_yields_to_the_column_s_own():
    label = "Position (°S, °W)"
    assert place_under(label, {"Lat deg": 46, "Lat min": 30, "Lon deg": 0, "Lon min": 30}) == (-46.5, -0.5)
    assert place_under(label, {"Lat (°N)": 46, "Lon": 28, "E/W": "W"}) == (46, -28)


def test_a_map_does_not_hide_a_hemisphere():
    column_map = write("m.toml", '[columns]\nlatitude = "B"\nlongitude = "L"')
    assert place_under("Position (°N, °W)", {"B": 46, "L": 28}, columns=column_map) is None
    assert place_under("Position (°N, °E)", {"B": 46, "L": 28}, columns=column_map) == (46, 28)


@pytest.mark.parametrize(
    ("label", "name", "expected"),
    [
        ("Heights (ft)", "Mast", "Mast (ft)"),
        ("Heights (ft)", "Mast (m)", "Mast (m)"),
        ("26 GHz equipment", "Bandwidth", "Bandwidth"),
        ("Heights above ground", "Altitude (m)", "Altitude (m) AGL"),
        ("Values per MHz", "EIRP (dBW)", "EIRP (dBW) per MHz"),
    ],
)
def test_a_unit_or_a_level_in_the_label(label, name, expected):
    assert names_under(label, name, "Remark")[0] == expected


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("Angles (gon)", "Azimuth"),
        ("Aim (magnetic)", "Azimuth"),
        ("Aim, positive down", "Elevation (deg)"),
        ("Levels per 4 kHz", "EIRP (dBW)"),
        ("Destination", "Feeder loss (dB)"),
    ],
)
def test_a_label_that_leaves_a_column_unclear(label, name):
    with pytest.raises(InputError, match="may change what it means"):
        names_under(label, name, "Remark")


@pytest.mark.parametrize(
    ("label", "key", "other", "value"),
    [
        ("EIRP", "eirp_dbw", "Polarisation", "V"),
        ("Frequency", "frequency_mhz", "Channel", 3),
        ("Power", "eirp_dbw", "Modulation", 256),
        ("Altitude", "altitude_m", "Source", "map"),
    ],
)
def test_a_label_that_is_also_the_name_of_a_quantity(label, key, other, value):
    results = check(xlsx({"S": rows_with(label, {key: STATION[key], other: value}, without=[key])}))
    assert (results.exit_code, eirps_dbw(results), results.doubts) == (0, [30], [])


def test_a_second_figure_under_such_a_label_is_still_no_pass():
    rows = rows_with("EIRP (dBW)", {"eirp_dbw": 30, "Highest": 60}, without=["eirp_dbw"])
    assert check(xlsx({"S": rows})).exit_code == 3
    rows = rows_with("Latitude", {"Deg": 46, "Mn": 30}, without=["latitude"])
    assert errors(check(xlsx({"S": rows}))) == [(2, "Latitude Mn")]
