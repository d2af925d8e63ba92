"""A beam's ellipse, gain and pattern, from its row of s_beam."""

from typing import NamedTuple

from pydantic import ValidationError

from compliance.models.criteria import Criteria
from compliance.models.filings import BeamEllipse, BeamEntry
from compliance.models.imports import Omission, Remark, doubt, note
from compliance.notation.wording import east_west, listed, quoted
from compliance.physics.earth import WGS84
from compliance.physics.patterns import most_cross_polar_db
from compliance.readers.sns.guesses import gain_objection
from compliance.readers.sns.joins import Beam
from compliance.readers.sns.regions import Place
from compliance.readers.sns.tables import BeamRow

_PATTERNS = {"R13TSS": "R13TSS", "R123FR": "R123FR", "R2TSS": "R2TSS", "R123SS": "R2TSS"}
_COMPOSITE_PREFIX = "CB_"
_ELLIPSE_COLUMNS = ("bore_lat", "bore_long", "maj_axis", "min_axis", "orient")
_NOT_STEERABLE = ("", "N")
_DIGITS = 6  # which drop the noise of a difference, and nothing that was filed


class Antenna(NamedTuple):
    ellipse: BeamEllipse | None
    gain_dbi: float | None
    pattern: str | None
    remarks: list[Remark]
    faults: list[str]
    left_out: list[Omission]


def fits_a_filing(**keys: object) -> bool:
    """Whether some keys of a beam are in the ranges that a check accepts."""
    try:
        BeamEntry.model_validate({"name": "stand-in", **keys})
    except ValidationError:
        return False
    return True


def is_seen(place: Place, satellite_deg: float) -> bool:
    return bool(WGS84.look(*place, WGS84.satellite(satellite_deg)).elevation_deg > 0)


def boresight_of(row: BeamRow) -> Place | None:
    if row.bore_lat is None or row.bore_long is None or abs(row.bore_lat) > 90 or abs(row.bore_long) > 360:
        return None
    # With no axes, two zeros are more likely a form that was left blank than the Gulf of Guinea.
    if not any((row.bore_lat, row.bore_long, row.maj_axis, row.min_axis)):
        return None
    return row.bore_lat, row.bore_long


def _figures(row: BeamRow) -> str:
    values = {column: getattr(row, column) for column in _ELLIPSE_COLUMNS}
    return listed([f"{column} {'blank' if value is None else f'{value:g}'}" for column, value in values.items()])


def _ellipse(beam: Beam, satellite_deg: float) -> BeamEllipse | str:
    """The ellipse, or why there is none."""
    row = beam.row
    if not beam.is_described:
        return "the table s_beam has no row for it"
    if beam.pattern.startswith(_COMPOSITE_PREFIX):
        return f"its pattern {quoted(beam.pattern)} is that of a composite beam, which no one ellipse describes"
    if not row.maj_axis and not row.min_axis:
        return "the database gives no axes, so it is shaped"
    orientation_deg = 0 if row.orient is None and row.maj_axis == row.min_axis else row.orient
    figures = (row.bore_lat, row.bore_long, row.maj_axis, row.min_axis, orientation_deg)
    try:
        ellipse = BeamEllipse.model_validate(dict(zip(BeamEllipse.model_fields, figures, strict=True)))
    except ValidationError:
        return f"its figures make no ellipse ({_figures(row)})"
    if not is_seen((ellipse.latitude, ellipse.longitude), satellite_deg):
        return f"the satellite at {east_west(satellite_deg)} cannot see its boresight ({_figures(row)})"
    return ellipse


def _pattern(beam: Beam) -> tuple[str | None, list[Remark]]:
    if beam.pattern == "R123SS":
        return "R2TSS", [note("The pattern R123SS is taken to be R2TSS, which is a guess.")]
    if beam.pattern in _PATTERNS:
        return _PATTERNS[beam.pattern], []
    if not beam.row.pattern_id:
        return None, [note("The database gives no pattern, so a check takes the Region's usual one.")]
    which = quoted(beam.pattern) if beam.pattern else f"number {beam.row.pattern_id:.0f}, which ant_type does not name,"
    return None, [doubt(f"Its pattern {which} is none of R13TSS, R2TSS and R123FR. Give the nearest as pattern.")]


