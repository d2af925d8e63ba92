"""BSS-BAND: Radio Regulations, Appendix 30, the channels inside the band of their Region.

The band is 11.7–12.5 GHz in Region 1, 12.2–12.7 GHz in Region 2 and 11.7–12.2 GHz in Region 3. For every channel:

    distance from its centre to the nearer edge of the band − half the width of its emission ≥ 0
"""

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL
from compliance.physics.arrays import Floats
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamNeeds, BeamStudy


def room_by_channel_mhz(study: BeamStudy, rule: Rule) -> Floats:
    low_mhz, high_mhz = rule.band(f"region_{study.region}_band_mhz")
    to_nearer_edge_mhz = np.minimum(study.centres_mhz - low_mhz, high_mhz - study.centres_mhz)
    return np.asarray(to_nearer_edge_mhz - study.emission_width_mhz / 2)


def channels_outside(study: BeamStudy, rule: Rule) -> list[int]:
    room_mhz = room_by_channel_mhz(study, rule)
    return [channel for channel, room in zip(study.channels, room_mhz, strict=True) if room < -EQUAL]


def check(study: BeamStudy, rule: Rule) -> Outcome:
    if lacking := study.lacking(BeamNeeds.CHANNELS):
        return cannot_tell(lacking, 0)
    low_mhz, high_mhz = rule.band(f"region_{study.region}_band_mhz")
    room_mhz = room_by_channel_mhz(study, rule)

    worst = int(room_mhz.argmin())
    channel, distance = f"channel {study.channels[worst]}", f"{abs(room_mhz[worst]):.2f} MHz"
    if study.emission_width_mhz != study.channel_width_mhz:
        channel += f", with an emission of {study.emission_width_mhz:g} MHz,"
    band = f"{low_mhz:,.0f}–{high_mhz:,.0f} MHz (Region {study.region})"
    if room_mhz[worst] < -EQUAL:
        return Outcome(value=room_mhz.item(worst), limit=0, message=f"{channel} reaches {distance} outside {band}")
    return Outcome(value=room_mhz.item(worst), limit=0, message=f"{channel} stays {distance} inside {band}")
