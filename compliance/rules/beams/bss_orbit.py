"""BSS-ORBIT: Radio Regulations, Appendix 30, Annex 7, the orbital positions that are permitted.

Region 1, with an emission in 11.7–12.2 GHz:  no further east than 146°E
Region 2:                                     no further west than 175.2°W
"""

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL
from compliance.notation.wording import east_west
from compliance.physics.arrays import Bools, Floats, Values, floats, wrap_deg
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamStudy

# Longitudes count east or west from about the middle of a Region, so that 170°W is east of 146°E.
_REGION_MIDDLE_DEG = {1: 50.0, 2: -90.0}


def check(study: BeamStudy, rule: Rule) -> Outcome | None:
    if study.region == 1:
        return _region_1(study, rule)
    if study.region == 2:
        return _region_2(study, rule)
    return None


def restricted_channels(study: BeamStudy, rule: Rule) -> list[int]:
    """Those of the beam's channels for which its position is limited."""
    if study.region != 1:
        return study.channels
    low_mhz, high_mhz = rule.band("region_1_band_mhz")
    centre_outside_by_mhz = np.maximum(low_mhz - study.centres_mhz, study.centres_mhz - high_mhz)
    in_band = centre_outside_by_mhz < study.emission_width_mhz / 2 - EQUAL
    return [channel for channel, inside in zip(study.channels, in_band, strict=True) if inside]


def _east_deg(region: int, longitude_deg: Values) -> Floats:
    middle_deg = _REGION_MIDDLE_DEG[region]
    return floats(middle_deg + wrap_deg(longitude_deg - middle_deg))


def is_permitted(study: BeamStudy, rule: Rule, positions_deg: Floats) -> Bools:
    """For each of some positions. A beam that gives no channels may have any."""
    if study.region == 2:
        return -_east_deg(2, positions_deg) <= rule["region_2_west_deg"] + EQUAL
    if study.region == 1 and (restricted_channels(study, rule) or not study.channels):
        return _east_deg(1, positions_deg) <= rule["region_1_east_deg"] + EQUAL
    return np.full(len(positions_deg), True)


def barred_channels(study: BeamStudy, rule: Rule) -> list[int]:
    """Those that the satellite may not use where it is. In Region 2, the channel makes no difference."""
    if study.region != 1 or is_permitted(study, rule, floats([study.satellite_deg])).all():
        return []
    return restricted_channels(study, rule)


def _region_1(study: BeamStudy, rule: Rule) -> Outcome | None:
    limit_deg, east_deg = rule["region_1_east_deg"], float(_east_deg(1, study.satellite_deg))
    low_mhz, high_mhz = rule.band("region_1_band_mhz")
    if study.channels:
        if not restricted_channels(study, rule):
            return None
    elif east_deg > limit_deg + EQUAL:
        # The position is permitted for some channels, and not for others.
        return cannot_tell(["channels"], limit_deg)
    return Outcome(
        value=east_deg,
        limit=limit_deg,
        message=(
            f"the satellite is at {east_west(study.satellite_deg)} "
            f"(no further east than {limit_deg:g}°E in {low_mhz:,.0f}–{high_mhz:,.0f} MHz)"
        ),
    )


def _region_2(study: BeamStudy, rule: Rule) -> Outcome:
    limit_deg = rule["region_2_west_deg"]
    return Outcome(
        value=-float(_east_deg(2, study.satellite_deg)),
        limit=limit_deg,
        message=f"the satellite is at {east_west(study.satellite_deg)} (no further west than {limit_deg:g}°W)",
    )
