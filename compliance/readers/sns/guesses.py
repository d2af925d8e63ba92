"""Tests of what the Bureau's descriptions leave open, on a beam's own figures.

The axes are taken for full half-power widths, and the orientation to run anticlockwise from the east. If so,

    the gain is 10 log(27843 / (major × minor)), and every test point is inside the half-power contour.
"""

from collections.abc import Sequence

from compliance.models.criteria import Criteria
from compliance.models.filings import BeamEllipse, TestPoint
from compliance.notation.wording import beside, listed, place, quoted
from compliance.physics.arrays import Floats, floats
from compliance.physics.beams import HALF_POWER_DB, Beam, Ellipse
from compliance.physics.patterns import Pattern, peak_gain_dbi


def gain_objection(ellipse: BeamEllipse, gain_dbi: float, criteria: Criteria) -> str | None:
    """Why the axes may not be full widths, or None if the gain agrees with them."""
    tolerance_db = criteria["BSS-GAIN"]["tolerance_db"]
    expected_dbi = peak_gain_dbi(ellipse.major_deg, ellipse.minor_deg)
    if abs(gain_dbi - expected_dbi) <= tolerance_db:
        return None
    objection = (
        f"The guess that the axes are full widths fails: {ellipse.major_deg:g}° × {ellipse.minor_deg:g}° gives "
        f"{expected_dbi:.2f} dBi, but the gain is {gain_dbi:g} dBi."
    )
    if abs(gain_dbi - peak_gain_dbi(2 * ellipse.major_deg, 2 * ellipse.minor_deg)) <= tolerance_db:
        objection += " It would agree if they were half widths."
    return f"{objection} Compare both with the notice."


def _gain_db(ellipse: Ellipse, satellite_deg: float, points: Sequence[TestPoint]) -> Floats:
    # Every pattern is the same down to half power.
    pattern = Pattern(name="R13TSS", peak_dbi=peak_gain_dbi(ellipse.major_deg, ellipse.minor_deg), least_width_deg=0.6)
    latitude_deg, longitude_deg = floats([(point.latitude, point.longitude) for point in points]).T
    return Beam(ellipse=ellipse, satellite_deg=satellite_deg, pattern=pattern).gain_db(latitude_deg, longitude_deg)


def _other_readings(ellipse: Ellipse) -> dict[str, Ellipse]:
    angle_deg = ellipse.orientation_deg
    return {
        "the orientation ran clockwise from the east": ellipse._replace(orientation_deg=-angle_deg),
        "the orientation ran clockwise from the north": ellipse._replace(orientation_deg=90 - angle_deg),
        "the orientation ran anticlockwise from the north": ellipse._replace(orientation_deg=90 + angle_deg),
        "the axes were half widths": ellipse._replace(major_deg=2 * ellipse.major_deg, minor_deg=2 * ellipse.minor_deg),
    }


def coverage_objection(filed: BeamEllipse, satellite_deg: float, points: Sequence[TestPoint]) -> str | None:
    """Why the ellipse may be misread, or None if it holds all the test points."""
    ellipse = Ellipse(**filed.model_dump())
    gain_db = _gain_db(ellipse, satellite_deg, points)
    outside = gain_db < HALF_POWER_DB
    if not outside.any():
        return None
    worst = points[int(gain_db.argmin())]
    objection = (
        f"The ellipse, as it is read, misses {outside.sum()} of the {len(points)} test points: the gain is "
        f"{beside(float(gain_db.min()), HALF_POWER_DB)} dB at "
        f"{quoted(worst.name) if worst.name else place(worst.latitude, worst.longitude)}."
    )
    would_hold = [
        reading
        for reading, other in _other_readings(ellipse).items()
        if (_gain_db(other, satellite_deg, points) >= HALF_POWER_DB).all()
    ]
    if would_hold:
        objection += f" It would hold them all if {listed(would_hold, 'or if')}."
    return f"{objection} Either the beam fails BSS-COVERAGE, or a guess is wrong. Compare it with the notice."
