"""Measured antenna envelopes: NSMA .adf files, and tables of angle and attenuation."""

from pathlib import Path

import numpy as np

from compliance.physics.antennas import Cut, Envelope
from compliance.problems import Log
from compliance.readers.files.kinds import is_workbook
from compliance.readers.files.sources import Source
from compliance.readers.stations import nsma
from compliance.readers.stations.envelope_tables import cut_of_text, cut_of_workbook

# A cut in steps of a degree may stop one short of 180°.
_WHOLE_CUT_DEG = 179


def _cuts(source: Source, log: Log) -> list[Cut]:
    if is_workbook(source):
        return [cut_of_workbook(source)]
    text = source.text(log)
    if nsma.is_nsma(text):
        return nsma.copolar_cuts(source.name, text)
    return [cut_of_text(source.name, text)]


def _warn_of_short_cut(file: str, cuts: list[Cut], log: Log) -> None:
    shortest_reach_deg = min(np.abs(cut.angle_deg).max() for cut in cuts)
    if shortest_reach_deg < _WHOLE_CUT_DEG:
        log.warn(file, f"a cut ends at {shortest_reach_deg:g}°; its last level is taken to hold beyond")


def read_envelope(source: Source, log: Log) -> Envelope:
    """The envelope of all the co-polar cuts in a file. Raises InputError if it cannot be used."""
    cuts = _cuts(source, log)
    _warn_of_short_cut(source.name, cuts, log)
    return Envelope.worst_of(Path(source.name).name, cuts)
