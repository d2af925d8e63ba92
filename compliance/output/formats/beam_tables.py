"""The results of the beam commands as text."""

from collections.abc import Iterator
from typing import Any

from compliance.calculators.items import Item
from compliance.notation.wording import east_west, figure, listed, place, safe_line
from compliance.output.formats.tables import item_lines, table_lines
from compliance.physics.beams import Ellipse

_HEADS = ["Boresight", "Major", "Minor", "Orientation"]


def _cells(ellipse: Ellipse, exact: bool) -> list[str]:
    return [
        place(ellipse.latitude, ellipse.longitude, 2 + exact),
        f"{ellipse.major_deg:.{2 + exact}f}°",
        f"{ellipse.minor_deg:.{2 + exact}f}°",
        f"{ellipse.orientation_deg:.{2 * exact}f}°",
    ]


def fit_lines(records: list[dict[str, Any]]) -> Iterator[str]:
    for record in records:
        exact, rounded = Ellipse(*map(record.__getitem__, Ellipse._fields)), Ellipse(**record["rounded"])
        pointing, rotation, least = record["tolerances"].values()
        yield safe_line(
            f"{record['name']}: pointing error {pointing:g}°, rotation ±{rotation:g}°, least width {least:g}°"
        )
        yield from table_lines(
            [["", *_HEADS], ["Smallest", *_cells(exact, True)], ["To file", *_cells(rounded, False)]], 2
        )
        yield f"Peak gain: {record['gain_dbi']:.2f} dBi\n"
        yield safe_line(
            f"Bound by: {listed([point['name'] for point in record['binding_points']]) or 'the least width alone'}"
        )
        if record["unseen"]:
            yield safe_line(f"Not covered, out of the satellite's sight: {listed(record['unseen'])}")
        if not record["converged"]:
            yield "The search did not settle: this beam covers, but a smaller one may exist.\n"
        figures = ", ".join(f"{key} = {value:g}" for key, value in record["rounded"].items())
        yield f"ellipse = {{ {figures} }}\n\n"


def from_ellipse_lines(items: list[Item], ellipses: dict[str, Ellipse]) -> Iterator[str]:
    yield from item_lines(items)
    yield "\n"
    labels = {"tangent_plane": "Kang's tangent plane", "exact": "Exact fit", "filing": "To file, with tolerances"}
    yield from table_lines(
        [["", *_HEADS], *([labels[key], *_cells(own, key != "filing")] for key, own in ellipses.items())], 2
    )


def slot_lines(beams: list[dict[str, Any]]) -> Iterator[str]:
    for beam in beams:
        rows = [
            [
                east_west(slot["longitude_deg"]),
                *(_cells(Ellipse(**slot["beam"]), False) if slot["beam"] else ["–"] * 4),
                figure(slot["gain_dbi"], 2),
                f"{slot['lowest_elevation_deg']:.1f}°",
                slot["earliest_eclipse"],
                figure(slot["worst_cn_db"], 1),
            ]
            for slot in beam["slots"]
        ]
        yield safe_line(beam["name"])
        yield from table_lines(
            [["Position", *_HEADS, "Gain dBi", "Lowest elevation", "Earliest eclipse", "Worst C/N dB"], *rows], 2
        )
        notes: dict[str, list[str]] = {}
        for slot in beam["slots"]:
            notes.setdefault(slot["note"], []).append(east_west(slot["longitude_deg"]))
        yield from (safe_line(f"At {listed(where, most=6)}: {note}") for note, where in notes.items() if note)
        yield "\n"
