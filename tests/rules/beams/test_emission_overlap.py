"""An emission's width in BSS-NEIGHBOUR and BSS-MARGIN. Channels are 19.18 MHz apart."""

import math
from dataclasses import replace

import pytest

import compliance
from compliance.rules.beams.catalogue import outcome_of
from compliance.rules.beams.study import BeamStudy
from tests.rules.beams.networks import ours, victim

# The interference of the whole emission, which gives a fall of 1.17 dB.
WHOLE = 10**0.117 - 1


def outcome(code, channel, own_mhz, their_mhz):
    """Of our beam on a channel, toward a neighbour on channel 5."""
    assessments = compliance.check([ours(channels=[channel]), victim()], select=code).assessments
    own, theirs = (
        BeamStudy(study.network, replace(study.filed, emission_width_mhz=width_mhz), study.criteria)
        for study, width_mhz in zip((each.beams[0] for each in assessments), (own_mhz, their_mhz), strict=True)
    )
    return outcome_of(own, code, [theirs])


@pytest.mark.parametrize(
    ("channel", "own_mhz", "their_mhz", "share"),
    [
        (5, 33, 27, 27 / 33),
        (5, 18, 27, 1),
        (5, 27, 18, 18 / 27),
        (6, 33, 33, 13.82 / 33),
        (7, 72, 27, 11.14 / 72),
        (7, 27, 72, 11.14 / 27),
        (7, 33, 33, 0),
        (6, 18, 18, 0),
    ],
)
def test_the_overlap_and_its_share(channel, own_mhz, their_mhz, share):
    margin, mask = (outcome(code, channel, own_mhz, their_mhz) for code in ("BSS-MARGIN", "BSS-NEIGHBOUR"))
    if not share:
        assert (margin, mask) == (None, None)
        return
    assert margin.value == pytest.approx(10 * math.log10(1 + share * WHOLE), abs=0.01)
    assert mask.value == outcome("BSS-NEIGHBOUR", 5, None, None).value
