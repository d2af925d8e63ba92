"""The beams over a ground ellipse as text and JSON."""

from collections.abc import Iterator

from compliance.calculators.from_ellipse import EllipseBeams
from compliance.calculators.items import as_record
from compliance.output.formats import items
from compliance.output.formats.ellipse_cells import ELLIPSE_HEADINGS, exact_cells, filing_cells
from compliance.output.formats.json_text import object_lines
from compliance.output.formats.tables import table_lines


def as_text(beams: EllipseBeams) -> Iterator[str]:
    yield from items.as_text(beams.projection_items)
    yield "\n"
    rows = [
        ["", *ELLIPSE_HEADINGS],
        ["Kang's tangent plane", *exact_cells(beams.tangent_plane)],
        ["Exact fit", *exact_cells(beams.exact)],
        ["To file, with tolerances", *filing_cells(beams.filing)],
    ]
    yield from table_lines(rows, left=2)


def as_json(beams: EllipseBeams) -> Iterator[str]:
    record = {
        "schema": 1,
        "earth": beams.earth.name,
        **as_record(beams.projection_items),
        "tangent_plane": beams.tangent_plane._asdict(),
        "exact": beams.exact._asdict(),
        "filing": beams.filing._asdict(),
    }
    return object_lines(record)
