"""The column by which a row claims the exemption of No. 21.7. A wrong yes would lift two limits."""

import numpy as np

from compliance.models.doubts import Reading
from compliance.notation.numbers import yes_or_no
from compliance.notation.wording import quoted
from compliance.physics.arrays import Bools
from compliance.readers.stations.doubted_levels import FILL_THE_ROW
from compliance.readers.tables.records import Records


def _doubt_yes_in_short_row(records: Records, says_yes: Bools) -> None:
    """A lost separator may have put a later column's yes, or its 1 dB of power control, under this one."""
    cells = records.text("transhorizon")
    is_trimmed_export = records.is_trimmed_export
    may_be_shifted = np.zeros(len(records), bool)
    may_be_shifted[[row for row in records.short_rows if cells[row].isdigit() or not is_trimmed_export]] = True
    records.doubt(
        says_yes & may_be_shifted,
        "transhorizon",
        lambda row: f"is {quoted(cells[row])} in a short row, so that may be the cell of a later column",
        settle=FILL_THE_ROW,
        reading=Reading(transhorizon=np.zeros(len(records), bool)),
    )


def read_transhorizon(records: Records) -> Bools:
    if not records.has("transhorizon"):
        return np.zeros(len(records), bool)
    cells = records.text("transhorizon")
    answer_of = {cell: yes_or_no(cell) for cell in set(cells)}
    unreadable = np.array([answer_of[cell] is None for cell in cells], bool)
    records.reject(unreadable, "transhorizon", lambda row: f"{quoted(cells[row])} is not yes or no")
    says_yes = np.array([answer_of[cell] is True for cell in cells], bool)
    _doubt_yes_in_short_row(records, says_yes)
    return says_yes
