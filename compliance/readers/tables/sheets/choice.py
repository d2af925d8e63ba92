"""Which sheet of a workbook holds the table. Every other sheet is either harmless or accounted for."""

from collections.abc import Sequence

from compliance.notation.wording import listed, quoted
from compliance.problems import Log, file_error
from compliance.readers.tables.sheets.contents import Contents
from compliance.readers.tables.sheets.sheet import Sheet
from compliance.readers.tables.table import Score, Wanted

_RIVAL_SHARE = 0.5  # of the known names of the best sheet
_MOST_SHEETS_LISTED = 12


def _names(sheets: Sequence[Sheet]) -> str:
    return listed([quoted(sheet.name) for sheet in sheets], most=_MOST_SHEETS_LISTED)


def _refuse_several(file: str, sheets: Sequence[Sheet]) -> None:
    if len(sheets) <= 1:
        return
    if sheets[0].is_html:
        raise file_error(file, f"the tables {_names(sheets)} of the page each have the columns; choose with --sheet")
    raise file_error(file, f"the sheets {_names(sheets)} each hold a table; choose with --sheet")


def _refuse_hidden_in_place_of_visible(file: str, hidden: Sequence[Sheet], visible: Sequence[Sheet]) -> None:
    if hidden:
        message = f"{hidden[0].title} holds a table, but no visible sheet has its columns"
        if visible:
            message += f" ({_names(visible)})"
        raise file_error(file, f"{message}; choose with --sheet, and map other headers with --columns")


def _named_sheet(file: str, sheets: Sequence[Sheet], name: str) -> Sheet | None:
    exact = [sheet for sheet in sheets if sheet.name == name]
    matches = exact or [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()]
    _refuse_several(file, matches)
    # The tables of a page have only numbers, so a name is meant for the workbooks of the same run.
    is_for_other_files = sheets[0].is_html and not name.isdecimal()
    if not matches and not is_for_other_files:
        raise file_error(file, f"no sheet {quoted(name)}; it has {_names(sheets)}")
    return matches[0] if matches else None


def _only_filled_sheet(file: str, sheets: Sequence[Sheet]) -> Sheet:
    """With no header to go by, any sheet that is not empty may be the table."""
    filled = [sheet for sheet in sheets if sheet.rows]
    _refuse_several(file, filled)
    return filled[0] if filled else sheets[0]


def _is_rival(other: Contents, best: Contents) -> bool:
    """Whether the other sheet has as good a claim to be the table, so that only the user can choose."""
    is_as_full = other.is_table and other.header.known_names >= _RIVAL_SHARE * best.header.known_names
    if best.is_register:
        return other.is_register and (is_as_full or other.has_place)
    return is_as_full


def _sheet_with_the_columns(file: str, sheets: Sequence[Sheet], score: Score, log: Log) -> Sheet:
    contents = [Contents(sheet, score) for sheet in sheets]
    visible = [own for own in contents if not own.sheet.hidden]
    if not any(own.is_table for own in visible):
        hidden_tables = [own.sheet for own in contents if own.sheet.hidden and own.is_table]
        _refuse_hidden_in_place_of_visible(file, hidden_tables, [own.sheet for own in visible])
    best = max(visible or contents, key=lambda own: (own.is_register, own.is_table, own.header.known_names))
    _refuse_several(file, [own.sheet for own in visible if own is best or _is_rival(own, best)])

    for other in contents:
        if other is best:
            continue
        if other.may_hold_stations or other.continues(best) or _is_rival(other, best):
            what, part = "may hold stations too", "rows"
        elif other.adds_power_to(best):
            what, part = "may give stations more power", "figures"
        else:
            continue
        log.doubt(
            file,
            f"{other.sheet.title} {what}, and was not checked. To settle it, move its {part} to "
            f"{best.sheet.title}, or choose the sheet to check with --sheet or with sheet in a column map",
        )
    return best.sheet


def _note_sheet(file: str, chosen: Sheet, sheets: Sequence[Sheet], log: Log) -> None:
    message = f"{chosen.title} was read"
    if others := [sheet for sheet in sheets if sheet is not chosen and sheet.rows]:
        message += f", and not {_names(others)}"
    log.assume(file, message)


def choose_sheet(file: str, sheets: Sequence[Sheet], wanted: Wanted, log: Log) -> Sheet:
    """The sheet to read, which the log names. Raises InputError where the user has to choose."""
    chosen = None if wanted.sheet is None else _named_sheet(file, sheets, wanted.sheet)
    if chosen is None and wanted.score is not None:
        chosen = sheets[0] if len(sheets) == 1 else _sheet_with_the_columns(file, sheets, wanted.score, log)
    elif chosen is None:
        chosen = _only_filled_sheet(file, sheets)
    _note_sheet(file, chosen, sheets, log)
    return chosen
