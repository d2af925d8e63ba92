import pytest

import compliance
from compliance.problems import InputError
from compliance.readers.files.sources import Source
from compliance.readers.tables.table import Wanted
from compliance.readers.tables.workbooks import read_workbook
from tests.helpers import write
from tests.readers.tables.sheets.books import (
    EVERY_FORMAT,
    HEADER,
    WORKBOOKS,
    Cell,
    check,
    eirps_dbw,
    patched,
    station,
    xlsx,
)

LINKS = [HEADER, station()]
BAD = station(id="BAD", eirp_dbw=60)
MAY_HOLD_STATIONS = {
    "fewer columns": [["id", "frequency_mhz", "eirp_dbw"], ["BAD", 6000, 60]],
    "two columns": [["Link id", "EIRP (dBW)"], ["BAD", 60]],
    "no header": [BAD],
    "no header, and text": [[str(value).replace(".", ",") for value in BAD]],
    "foreign header": [list("abcdefghij"), BAD, ["Total", 1]],
    "few foreign columns": [["Kennung", "Frequenz", "Breite", "Länge"], ["BAD", 6, 46, 14]],
    "few unknown columns": [list("abcde"), ["BAD", "46°25′48″N", "14°10′48″E", 6000, 60]],
    "far down": [["note"]] * 150 + [HEADER, BAD],
    "whole gigahertz": [["Lat", "Lon", "Höjd", "Riktning", "Band", "Effekt"], [46.05, 14.51, 340, 15, 8, 58]],
    "below a list": [["Model", "Gain (dBi)", "Weight (kg)"], ["X1", 41.5, 11], [None], BAD],
    "places in another sheet": [
        ["Link", "From site", "To site", "Tx frequency (MHz)", "Tx power (dBm)"],
        ["N1", "Harbour", "Hall", 7950, 45],
    ],
    "units in the cells": [["Site", "Position", "Freq", "Power"], ["Hill", "46.05N 14.51E", "8 GHz", "15 dBW"]],
    "units in a row": [["Nr", "Frekvenca", "Moč"], ["", "MHz", "dBW"], ["N1", 7950, 15]],
    "a name, a frequency and a power": [["name", "frequency_mhz", "power_dbm"], ["Hill", 7950, 45]],
    "more power": [["id", "Max EIRP (dBW)"], ["A", 60]],
    "more power under a title": [["Changes"], ["Ref", "New EIRP (dBW)", "From"], ["a", 60, "2026-01-01"]],
    "more power, across": [["Parameter", "A", "B"], ["Max EIRP (dBW)", 60, 42]],
    "more power, across, under ids": [["Column", "Min", "Max"], ["id", "A", "A"], ["eirp_dbw", 30, 60]],
    "more power, beside an example": [["Parameter", "Example", "A"], ["Max EIRP (dBW)", 30, 60]],
    "power control": [["Link", "atpc_db"], ["Z9", 10]],
    "power control as yes": [["Ref", "ATPC"], ["A", "yes"]],
    "on its side": [list(pair) for pair in zip(HEADER, BAD, strict=True)],
    "pasted into one column": [[",".join(map(str, row))] for row in (HEADER, BAD)],
}
HARMLESS = {
    "notes": [["Read me"], ["The latitude and the frequency were checked on 3 May 2026, in 12 of 40 links."]],
    "revisions": [["Version", "Date", "By"], [1.1, "2026-05-03", "AB"], [1.2, "2026-06-03", "CD"]],
    "legend": [["Column", "Unit", "Range"], ["latitude", "deg", "-90 to 90"], ["eirp_dbw", "dBW", "0 to 55"]],
    "legend with examples": [["Column", "Meaning", "Example"], ["id", "The link", "A"], ["eirp_dbw", "Radiated", 30]],
    "legend with entries": [["Field", "Example entry"], ["id", "A"], ["latitude", 46.5], ["eirp_dbw", 30]],
    "legend with samples": [["Field", "Sample value"], ["id", "A"], ["latitude", 46.5], ["eirp_dbw", 30]],
    "antennas": [["name", "gain_dbi", "diameter_m", "beamwidth_deg", "frequency_mhz"], ["X1", 41.52, 0.65, 1.4, 26000]],
    "sites": [["id", "name", "latitude", "longitude", "altitude_m"], [12, "Hill", 46.43, 14.18, 1210]],
    "radios": [["name", "power_dbm"], ["R1", 23]],
    "channels": [["Channel", "Lower", "Upper", "Width"], [1, 24563, 25571, 28]],
    "a catalogue": [
        ["Model", "Band (GHz)", "Diameter (m)", "Gain low", "Gain mid", "Gain high", "HPBW", "F/B"],
        ["X2", 26, 0.6, 41.1, 41.5, 42, 1.4, 68],
    ],
    "an envelope": [["Angle", "HH", "HV", "VV", "VH", "Mean"], [1.5, -1.25, -30.5, -1.25, -30.5, 2.5]],
    "postcodes": [["Site no", "Latitude", "Longitude", "Postcode", "Height"], [1001, 45.548, 13.73, 6000, 30]],
    "bands": [
        ["Band", "Lower from", "Lower to", "Upper from", "Upper to", "Duplex", "Spacing"],
        [26, 24.549, 25.445, 25.557, 26.453, 1008, 28],
    ],
    "years": [["Band", *range(2019, 2025)], ["26 GHz", 12.5, 14, 15, 18, 22, 25]],
    "fees": [["Licensee", "Links", "Q1", "Q2", "Q3", "Q4", "Total"], ["Telco", 2, 12.5, 320, 320, 350, 1002.5]],
    "limits": [["Band (GHz)", "Max EIRP (dBW)"], [18, 55]],
    "limits by edges": [["From (MHz)", "To (MHz)", "EIRP limit (dBW)"], [25250, 27500, 55]],
    "radios by band": [["Name", "Frequency (GHz)", "Tx power (dBm)"], ["R1", 26, 20]],
    "radios by model": [["No", "Model", "Frequency (GHz)", "Tx power (dBm)"], [1, "R1", 7.5, 20]],
    "statistics": [["", "frequency_mhz", "eirp_dbw"], ["count", 2, 2], ["mean", 21832, 39]],
    "ranges": [["Column", "Min", "Max"], ["latitude", -90, 90], ["frequency_mhz", 1000, 90000]],
    "received levels": [["Ref", "Rx level (dBm)"], ["A", -45]],
    "an empty form": [HEADER],
}


