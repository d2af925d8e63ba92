import io

import pytest
import xlsxwriter

from tests.readers.tables.sheets.books import (
    HEADER,
    WORKBOOKS,
    Cell,
    check,
    eirps_dbw,
    errors,
    ods,
    patched,
    station,
    xls,
    xlsx,
    xml2003,
)

AS_EXCEL_SAVES = (' fullCalcOnLoad="1"', "")


def with_atpc(*formulas):
    return {"S": [[*HEADER, "atpc_db"], *([*station(id=own), Cell(formula=own)] for own in formulas)]}


def assert_refused(book, lines=(2,)):
    results = check(book)
    assert errors(results) == [(line, "atpc_db") for line in lines]
    assert "never computed: Recalculate Hard" in results.errors[0].message


@pytest.mark.parametrize("make", WORKBOOKS)
@pytest.mark.parametrize("formula", ["10+20", "MAX(I2,30)"])
def test_a_formula_that_was_never_computed_is_no_value(make, formula):
    assert_refused(make(with_atpc(formula)))


@pytest.mark.parametrize("stored", ["", "<v></v>", "<v/>"])
def test_an_xlsx_formula_with_no_value(stored):
    assert_refused(patched(xlsx(with_atpc("1+2")), "</f><v>0</v>", f"</f>{stored}", *AS_EXCEL_SAVES))


def test_a_computed_zero_and_a_computed_empty_text_in_xlsx():
    book = patched(xlsx(with_atpc("MIN(I2,0)")), *AS_EXCEL_SAVES)
    assert eirps_dbw(check(book)) == [30]
    assert eirps_dbw(check(patched(book, "><f>MIN(I2,0)</f><v>0</v>", ' t="str"><f>""</f><v></v>'))) == [30]


def test_arithmetic_that_gives_zero_needs_no_program():
    assert eirps_dbw(check(xlsx(with_atpc("($I$2-3*H2)/2+10*LOG10(1)")))) == [30]


def test_a_zero_that_a_program_kept_without_computing_it_discredits_the_others():
    assert_refused(patched(xlsx(with_atpc("I2-10", "MAX(I2,3)")), *AS_EXCEL_SAVES), lines=(2, 3))


def test_a_formula_that_hangs_on_an_uncomputed_one():
    assert_refused(xlsx(with_atpc("K3*2", "MAX(I2,3)", "K3+0")), lines=(2, 3, 4))


def test_an_array_formula_and_manual_calculation():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        book.set_calc_mode("manual")
        sheet = book.add_worksheet()
        for y, row in enumerate([[*HEADER, "atpc_db"], station(), station(id="B")]):
            sheet.write_row(y, 0, row)
        sheet.write_array_formula("K2:K3", "{=I2:I3}")
    assert_refused(buffer.getvalue(), lines=(2, 3))


def test_a_header_that_was_never_computed():
    assert errors(check(xlsx({"S": [[*HEADER, Cell(formula='"atpc_db"')], [*station(), 30]]}))) == [(1, 11)]


@pytest.mark.parametrize(
    "result", ["><text:p/>", ' office:value-type="float" office:value="0">', ' office:value-type="string">']
)
def test_an_ods_result_of_nothing_counts_if_a_program_computed_it(result):
    def book(formula, generator):
        made = ods(with_atpc(formula), generator=generator)
        return patched(made, f'"of:={formula}"/>', f'"of:={formula}"{result}</table:table-cell>')

    assert eirps_dbw(check(book("IF(1;[.Z1])", "LibreOffice/7.4"))) == [30]
    assert_refused(book("IF(1;[.Z1])", "ODFPY/1.4.1"))
    assert_refused(book("[.I2]+1", "LibreOffice/7.4"))


def as_computed(book):
    # A record that does not matter here turns into that of the calculation engine.
    protection = b"\x13\x00\x02\x00\x00\x00"
    return book.replace(protection, b"\xc1\x01" + protection[2:], 1)


def test_an_xls_result_of_nothing_counts_if_a_program_computed_it():
    assert eirps_dbw(check(as_computed(xls(with_atpc('IF(I2>0,"",1)'))))) == [30]
    assert_refused(as_computed(xls(with_atpc("-(I2+1.5)*2"))))


RADIOS = {"My radios": [["Model", "Step"], ["R0", 0], ["a", 10]]}
LOOKUPS = [
    "VLOOKUP({key},'My radios'!$A$1:$B$3,2,FALSE)",
    "INDEX('My radios'!B1:B3,MATCH({key},'My radios'!A1:A3,0))",
]


def looking_up(formula):
    return {"S": [[*HEADER, "atpc_db"], [*station(), Cell(formula=formula)]]} | RADIOS


@pytest.mark.parametrize(
    "lookup",
    [
        *LOOKUPS,
        "IFERROR(VLOOKUP({key}, 'My radios'!A:B, 2, 0), 0)",
        "_xlfn.XLOOKUP({key},'My radios'!A:A,'My radios'!B:B)",
    ],
)
def test_a_kept_zero_of_a_lookup_is_refused_and_a_real_one_is_not(lookup):
    assert_refused(patched(xlsx(looking_up(lookup.format(key="A2"))), *AS_EXCEL_SAVES))
    for key in ('"R0"', '"R9"'):
        assert eirps_dbw(check(patched(xlsx(looking_up(lookup.format(key=key))), *AS_EXCEL_SAVES))) == [30]


def test_a_kept_zero_of_a_reference_to_another_sheet():
    assert_refused(patched(xlsx(looking_up("'My radios'!B3")), *AS_EXCEL_SAVES))
    assert eirps_dbw(check(patched(xlsx(looking_up("'My radios'!B2")), *AS_EXCEL_SAVES))) == [30]


@pytest.mark.parametrize("lookup", LOOKUPS)
def test_a_kept_blank_of_a_lookup_in_xls(lookup):
    def book(key):
        return as_computed(xls(RADIOS | looking_up(lookup.format(key=key))))

    assert_refused(book("A2"))
    assert eirps_dbw(check(book('"R0"'))) == [30]


def test_a_kept_zero_of_a_lookup_in_ods():
    def book(key):
        made = ods(looking_up(f"VLOOKUP({key};[$'My radios'.$A$1:.$B$3];2;0)"), generator="LibreOffice/7.4")
        return patched(made, ';2;0)"/>', ';2;0)" office:value-type="float" office:value="0"/>')

    assert_refused(book("[.A2]"))
    assert eirps_dbw(check(book('"R0"'))) == [30]


def test_a_zero_in_xml_2003():
    def book(formula):
        made = xml2003(with_atpc(formula))
        return made.replace(f'"={formula}"/>', f'"={formula}"><Data ss:Type="Number">0</Data></Cell>')

    assert eirps_dbw(check(book("RC[-2]-3*R2C8"))) == [30]
    assert_refused(book("RC[-2]-3"))
    assert_refused(book("MIN(RC[-2])"))
    window = "<ExcelWorkbook><WindowHeight>9000</WindowHeight></ExcelWorkbook><Styles>"
    assert eirps_dbw(check(book("MIN(RC[-2],0)").replace("<Styles>", window))) == [30]
