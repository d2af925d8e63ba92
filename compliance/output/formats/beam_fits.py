"""Fitted beams as text and JSON."""

from collections.abc import Iterator
from typing import Any

from compliance.calculators.beams import FittedBeam
from compliance.notation.wording import listed, safe_line
from compliance.output.formats.ellipse_cells import ELLIPSE_HEADINGS, exact_cells, filing_cells
from compliance.output.formats.json_text import object_lines
from compliance.output.formats.tables import table_lines


def as_text(beams: list[FittedBeam]) -> Iterator[str]:
    for beam in beams:
        yield from _beam_lines(beam)
        yield "\n"


def _beam_lines(beam: FittedBeam) -> Iterator[str]:
    tolerances = beam.tolerances
    yield safe_line(
        f"{beam.name}: pointing error {tolerances.pointing_deg:g}°, rotation ±{tolerances.rotation_deg:g}°, "
        f"least width {tolerances.least_width_deg:g}°"
    )
    rows = [
        ["", *ELLIPSE_HEADINGS],
        ["Smallest", *exact_cells(beam.exact)],
        ["To file", *filing_cells(beam.rounded)],
    ]
    yield from table_lines(rows, left=2)
    yield f"Peak gain: {beam.gain_dbi:.2f} dBi\n"
    if beam.binding_points:
        yield safe_line(f"Bound by: {listed([point.name for point in beam.binding_points])}")
    else:
        yield "Bound by: the least width alone\n"
    if beam.unseen:
        yield safe_line(f"Not covered, out of the satellite's sight: {listed(beam.unseen)}")
    if not beam.converged:
        yield "The search did not settle: this beam covers, but a smaller one may exist.\n"
    # This line can be pasted into the filing.
    figures = ", ".join(f"{key} = {value:g}" for key, value in beam.rounded._asdict().items())
    yield f"ellipse = {{ {figures} }}\n"


def as_json(beams: list[FittedBeam]) -> Iterator[str]:
    return object_lines({"schema": 1, "beams": [_beam_record(beam) for beam in beams]})


def _beam_record(beam: FittedBeam) -> dict[str, Any]:
    return {
        "name": beam.name,
        **beam.exact._asdict(),
        "rounded": beam.rounded._asdict(),
        "gain_dbi": beam.gain_dbi,
        "binding_points": [
            {"name": point.name, "latitude": point.latitude_deg, "longitude": point.longitude_deg}
            for point in beam.binding_points
        ],
        "unseen": beam.unseen,
        "converged": beam.converged,
        "tolerances": beam.tolerances._asdict(),
    }
