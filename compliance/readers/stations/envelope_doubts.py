"""Whether a measured envelope is that of the row's antenna, and whether it covers every direction.

An envelope is a level below the peak, so the one of a larger dish would earn the row that dish's discrimination.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from compliance.models.doubts import Reading
from compliance.notation.wording import quoted
from compliance.physics import antennas
from compliance.physics.antennas import Antennas, Envelope
from compliance.physics.arrays import Bools, Floats, Ints, Values
from compliance.readers.stations.envelopes import WHOLE_CUT_DEG, MeasuredAntenna
from compliance.readers.stations.known import known
from compliance.readers.tables.records import Records

# As shares of the frequency: beyond the edges of a stated band, and around the middle of one that has no edges.
_BEYOND_BAND = 0.03
_AROUND_ONE_FREQUENCY = 0.1
# A dish's gain varies by about 1 dB from the middle of its band to either edge.
_GAINS_AGREE_DB = 1.5
# How narrow an envelope's lobe may be, as a share of what another figure gives. A dish of 30 % efficiency has 0.7 of
# the lobe that its gain suggests. A file that states its own gain is doubted only for a lobe that no dish has.
_SHARE_OF_BEAMWIDTH = 0.8
_SHARE_OF_LOBE = 0.7
_SHARE_OF_LOBE_WITH_OWN_GAIN = 0.5


class _Figures(NamedTuple):
    """What each row's file says of its antenna. They are NaN where it does not say, or the row has no file."""

    lowest_mhz: Floats
    highest_mhz: Floats
    least_gain_dbi: Floats
    most_gain_dbi: Floats
    width_deg: Floats
    reach_deg: Floats
    lacks_azimuth: Bools


def _figures(files: list[MeasuredAntenna], kind: Ints) -> _Figures:
    def by_row(values: list[float]) -> Floats:
        return np.array([np.nan] * antennas.FIRST_MEASURED + values)[kind]

    return _Figures(
        lowest_mhz=by_row([min(file.listed.frequencies_mhz, default=np.nan) for file in files]),
        highest_mhz=by_row([max(file.listed.frequencies_mhz, default=np.nan) for file in files]),
        least_gain_dbi=by_row([min(file.listed.gains_dbi, default=np.nan) for file in files]),
        most_gain_dbi=by_row([max(file.listed.gains_dbi, default=np.nan) for file in files]),
        width_deg=by_row([file.envelope.half_power_width_deg for file in files]),
        reach_deg=by_row([file.reach_deg for file in files]),
        lacks_azimuth=by_row([file.listed.has_azimuth_cut for file in files]) == 0,
    )


class _Mismatch(NamedTuple):
    rows: Bools
    words: Callable[[int], str]


def _other_band(records: Records, own: _Figures) -> _Mismatch:
    frequency_mhz = records.number("frequency_mhz")
    has_edges = own.lowest_mhz < own.highest_mhz
    slack = np.where(has_edges, _BEYOND_BAND, _AROUND_ONE_FREQUENCY)

    def words(row: int) -> str:
        band = f"{own.lowest_mhz[row]:g}" + (f"–{own.highest_mhz[row]:g}" if has_edges[row] else "")
        return f"is for {band} MHz, but the station is on {frequency_mhz[row]:g} MHz"

    below = frequency_mhz < own.lowest_mhz * (1 - slack)
    above = frequency_mhz > own.highest_mhz * (1 + slack)
    return _Mismatch(below | above, words)


def _other_gain(gain_dbi: Floats, own: _Figures) -> _Mismatch:
    nearest_dbi = np.clip(gain_dbi, own.least_gain_dbi, own.most_gain_dbi)
    return _Mismatch(
        known(nearest_dbi) & (np.abs(nearest_dbi - gain_dbi) > _GAINS_AGREE_DB),
        lambda row: f"is for a gain of {nearest_dbi[row]:.1f} dBi, but the station has {gain_dbi[row]:.1f} dBi",
    )


def _narrower_lobe(own: _Figures, expected_deg: Floats, least_share: Values, giver: str) -> _Mismatch:
    return _Mismatch(
        known(own.width_deg, expected_deg) & (own.width_deg < least_share * expected_deg),
        lambda row: f"has a lobe {own.width_deg[row]:.2f}° wide, but {giver} means {expected_deg[row]:.2f}°",
    )


