"""From a station rule's figures to its verdicts, messages and remedies."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL, NOT_EVALUATED, PASS, Explanation, Verdicts, judged, settled
from compliance.physics.arrays import Bools, Floats, Ints
from compliance.rules.stations.study import StationStudy


@dataclass(frozen=True)
class Measured:
    """A rule's figures for the stations that it may apply to. The callables take indices into the arrays."""

    rows: Ints
    value: Floats  # where an input is missing, the worst that it can be
    limit: Floats
    least_margin: Floats
    most_margin: Floats
    excess_db: Floats  # the power reduction that is sure to comply
    describe: Callable[[Ints], list[str]]
    needs: str  # of: eirp, density, power, antenna, aim
    shared: bool = False
    needed_deg: Callable[[Ints], Floats] | None = None  # the separation that complies; NaN if unknown
    keep_out: Callable[[Ints, Floats], Floats] | None = None  # ranges of azimuth, from that separation
    details: Callable[[int], dict[str, Any]] | None = None
    margin: Floats | None = None  # to show, if not the least


def _remedies(study: StationStudy, measured: Measured, picked: Ints) -> list[tuple[str, dict[str, Any]]]:
    reductions_db = np.ceil(measured.excess_db[picked] * 10 - EQUAL) / 10
    ranges = np.full((len(picked), 2), np.inf)
    rows = measured.rows[picked]
    needed_deg = measured.needed_deg(picked) if measured.needed_deg and len(picked) else np.full(len(picked), np.nan)
    steerable = study.aimed[rows] & ~study.stations.non_directional[rows] & np.isfinite(needed_deg)
    if measured.keep_out and steerable.any():
        ranges[steerable] = measured.keep_out(picked[steerable], needed_deg[steerable])
    remedies = []
    for reduction_db, needed, (first, last) in zip(
        reductions_db.tolist(), needed_deg.tolist(), ranges.tolist(), strict=True
    ):
        text = f"lower the power by {reduction_db:.1f} dB"
        details: dict[str, Any] = {"power_reduction_db": reduction_db}
        if needed < 179.9:
            details["needed_separation_deg"] = needed
        if first < np.inf:
            text += f", or keep the azimuth outside {first:.1f}°–{last:.1f}°"
            details["keep_out_azimuth_deg"] = [first, last]
        elif first != np.inf:
            text += "; no azimuth complies at this power"
        remedies.append((text, details))
    return remedies


def verdicts_of(study: StationStudy, rule: Rule, measured: Measured, surely_applies: Bools) -> Verdicts:
    """A station that may lie outside the rule's band can pass, but cannot fail."""
    status = judged(rule, measured.least_margin, np.where(surely_applies[measured.rows], measured.most_margin, np.nan))
    # Waivers change `status` later; the words go by what was found.
    found, unknown = status.copy(), status == NOT_EVALUATED
    describe, rows = measured.describe, measured.rows

    def explain(picked: Ints) -> list[Explanation]:
        decided = picked[found[picked] != NOT_EVALUATED]
        broken = decided[found[decided] != PASS]
        messages = dict(zip(decided.tolist(), describe(decided), strict=True))
        remedies = dict(zip(broken.tolist(), _remedies(study, measured, broken), strict=True))
        asides = study.asides(rows[picked], "aim" in measured.needs, measured.shared)
        explanations = []
        for index, aside in zip(picked.tolist(), asides, strict=True):
            if index not in messages:
                missing = study.missing(rows[index], measured.needs)
                explanations.append(Explanation(f"cannot be evaluated without {missing}{aside}", f"give {missing}"))
                continue
            remedy, details = remedies.get(index, (None, {}))
            details = details | measured.details(index) if measured.details else details
            explanations.append(Explanation(messages[index] + aside, remedy, details))
        return explanations

    margin = settled(measured.least_margin if measured.margin is None else measured.margin)
    value, margin = (np.where(unknown, np.nan, figure) for figure in (measured.value, margin))
    return Verdicts(rule, rows, status, value, measured.limit, margin, explain)


def least_discrimination_db(separation_deg: Floats, discrimination_db: Floats) -> Floats:
    """What can be counted on: nothing where the pattern or the aim is unknown, all with nothing in view."""
    return np.where(np.isinf(separation_deg), np.inf, np.nan_to_num(discrimination_db))


def is_exact(separation_deg: Floats, discrimination_db: Floats) -> Bools:
    """On the axis there is no discrimination, whatever the antenna."""
    return np.asarray(np.isfinite(discrimination_db) | (separation_deg < 1e-3))
