"""Frequencies such as 9999, which registers write for one that they do not have."""

import numpy as np

from compliance.notation.wording import plural
from compliance.problems import Problem
from compliance.readers.tables.records import Records

_SETTLE = "To settle it, give the true frequency, or take the row out if the station has none in a shared band"
_DIGITS_OF_A_HERTZ = 6  # after the point, in MHz
# Runs of four nines or more, as they come out of any unit. Of three, 99.9 MHz and 999 kHz are real channels.
_PLACEHOLDERS_MHZ = [
    999,
    *((10**nines - 1) / 10**places for nines in range(4, 12) for places in range(_DIGITS_OF_A_HERTZ + 1)),
    99_990,
]


def doubt_placeholder_frequencies(records: Records) -> None:
    """No one reading stands for every frequency, so the run is incomplete whatever the rules say of these rows."""
    frequency_mhz = records.number("frequency_mhz")
    rounded_mhz = np.round(frequency_mhz, _DIGITS_OF_A_HERTZ)
    # On a small table np.isin would load NumPy's masked arrays, which takes longer than reading it.
    is_placeholder = np.zeros(len(records), bool)
    for placeholder_mhz in _PLACEHOLDERS_MHZ:
        is_placeholder |= rounded_mhz == placeholder_mhz
    rows = np.flatnonzero(is_placeholder & ~records.bad)
    if not len(rows):
        return
    place = records.place_of("frequency_mhz")
    line = int(records.cell_lines.get("frequency_mhz", records.lines)[rows[0]])
    message = (
        f"{place} is {frequency_mhz[rows[0]]:.12g} MHz, which may stand for a frequency that is not known. "
        f"This leaves {plural(len(rows), 'station')} undecided. {_SETTLE}"
    )
    doubt = Problem(
        records.file,
        line,
        column=place.header,
        message=message,
        column_number=place.number,
        table_rows=tuple(rows.tolist()),
        message_for_one=f"{place} is a run of nines, which may stand for a frequency that is not known. {_SETTLE}",
    )
    records.log.doubts.append(doubt)