@pytest.mark.parametrize("make", EVERY_FORMAT)
@pytest.mark.parametrize("other", MAY_HOLD_STATIONS)
def test_another_sheet_that_may_hold_stations_is_no_pass(make, other):
    book = make({"1": LINKS, "2": MAY_HOLD_STATIONS[other]})
    results = check(book)
    assert results.exit_code in (2, 3)
    [problem] = results.errors or results.doubts
    assert '"2"' in problem.message
    assert "--sheet" in problem.message
    assert check(book, sheet="1").exit_code == 0
    assert check(book, columns=write("m.toml", 'sheet = "1"')).exit_code == 0


@pytest.mark.parametrize("make", EVERY_FORMAT)
def test_notes_and_lists_are_harmless(make):
    results = check(make(HARMLESS | {"Links": LINKS}))
    assert (results.exit_code, eirps_dbw(results)) == (0, [30])


def test_the_starter_workbook_passes_and_its_sheet_is_named(cli):
    cli("init")
    ran = cli("check stations.xlsx --format json")
    assert ran.status == 0
    assert ran.json["assumptions"] == [
        {"file": "stations.xlsx", "message": 'the sheet "Stations" was read, and not "Notes"'}
    ]
    assert 'the sheet "Stations" was read' in ran.err


@pytest.mark.parametrize("make", WORKBOOKS)
@pytest.mark.parametrize("visible", [MAY_HOLD_STATIONS["foreign header"], HARMLESS["notes"]])
def test_a_hidden_sheet_is_judged_only_when_asked_for(make, visible):
    book = make({"Example": LINKS, "Links": visible}, hidden=["Example"])
    results = check(book)
    assert not results.findings
    assert 'the hidden sheet "Example"' in results.errors[0].message
    assert check(book, sheet="example").exit_code == 0


@pytest.mark.parametrize("make", WORKBOOKS)
def test_a_hidden_register_beside_a_visible_one_is_a_doubt(make):
    results = check(make({"Old": [[*HEADER, "name"], [*BAD, "x"]], "Links": LINKS}, hidden=["Old"]))
    assert (results.exit_code, eirps_dbw(results)) == (3, [30])
    assert 'the hidden sheet "Old"' in results.doubts[0].message


def test_a_sheet_of_formulas_that_were_never_computed_may_hold_stations():
    assert check(xlsx({"Links": LINKS, "Copy": [["x"], [Cell(formula="Links!B2")] * 9]})).exit_code == 3


def test_a_sheet_of_a_few_figures_that_goes_on_from_the_table():
    sheets = {"1": [["lat", "lon", "frequency_mhz"], [0, 47, 26000]], "2": [[1, 47, 26000]]}
    column_map = write("m.toml", "[defaults]\naltitude_m = 10\nazimuth_deg = 0\neirp_dbw = 30")
    assert len(check(xlsx(sheets), columns=column_map).doubts) == 1


def test_without_a_log_a_doubted_sheet_is_refused():
    source = Source("a.xlsx", xlsx({"1": LINKS, "2": [BAD]}))
    with pytest.raises(InputError, match='"2" may hold stations'):
        read_workbook(source, Wanted(score=lambda cells: len(set(cells) & set(HEADER))))


@pytest.mark.parametrize("reference", ["A0:J2", "A1", "A1:B1", "A1:XFD1048576", "J2:A1", "", "nonsense"])
def test_a_wrong_dimension_tag(reference):
    book = patched(xlsx({"S": [HEADER, BAD]}), 'dimension ref="A1:J2"', f'dimension ref="{reference}"')
    assert eirps_dbw(compliance.check(write("a.xlsx", book), select=["RR21-3"])) == [60]
