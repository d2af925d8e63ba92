"""Measured antenna envelopes: NSMA and MSI files, and tables of angle and attenuation. Content tells them apart."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from compliance.physics.antennas import Envelope
from compliance.problems import Log
from compliance.readers.files.kinds import is_workbook
from compliance.readers.files.sources import Source
from compliance.readers.stations import msi, nsma
from compliance.readers.stations.envelope_cuts import PatternFile
from compliance.readers.stations.envelope_tables import cut_of_text, cut_of_workbook

# A cut in steps of a degree may stop one short of 180°.
WHOLE_CUT_DEG = 179


@dataclass(frozen=True, kw_only=True)
class MeasuredAntenna:
    envelope: Envelope
    listed: PatternFile
    reach_deg: float  # of the longest cut, which stands in for the others beyond their ends


def _pattern_file(source: Source, log: Log) -> PatternFile:
    if is_workbook(source):
        return PatternFile(cuts=[cut_of_workbook(source)])
    text = source.text(log)
    if nsma.is_nsma(text):
        return nsma.read_nsma(source.name, text)
    if msi.is_msi(text):
        return msi.read_msi(source.name, text)
    return PatternFile(cuts=[cut_of_text(source.name, text)])


def read_envelope(source: Source, log: Log) -> MeasuredAntenna:
    """The envelope of all the co-polar cuts in a file. Raises InputError if it cannot be used."""
    listed = _pattern_file(source, log)
    reaches_deg = [float(np.abs(cut.angle_deg).max()) for cut in listed.cuts]
    if min(reaches_deg) < WHOLE_CUT_DEG:
        log.warn(source.name, f"a cut ends at {min(reaches_deg):g}°; no more than its last level is counted beyond")
    envelope = Envelope.worst_of(Path(source.name).name, listed.cuts).with_elevation_cuts(listed.elevation_cuts)
    return MeasuredAntenna(envelope=envelope, listed=listed, reach_deg=max(reaches_deg))