def _doubt_other_antenna(records: Records, own: _Figures, kind: Ints, gain_dbi: Floats) -> None:
    d_over_lambda = records.number("diameter_m") / antennas.wavelength_m(records.number("frequency_mhz") / 1000)
    any_gain_dbi = np.where(known(gain_dbi), gain_dbi, own.least_gain_dbi)
    lobe_of_gain_deg = antennas.lobe_width_deg(antennas.d_over_lambda_from_gain(any_gain_dbi))
    share_of_gain = np.where(known(own.least_gain_dbi), _SHARE_OF_LOBE_WITH_OWN_GAIN, _SHARE_OF_LOBE)
    mismatches = [
        _other_band(records, own),
        _other_gain(gain_dbi, own),
        _narrower_lobe(own, records.number("beamwidth_deg"), _SHARE_OF_BEAMWIDTH, "the beamwidth"),
        _narrower_lobe(own, lobe_of_gain_deg, share_of_gain, "the gain"),
        _narrower_lobe(own, antennas.lobe_width_deg(d_over_lambda), _SHARE_OF_LOBE, "the diameter"),
        _Mismatch(own.lacks_azimuth, lambda _: "has no cut in azimuth, where the beam may be wider"),
    ]
    cells = records.text("pattern")

    def reason(row: int) -> str:
        first = next(mismatch for mismatch in mismatches if mismatch.rows[row])
        return f"{quoted(cells[row])} {first.words(row)}"

    records.doubt(
        np.logical_or.reduce([mismatch.rows for mismatch in mismatches]),
        "pattern",
        reason,
        settle="name the whole envelope of the station's own antenna, correct the row, or leave the pattern blank",
        reading=Reading(pattern=np.full_like(kind, antennas.F699)),
    )


def _doubt_early_end(
    records: Records, own: _Figures, kind: Ints, gain_dbi: Floats, envelopes: list[Envelope]
) -> list[Envelope]:
    """A cut may end in a null, with a lobe just beyond. The other reading has that lobe at the level of F.699."""
    rows = np.flatnonzero(own.reach_deg < WHOLE_CUT_DEG)
    if not len(rows):
        return []
    gain_of_width_dbi = antennas.gain_from_d_over_lambda_dbi(antennas.d_over_lambda_from_width(own.width_deg[rows]))
    reference = Antennas.of(
        kind=np.full(len(rows), antennas.F699),
        gain_dbi=np.where(known(gain_dbi[rows]), gain_dbi[rows], gain_of_width_dbi),
        d_over_lambda=np.full(len(rows), np.nan),
    )
    # Whole decibels keep the envelopes few.
    beyond_db = np.floor(reference.discrimination_db(own.reach_deg[rows]))

    capped: list[Envelope] = []
    other_kind = kind.copy()
    for own_kind, most_db in sorted(set(zip(kind[rows].tolist(), beyond_db.tolist(), strict=True))):
        envelope = envelopes[own_kind - antennas.FIRST_MEASURED]
        if envelope.attenuation_db[-1] > most_db:
            alike = rows[(kind[rows] == own_kind) & (beyond_db == most_db)]
            other_kind[alike] = antennas.FIRST_MEASURED + len(envelopes) + len(capped)
            capped.append(envelope.at_most(most_db))
    cells = records.text("pattern")
    records.doubt(
        other_kind != kind,
        "pattern",
        lambda row: f"{quoted(cells[row])} ends at {own.reach_deg[row]:g}°, and a higher lobe may lie beyond",
        settle="give the envelope out to 180°",
        reading=Reading(pattern=other_kind),
    )
    return capped


def check_envelopes(records: Records, files: list[MeasuredAntenna], kind: Ints, gain_dbi: Floats) -> list[Envelope]:
    """Doubt the rows that their envelopes do not fit. Returns the envelopes, then those of the other readings."""
    own = _figures(files, kind)
    envelopes = [file.envelope for file in files]
    _doubt_other_antenna(records, own, kind, gain_dbi)
    return envelopes + _doubt_early_end(records, own, kind, gain_dbi, envelopes)
