"""BSS-MARGIN: Rules of Procedure on Annex 1 to Appendix 30, the fall of a neighbour's equivalent protection margin.

This is an estimate over the networks in the run, and not the Bureau's MSPACE. For the neighbours of BSS-NEIGHBOUR, at
each place and channel, in free space:

    C        the neighbour's own co-polar flux
    s, s×    an interfering beam's co- and cross-polar flux
    g, g×    the relative gains of the 60 cm dish of BO.1213, with each satellite 0.1° nearer to the other
    I        (√(s g) + √(s× g×))² for the same circular hand, and (√(s g×) + √(s× g))² for opposite hands;
             for a linear or an unknown polarization, the greater
    i        Σ I/C × 10^(21/10) × overlap / the interfering emission's width, over the network's beams and channels
    x        10^(−reference margin/10), and 1 where none is given

    10 log((x + i) / max(1, x)) ≤ 0.45 dB

A beam's finding is that of the greatest fall on any channel that it overlaps, whichever beams cause it.
Of beams that are alternatives, only one counts on a channel. The sum is in interference_sum.py and network_signals.py,
and the fall in margin_falls.py.
"""

import math
from typing import Any, NamedTuple

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL, finite
from compliance.notation.wording import beside, listed, plural, rounded_up
from compliance.physics.arrays import decibels
from compliance.physics.interference import Hands, hands_of
from compliance.rules.beams import bss_neighbour, neighbours
from compliance.rules.beams.agreements import Agreement, blank_row, worst_first
from compliance.rules.beams.fluxes import interfering_fluxes
from compliance.rules.beams.margin_falls import Fall, falls_of
from compliance.rules.beams.neighbour_places import is_beside_test_points, label
from compliance.rules.beams.neighbours import Lacking, name_of
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamStudy


def check(study: BeamStudy, rule: Rule, others: list[BeamStudy]) -> Outcome | None:
    near = neighbours.neighbours_of(study, others)
    falls, lacking = falls_of(study, near, others)
    if falls:
        return _outcome(study, near, falls, lacking)
    if lacking:
        return cannot_tell(neighbours.each_once(lacking), rule["limit_db"])
    return None


def rows_of(study: BeamStudy, near: list[BeamStudy], falls: list[Fall], lacking: Lacking) -> list[Agreement]:
    """The neighbours that are not clear of both the mask and the limit on the fall."""
    rows = bss_neighbour.rows_of(study, *bss_neighbour.exposures_of(study, near))
    rows = {other: row._replace(margin="met") for other, row in rows.items()}
    for other in lacking:
        rows[other] = rows.get(other, blank_row(study, other))._replace(margin="unknown")
    for fall in falls:
        other = fall.neighbour
        channel, _ = fall.i_by_beam(fall.interference.i_over_c.most, fall.worst_point)
        rows[other] = (rows.get(other) or blank_row(study, other))._replace(
            margin="unknown" if fall.result == "met" and other in lacking else fall.result,
            margin_point=label(other, fall.places, fall.worst_point),
            channel=channel,
            fall_db=finite(fall.most_db),
            fall_is_bound=fall.interference.is_bounded,
        )
    return worst_first(list(rows.values()))


def _where(study: BeamStudy, fall: Fall, point: int, channel: int) -> str:
    other = fall.neighbour
    words = (
        f"at {label(other, fall.places, point)} of {name_of(other)}, {neighbours.spacing_deg(study, other):g}° away, "
        f"on its channel {channel} (limit {fall.limit_db:g})"
    )
    if is_beside_test_points(other, point):
        words += "; that is a boresight of this network, and the Bureau goes by the test points"
        at_test_points_db = fall.by_point_db.most[: other.view.test_point_count]
        words += "" if (at_test_points_db > fall.limit_db + EQUAL).any() else ", which are within the limit"
    return words


def _what_may_clear_it(study: BeamStudy, fall: Fall, point: int) -> str:
    """The harshest readings that were taken for what is not given."""
    words = ""
    polarizations = (study.entry.polarization, fall.neighbour.entry.polarization)
    if hands_of(*polarizations) is Hands.UNKNOWN:
        words += "; the polarizations are taken at their worst"
    if math.isnan(fall.places.reference_margin_db.item(point)):
        words += "; no reference margin is given there, and the Bureau's may clear it"
    return words


def _message(study: BeamStudy, fall: Fall) -> str:
    point = fall.shown_point
    channel, i_by_beam = fall.i_by_beam(fall.interference.i_over_c.shown, point)
    fall_db = fall.shown_db
    if fall_db > 0:
        change = f"falls by {beside(fall_db, fall.limit_db, 2)} dB"
    else:
        change = f"stays {abs(fall_db):.2f} dB above 0 dB"
    message = f"by this tool's estimate, the protection margin {change} {_where(study, fall, point, channel)}"
    if (beam_count := int((i_by_beam > 0).sum())) > 1:
        share = i_by_beam[fall.interference.beams.index(study)] / i_by_beam.sum()
        message += f"; of {plural(beam_count, 'beam')} summed, this one gives {100 * share:.0f} % of the interference"
    if fall.result != "met":
        message += _what_may_clear_it(study, fall, point)
    return message