def _pointing_doubts(row: BeamRow, criteria: Criteria) -> list[Remark]:
    remarks = []
    for what, filed_deg, key in (
        ("pointing", row.pnt_acc, "pointing_error_deg"),
        ("rotational", row.rot_acc, "rotation_error_deg"),
    ):
        allowed_deg = criteria["BSS-COVERAGE"][key]
        if filed_deg is not None and abs(filed_deg) > allowed_deg:
            remarks.append(
                doubt(
                    f"Its {what} accuracy is {filed_deg:g}°, but BSS-COVERAGE allows for {allowed_deg:g}°. "
                    f"Override its {key} in the project file."
                )
            )
    if row.f_steer not in _NOT_STEERABLE:
        remarks.append(doubt("It is steerable, and this is only one way to point it. Add a beam for each other way."))
    return remarks


def _cross_polar_omissions(row: BeamRow) -> list[Omission]:
    why = (
        "a filing has no key for it, so BSS-MARGIN takes the reference pattern, or a shaped beam's cross-polar diagram"
    )
    omissions = []
    if row.gain_x is not None:
        omissions.append(Omission(f"the cross-polar gain of {row.gain_x:g} dBi (gain_x)", why))
    if row.pattern_id_x:
        omissions.append(Omission(f"the cross-polar pattern number {row.pattern_id_x:.0f} (pattern_id_x)", why))
    return omissions


def _cross_polar_doubts(row: BeamRow, gain_dbi: float | None, assumed_db: float) -> list[Remark]:
    """``assumed_db`` is the most that BSS-MARGIN takes, relative to the peak. It never takes less than 0 dBi."""
    if row.gain_x is None or row.gain_x <= 0:
        return []
    if gain_dbi is None:
        how_far = "cannot be compared with its gain, which is not known"
    elif (filed_db := round(row.gain_x - gain_dbi, _DIGITS)) > assumed_db:
        how_far = f"is only {-filed_db:zg} dB under its gain, and BSS-MARGIN assumes {-assumed_db:g} dB"
    else:
        return []
    return [
        doubt(
            f"Its cross-polar gain of {row.gain_x:g} dBi (gain_x) {how_far}. Give contours that have a cross-polar "
            "diagram, or for a shaped beam override assumed_cross_polar_db of BSS-MARGIN in the project file."
        )
    ]


def antenna_of(beam: Beam, satellite_deg: float, criteria: Criteria) -> Antenna:
    remarks = _pointing_doubts(beam.row, criteria)
    gain_dbi = beam.row.gain
    if not fits_a_filing(gain_dbi=gain_dbi):
        remarks.append(doubt(f"Its gain of {gain_dbi:g} dBi cannot be right, and is left out. Give gain_dbi."))
        gain_dbi = None
    left_out = _cross_polar_omissions(beam.row)

    ellipse = _ellipse(beam, satellite_deg)
    if isinstance(ellipse, str):
        remarks += _cross_polar_doubts(beam.row, gain_dbi, criteria["BSS-MARGIN"]["assumed_cross_polar_db"])
        fault = f"It has no ellipse: {ellipse}. Export its gain contours from GIMS to the GXT file that contours names."
        if beam.row.maj_axis or beam.row.min_axis:
            fault += " If it is elliptical after all, give ellipse in place of contours."
        return Antenna(
            ellipse=None, gain_dbi=gain_dbi, pattern=None, remarks=remarks, faults=[fault], left_out=left_out
        )

    pattern, about_pattern = _pattern(beam)
    remarks += about_pattern
    remarks += _cross_polar_doubts(beam.row, gain_dbi, most_cross_polar_db(pattern or "R13TSS"))
    if gain_dbi is None:
        remarks.append(note("With no gain, the meaning of the axes could not be tested."))
    elif objection := gain_objection(ellipse, gain_dbi, criteria):
        remarks.append(doubt(objection))
    return Antenna(ellipse=ellipse, gain_dbi=gain_dbi, pattern=pattern, remarks=remarks, faults=[], left_out=left_out)
