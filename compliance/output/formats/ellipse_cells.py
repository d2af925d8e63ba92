"""A beam's ellipse as four cells of a table."""

from compliance.notation.wording import place
from compliance.physics.beams import Ellipse

ELLIPSE_HEADINGS = ["Boresight", "Major", "Minor", "Orientation"]


def filing_cells(ellipse: Ellipse) -> list[str]:
    """The figures to the digits of a filing."""
    return _cells(ellipse, digits=2, orientation_digits=0)


def exact_cells(ellipse: Ellipse) -> list[str]:
    """The figures with enough digits to show what rounding for a filing changes."""
    return _cells(ellipse, digits=3, orientation_digits=2)


def _cells(ellipse: Ellipse, *, digits: int, orientation_digits: int) -> list[str]:
    return [
        place(ellipse.latitude, ellipse.longitude, digits),
        f"{ellipse.major_deg:.{digits}f}°",
        f"{ellipse.minor_deg:.{digits}f}°",
        f"{ellipse.orientation_deg:.{orientation_digits}f}°",
    ]
