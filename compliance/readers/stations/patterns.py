"""Each row's antenna pattern: a reference pattern by its name, or a measured envelope by its file."""

import re
from typing import NamedTuple

import numpy as np

from compliance.notation.units import squash
from compliance.notation.wording import quoted
from compliance.physics import antennas
from compliance.physics.antennas import Envelope
from compliance.physics.arrays import Floats, Ints
from compliance.problems import InputError
from compliance.readers.files.sources import Library, Source
from compliance.readers.tables.records import Records

_DEFAULT_KIND = antennas.F699
_KINDS_BY_NUMBER = {"699": antennas.F699, "1245": antennas.F1245}
# From "699" to "Rec. ITU-R F.699-8", without case, spacing or punctuation.
_RECOMMENDATION = re.compile(r"(?:rec)?(?:itur?)?f?(?P<number>699|1245)\d?")


class Patterns(NamedTuple):
    kind: Ints  # of each row: F699, F1245, or FIRST_MEASURED plus an index into the envelopes
    envelopes: tuple[Envelope, ...]


def _reference_kind(cell: str) -> int | None:
    """The reference pattern that a cell stands for, or None if it has to be the name of a file."""
    if not cell:
        return _DEFAULT_KIND
    match = _RECOMMENDATION.fullmatch(squash(cell))
    return _KINDS_BY_NUMBER[match["number"]] if match else None


def _reject_unusable_patterns(records: Records, cells: list[str], faults: dict[str, str]) -> None:
    records.reject(
        np.array([cell in faults for cell in cells]),
        "pattern",
        lambda row: f"{quoted(cells[row])} is not F.699, F.1245 or a usable envelope ({faults[cells[row]]})",
    )


def _read_envelopes(records: Records, cells: list[str], source: Source, library: Library, gain_dbi: Floats) -> Patterns:
    """The patterns of a table in which some cells name files."""
    from compliance.readers.stations.envelope_doubts import check_envelopes
    from compliance.readers.stations.envelopes import MeasuredAntenna, read_envelope

    kinds: dict[str, int] = {}
    faults: dict[str, str] = {}
    files: list[MeasuredAntenna] = []
    for cell in dict.fromkeys(cells):
        reference_kind = _reference_kind(cell)
        if reference_kind is not None:
            kinds[cell] = reference_kind
            continue
        try:
            file = read_envelope(library.follow(source, cell), records.log)
        except InputError as error:
            faults[cell] = str(error.problems[0])
            continue
        kinds[cell] = antennas.FIRST_MEASURED + len(files)
        files.append(file)
    if faults:
        _reject_unusable_patterns(records, cells, faults)
    # A row without a kind has just been rejected, so the default only holds its place.
    kind = np.array([kinds.get(cell, _DEFAULT_KIND) for cell in cells], np.int32)
    envelopes = check_envelopes(records, files, kind, gain_dbi) if files else []
    return Patterns(kind=kind, envelopes=tuple(envelopes))


def read_patterns(records: Records, source: Source, library: Library, gain_dbi: Floats) -> Patterns:
    """The pattern of each row. The path of an envelope counts from ``source``, which is the table's own file."""
    if not records.has("pattern"):
        return Patterns(kind=np.full(len(records), _DEFAULT_KIND, np.int32), envelopes=())
    cells = records.text("pattern").tolist()
    reference_kinds = {cell: _reference_kind(cell) for cell in set(cells)}
    if None in reference_kinds.values():
        return _read_envelopes(records, cells, source, library, gain_dbi)
    return Patterns(kind=np.array([reference_kinds[cell] for cell in cells], np.int32), envelopes=())
