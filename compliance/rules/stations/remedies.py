"""What would make a station meet the rule that it breaks: less power, or another azimuth."""

from typing import Any, NamedTuple

import numpy as np

from compliance.models.findings import EQUAL
from compliance.physics import keep_out
from compliance.physics.arrays import Ints
from compliance.rules.stations.measured import Clearance, Measured
from compliance.rules.stations.study import StationStudy

# The searches for a separation end at 180° when no angle is enough.
_NO_ANGLE_IS_ENOUGH_DEG = 179.9


class Remedy(NamedTuple):
    text: str
    details: dict[str, Any]


def _less_power(excess_db: float) -> Remedy:
    reduction_db = float(np.ceil(excess_db * 10 - EQUAL)) / 10
    return Remedy(f"lower the power by {reduction_db:.1f} dB", {"power_reduction_db": reduction_db})


def _other_azimuths(study: StationStudy, rows: Ints, clearance: Clearance) -> dict[int, Remedy]:
    """By index, how the remedy goes on for each antenna that can be turned. The ranges are not true of a sector."""
    has_one_axis = ~study.geometry.non_directional[rows] & ~study.geometry.sector[rows]
    can_turn = has_one_axis & ~np.isnan(clearance.needed_deg)
    if not can_turn.any():
        return {}
    pointing = study.stations.pointing.take(rows[can_turn])
    if clearance.by_position_deg is None:
        ranges = keep_out.around_arc(pointing, clearance.needed_deg[can_turn])
    else:
        ranges = keep_out.around_positions(pointing, study.geometry.positions_deg, clearance.by_position_deg[can_turn])

    advice = {}
    for n, complies, first_deg, last_deg in zip(
        np.flatnonzero(can_turn).tolist(),
        ranges.some_azimuth_complies.tolist(),
        ranges.first_deg.tolist(),
        ranges.last_deg.tolist(),
        strict=True,
    ):
        if complies:
            text = f", or keep the azimuth outside {first_deg:.1f}°–{last_deg:.1f}°"
            advice[n] = Remedy(text, {"keep_out_azimuth_deg": [first_deg, last_deg]})
        else:
            advice[n] = Remedy("; no azimuth complies at this power", {})
    return advice


def remedies(study: StationStudy, rows: Ints, measured: Measured) -> list[Remedy]:
    """For stations that all break the rule which was measured."""
    less_power = [_less_power(excess_db) for excess_db in measured.excess_db.tolist()]
    if measured.clearance is None:
        return less_power

    clearance = measured.clearance()
    has_angle = ~np.isnan(clearance.needed_deg) & (clearance.needed_deg < _NO_ANGLE_IS_ENOUGH_DEG)
    other_azimuths = _other_azimuths(study, rows, clearance)
    both = []
    for n, (text, details) in enumerate(less_power):
        if has_angle[n]:
            details["needed_separation_deg"] = clearance.needed_deg.item(n)
        if n in other_azimuths:
            text += other_azimuths[n].text
            details |= other_azimuths[n].details
        both.append(Remedy(text, details))
    return both
