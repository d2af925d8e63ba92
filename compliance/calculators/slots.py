"""Orbital positions compared, by the smallest beam that serves an area from each."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from compliance.calculators.beams import nothing_to_fit
from compliance.models.findings import EQUAL
from compliance.models.progress import Progress
from compliance.notation.wording import listed
from compliance.physics.arrays import wrap_deg
from compliance.physics.beams import Ellipse
from compliance.physics.patterns import peak_gain_dbi
from compliance.problems import InputError
from compliance.rules.beams import bss_cn, bss_eclipse
from compliance.rules.beams.study import BeamStudy

# The whole orbit in steps of half a degree, with both ends.
_MOST_SLOTS = 721


@dataclass(frozen=True, kw_only=True)
class Slot:
    """How an area is served from one orbital position, at the filed e.i.r.p."""

    longitude_deg: float
    beam: Ellipse | None  # None if the satellite cannot see all of the area
    lowest_elevation_deg: float
    earliest_eclipse: str  # by the local clock
    eclipse_margin_min: float
    worst_cn_db: float | None
    why_no_cn: str | None

    @property
    def gain_dbi(self) -> float | None:
        if self.beam is None:
            return None
        return peak_gain_dbi(self.beam.major_deg, self.beam.minor_deg)


class SlotComparison(NamedTuple):
    beam_name: str
    slots: list[Slot]


class _WorstCN(NamedTuple):
    value_db: float | None = None
    why_unknown: str | None = None


def slot_positions(*, west_deg: float, east_deg: float, step_deg: float) -> list[float]:
    """Longitudes from the western end eastward, across 180° if need be."""
    span_deg = (east_deg - west_deg) % 360
    if span_deg == 0 and east_deg != west_deg:
        # As from 180°W to 180°E, which is the whole orbit.
        span_deg = 360
    count = int(span_deg / step_deg + EQUAL) + 1
    if count > _MOST_SLOTS:
        raise InputError(f"that makes {count:,} positions; the most is {_MOST_SLOTS}, so take a larger --step")
    longitudes_deg = wrap_deg(west_deg + step_deg * np.arange(count))
    # Rounding drops the noise of binary fractions, and adding zero turns −0.0 into 0.0.
    positions_deg: list[float] = (np.round(longitudes_deg, 9) + 0.0).tolist()
    return positions_deg


def compare_slots(study: BeamStudy, positions_deg: list[float], progress: Progress) -> SlotComparison:
    if study.view.is_empty:
        raise nothing_to_fit(study)
    slots = []
    for done, satellite_deg in enumerate(positions_deg):
        progress(study.entry.name, done / len(positions_deg))
        slots.append(_slot(study, satellite_deg))
    return SlotComparison(beam_name=study.entry.name, slots=slots)


def _moved_to(study: BeamStudy, satellite_deg: float) -> BeamStudy:
    """The study from another position. The filed ellipse, contours and gain are dropped, so that a beam is fitted."""
    network = replace(study.network, orbital_longitude_deg=satellite_deg)
    entry = study.entry.model_copy(update={"ellipse": None, "contours": None, "gain_dbi": None})
    return BeamStudy(network, replace(study.filed, entry=entry, shaped=None), study.criteria)


def _slot(study: BeamStudy, satellite_deg: float) -> Slot:
    moved = _moved_to(study, satellite_deg)
    if moved.view.unseen or moved.fit is None:
        # A beam for part of the area would look small and good, so none is given.
        beam = None
        worst_cn = _WorstCN(why_unknown=f"cannot see {listed(moved.view.unseen, most=3)}")
    else:
        beam = moved.fit.rounded
        worst_cn = _worst_cn(moved)
    eclipse = bss_eclipse.check(moved, moved.criteria["BSS-ECLIPSE"])
    assert eclipse.value is not None  # the rule needs no input that could be missing
    return Slot(
        longitude_deg=satellite_deg,
        beam=beam,
        lowest_elevation_deg=float(moved.view.look.elevation_deg.min()),
        earliest_eclipse=eclipse.details["earliest_start"],
        eclipse_margin_min=eclipse.value,
        worst_cn_db=worst_cn.value_db,
        why_no_cn=worst_cn.why_unknown,
    )


def _worst_cn(study: BeamStudy) -> _WorstCN:
    outcome = bss_cn.check(study, study.criteria["BSS-CN"])
    if outcome.doubt:
        return _WorstCN(why_unknown=f"C/N not evaluated: {outcome.doubt}")
    if outcome.value is None:
        return _WorstCN(why_unknown=f"C/N {outcome.message}")
    return _WorstCN(value_db=outcome.value)
