"""A column map sees a workbook's cells as its author meant them, whatever their number formats."""

import xlsxwriter

import compliance
from tests.helpers import STATION, only, write


def check_formatted(column, value, number_format, map_text, **changes):
    row = STATION | changes | {column: value}
    with xlsxwriter.Workbook("links.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, list(row))
        sheet.write_row(1, 0, list(row.values()))
        sheet.write(1, list(row).index(column), value, book.add_format({"num_format": number_format}))
    return compliance.check("links.xlsx", columns=write("map.toml", map_text))


def test_a_filter_matches_the_stored_value():
    results = check_formatted("status", 1, '"class "0', "[keep]\nstatus = [1]", eirp_dbw=56)
    assert only(results, "RR21-3").status == "fail"


def test_a_value_for_not_given_is_found_before_a_unit():
    results = check_formatted("eirp_dbw", 0, '0" dBW"', "[blanks]\neirp_dbw = [0]")
    assert only(results, "RR21-3").status == "not_evaluated"