def _contour_wanted(fall: Fall) -> str:
    """One of the neighbour's, or else of the shaped beam that interferes most, at the level where the limit lies."""
    point, interference = fall.worst_point, fall.interference
    _, i_by_beam = fall.i_by_beam(interference.i_over_c.most, point)
    allowed_i = fall.allowed_i.item(point)
    if fall.most_db == math.inf:
        return f"a contour of {name_of(fall.neighbour)} that holds the point"

    if fall.neighbour.filed.shaped is not None and allowed_i > 0:
        gain_db = interference.carrier.gain_db
        needed_db = rounded_up(gain_db.least.item(point) + float(decibels(i_by_beam.sum() / allowed_i)))
        if needed_db < gain_db.most.item(point):
            return f"a contour of {name_of(fall.neighbour)} at {needed_db:.1f} dB"

    shaped = [n for n, beam in enumerate(interference.beams) if beam.filed.shaped is not None and i_by_beam[n] > 0]
    if shaped:
        strongest = max(shaped, key=lambda n: i_by_beam.item(n))
        left_for_it = allowed_i - (i_by_beam.sum() - i_by_beam[strongest])
        (flux,) = interfering_fluxes(interference.beams[strongest], [fall.places])
        gain_db = flux.gain_db
        if left_for_it > 0:
            needed_db = -rounded_up(float(decibels(i_by_beam[strongest] / left_for_it)) - gain_db.most.item(point))
            if needed_db > gain_db.least.item(point):
                name = interference.beams[strongest].entry.name
                return f"a contour of beam {name} near {needed_db:.1f} dB, or a lower one,"
    names = [name_of(fall.neighbour)] if fall.neighbour.filed.shaped is not None else []
    names += [f"beam {interference.beams[n].entry.name}" for n in shaped]
    return f"closer contours of {listed(names, most=4)}"


def _if_open(study: BeamStudy, fall: Fall) -> str:
    point = fall.worst_point
    channel, _ = fall.i_by_beam(fall.interference.i_over_c.most, point)
    amount = "any amount" if fall.most_db == math.inf else f"up to {beside(fall.most_db, fall.limit_db, 2)} dB"
    return (
        f"by this tool's estimate, the protection margin may fall by {amount} {_where(study, fall, point, channel)}; "
        f"{_contour_wanted(fall)} would settle it there{_what_may_clear_it(study, fall, point)}"
    )


class _Remedy(NamedTuple):
    words: str | None = None
    reduction_db: float | None = None  # of this beam's e.i.r.p., where that meets the rule
    lowers_every_beam: bool = False


def _remedy(harmed: list[Fall], affected: list[str], lacking: Lacking) -> _Remedy:
    agreement = f"seek the agreement of {listed(affected)}"
    in_part = {fall.neighbour: lacking[fall.neighbour] for fall in harmed if fall.neighbour in lacking}
    if in_part:
        inputs = listed(neighbours.each_once(in_part), most=4)
        return _Remedy(f"{agreement}; no reduction can be worked out without {inputs}")
    if unbounded := [name_of(fall.neighbour) for fall in harmed if fall.most_db == math.inf]:
        whose = listed(unbounded, most=4)
        return _Remedy(f"{agreement}; no reduction is sure to be enough outside the lowest contour of {whose}")
    reductions = [fall.reductions_db() for fall in harmed]
    own_db = max(each.of_this_beam_db for each in reductions)
    every_db = max(each.of_every_beam_db for each in reductions)
    if every_db == math.inf:
        return _Remedy(agreement)
    of_every_beam = f"{rounded_up(every_db):.1f} dB"
    if own_db == math.inf:
        words = (
            f"{agreement}, or lower the e.i.r.p. of every beam of the network by {of_every_beam}, "
            "since the others exceed the limit without this one"
        )
        return _Remedy(words, lowers_every_beam=True)
    words = f"{agreement}, or lower the e.i.r.p. by {rounded_up(own_db):.1f} dB"
    if any(fall.has_alternative_widths for fall in harmed):
        words += " and that of its alternatives as much"
    if rounded_up(every_db) < rounded_up(own_db):
        words += f" (or that of every beam of the network by {of_every_beam})"
    return _Remedy(words, reduction_db=own_db)


def _outcome(study: BeamStudy, near: list[BeamStudy], falls: list[Fall], lacking: Lacking) -> Outcome:
    harmed = [fall for fall in falls if fall.result != "met"]
    affected = sorted({fall.neighbour.network.administration for fall in harmed})
    rows = rows_of(study, near, falls, lacking)
    details: dict[str, Any] = {"affected": affected, "neighbours": [row._asdict() for row in rows]}
    remedy = _remedy(harmed, affected, lacking) if harmed else _Remedy()
    if remedy.reduction_db is not None:
        details["eirp_reduction_db"] = remedy.reduction_db

    # A fall that is surely over the limit goes before one that only may be.
    shown = max(falls, key=lambda fall: (fall.result == "exceeded", fall.shown_db))
    worst = max(falls, key=lambda fall: fall.most_db)
    is_bounded = any(fall.interference.is_bounded for fall in falls)
    return Outcome(
        value=shown.shown_db,
        limit=shown.limit_db,
        message=_message(study, shown),
        remedy=remedy.words,
        remedy_lowers_every_beam=remedy.lowers_every_beam,
        details=details,
        doubt=neighbours.doubt_from(lacking),
        bounds=(max(fall.least_db for fall in falls), worst.most_db) if is_bounded else None,
        if_open=_if_open(study, worst) if worst.result == "open" else None,
    )
