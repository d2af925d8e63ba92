"""NumPy's reading of a tidy table has to be that of splitting each line and reading each cell."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import compliance
from compliance.readers.tables.number_cells import NumberCells, columns_with_numbers
from tests.helpers import write

NUMBERS = st.from_regex(r" ?[+-]?([0-9]{1,20}\.?[0-9]{0,20}|\.[0-9]{1,3}) ?", fullmatch=True)
ODD_CELLS = ["", " ", "-", ".", "1e5", "1E+2", "nan", "inf", "-Infinity", "1_0", "0x1f", "1 2", "1.2.3", "٣", "1j"]
ODD_CELLS += ["\t1", "1\r", "1\x00", "\xa01", "1\x1f", "#1", "Zürich ", "1,5", "1;5", "1\t5"]
CELLS = st.one_of(NUMBERS, NUMBERS, NUMBERS, NUMBERS, st.sampled_from(ODD_CELLS))


def is_bare_number(cell):
    return set(cell) <= set("0123456789+-. ")


def assert_as_split(lines, separator, width):
    columns = columns_with_numbers(lines, separator, width)
    if columns is None:
        return
    rows = [line.split(separator) for line in lines]
    for column, cells in zip(columns, zip(*rows, strict=True), strict=True):
        assert list(column) == [column[row] for row in range(len(column))] == column[:] == list(cells)
        if isinstance(column, NumberCells):
            assert all(map(is_bare_number, cells))
            assert column.numbers.tobytes() == np.array([float(cell) for cell in cells]).tobytes()


@settings(max_examples=200)
@given(st.lists(st.lists(CELLS, min_size=3, max_size=3), min_size=1, max_size=3), st.sampled_from(",;\t|"))
def test_the_columns_are_those_of_splitting(rows, separator):
    assert_as_split([separator.join(row) for row in rows], separator, 3)


@pytest.mark.parametrize("odd", ODD_CELLS)
def test_an_odd_cell_in_any_column_is_left_as_it_is(odd):
    for line in (f"{odd},1,x", f"a,{odd},x", f"a,1,{odd}", odd):
        assert_as_split(["a,1,x", line, "b,2,y"], ",", 3)
    assert_as_split(["a,1", f"b,{odd}"], ",", 2)


def test_numbers_beside_text_take_the_short_cut():
    ids, numbers, names = columns_with_numbers(["007,-1.50, Zürich", "8, +.5 ,1e5"], ",", 3)
    assert (ids, numbers.numbers.tolist(), names) == (["007", "8"], [-1.5, 0.5], [" Zürich", "1e5"])


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("eirp", ["56", "1.000", "9999", "5e1", "nan", "", "56 dBW"])
def test_a_check_is_the_same_without_the_short_cut(separator, eirp, monkeypatch):
    lines = [
        "latitude,id,longitude,azimuth_deg,elevation_deg,altitude_m,frequency_mhz,bandwidth_mhz,eirp_dbw,gain_dbi,erp2",
        "46.5,007,7.25,100,0.5,1.200,26000,28,45.0,42,60",
        f"46.5,8.0,350,100,0.5,500,26.000,28,{eirp},42,60",
        f"46.5,9,350,100,0.5,500,26000,28,{eirp},42,60",
    ]
    path = write("links.csv", "\n".join(lines).replace(",", separator) + "\n")
    quick = compliance.check(path).to_dict()
    monkeypatch.setattr("compliance.readers.tables.delimited.columns_with_numbers", lambda *_: None)
    assert quick == compliance.check(path).to_dict()
    assert quick["findings"][0]["subject"] == "007"
