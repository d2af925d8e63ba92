"""BSS-CONTOURS: planning advice, that a shaped beam's diagram is fit to be filed.

It has the contours of Appendix 4, item B.3.b.1, at −2, −4, −6, −10 and −20 dB, wherever they meet the Earth.
None of them cross, open ones end at the horizon, and the file's orbital position is the filing's.
"""

import math
from typing import NamedTuple

from shapely import affinity

from compliance.models.criteria import Rule
from compliance.models.networks import Drawing
from compliance.models.terms import Harm
from compliance.notation.wording import east_west, listed
from compliance.physics.arrays import wrap_deg
from compliance.physics.shaped.beam import ShapedBeam
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy

# Absolute levels and their peak are rounded apart, so a level this near to one that is asked for is that one.
_SAME_LEVEL_DB = 0.051
_SAME_POSITION_DEG = 0.0051
_MOST_FAULTS_NAMED = 6


class _Fault(NamedTuple):
    key: str  # what a waiver calls it, which does not depend on the lines of the file
    words: str


def _meets_the_earth(beam: ShapedBeam, level_db: float) -> bool:
    """A level under the lowest that is drawn may miss the Earth, as those of a global beam do.

    A lobe falls with the square of the angle, so its contours grow with the square root of their depth.
    A dip in it need not go any deeper.
    """
    lowest = beam.contours[-1]
    if level_db > lowest.level_db or lowest.level_db == 0 or lowest.area.is_empty:
        return True
    longitude, latitude = beam.boresight
    growth = math.sqrt(level_db / lowest.level_db)
    grown = affinity.scale(lowest.area.convex_hull, growth, growth, origin=tuple(beam.in_view(latitude, longitude)[0]))
    return not grown.covers(beam.disc.area)


def _missing_levels_db(beam: ShapedBeam, drawing: Drawing, asked_db: list[float]) -> list[float]:
    whole_earth_db = [each.level_db for each in beam.contours if each.lines.is_empty and not each.area.is_empty]
    missing_db = []
    for level_db in asked_db:
        is_drawn = any(abs(level_db - drawn_db) <= _SAME_LEVEL_DB for drawn_db in drawing.levels_db)
        is_off_the_earth = any(level_db <= held_db for held_db in whole_earth_db)
        if not is_drawn and not is_off_the_earth and _meets_the_earth(beam, level_db):
            missing_db.append(level_db)
    return missing_db


def _faults(study: BeamStudy, rule: Rule) -> list[_Fault]:
    beam, drawing = study.filed.shaped, study.filed.drawing
    assert beam is not None and drawing is not None
    faults = []
    filed = east_west(study.satellite_deg)
    if drawing.satellite_deg is None:
        faults.append(_Fault("no position", f"the file gives no orbital position (long_nom), so {filed} is taken"))
    elif abs(wrap_deg(drawing.satellite_deg - study.satellite_deg)) > _SAME_POSITION_DEG:
        drawn = east_west(float(wrap_deg(drawing.satellite_deg)))
        faults.append(_Fault(f"the position {drawn}", f"it is drawn for {drawn}, and the filing is for {filed}"))
    for level_db in _missing_levels_db(beam, drawing, rule.figures["levels_db"]):
        faults.append(_Fault(f"no contour at {level_db:g} dB", f"there is no contour at {level_db:g} dB"))
    for flaw in drawing.flaws:
        kind = flaw.kind.name.lower().replace("_", " ")
        faults.append(_Fault(f"the {flaw.level_db:g} dB contour: {kind}", flaw.words))
    return faults


def check(study: BeamStudy, rule: Rule) -> Outcome | None:
    drawing = study.filed.drawing
    if drawing is None:
        return None
    faults = [fault.words for fault in _faults(study, rule)]
    if not faults:
        message = f"{drawing.file} has the contours that are asked for where they meet the Earth, and none has a flaw"
        return Outcome(value=0, limit=0, message=message)
    named = "; ".join(faults[:_MOST_FAULTS_NAMED])
    if len(faults) > _MOST_FAULTS_NAMED:
        named += f"; and {len(faults) - _MOST_FAULTS_NAMED} more, which the JSON results list"
    levels = listed([f"{level_db:g}" for level_db in rule.figures["levels_db"]])
    return Outcome(
        value=len(faults),
        limit=0,
        message=f"in {drawing.file}, {named}",
        remedy=f"export the diagram again for {east_west(study.satellite_deg)}, with whole contours at {levels} dB",
        details={"faults": faults},
    )


def harms(study: BeamStudy, rule: Rule) -> list[Harm]:
    return [Harm(to=key) for key in dict.fromkeys(fault.key for fault in _faults(study, rule))]
