"""An imported filing as commented TOML.

A check reads no comments. So the channels of a beam in doubt are themselves a comment, which keeps a check incomplete.
"""

import textwrap
from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath

from compliance.models.imports import Import, ImportedBeam, ImportedFiling, groups_in_words
from compliance.notation.wording import printable, quoted
from compliance.output.formats.filing_names import contour_files, filing_stems

UNTRIED = "This import has not been tried on a real broadcasting filing."
_GUESSES = (
    "The Bureau's descriptions of the columns leave these open, so they are guesses: the axes are full half-power "
    "widths; the orientation runs anticlockwise from the east as the satellite sees it; CL and CR are left and right "
    "circular polarization; the pattern R123SS is R2TSS; and the emissions of a group take turns on a channel. "
    "Compare every figure with the notice before you rely on a check."
)
_HELD_BACK = "The channels are held back, so that a check cannot pass. When all is settled, remove the # before them."
_WIDTH = 118


def _comment(text: str, lead: str = "") -> Iterator[str]:
    # A line break in the database's text would end the comment.
    lines = textwrap.wrap(
        printable(lead + text), _WIDTH, subsequent_indent="  " if lead else "", break_on_hyphens=False
    )
    return (f"# {line}" for line in lines)


def _escaped(character: str) -> str:
    if character in '"\\':
        return f"\\{character}"
    return character if printable(character) == character else f"\\u{ord(character):04x}"


def _value(value: object) -> str:
    if isinstance(value, str):
        return f'"{"".join(map(_escaped, value))}"'
    if isinstance(value, float):
        return f"{value:z.12g}"
    if isinstance(value, tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(_assignments(value))} }}"
    return str(value)


def _assignments(keys: Mapping[str, object]) -> list[str]:
    return [f"{key} = {_value(value)}" for key, value in keys.items() if value not in (None, "")]


def _beam_lines(beam: ImportedBeam, contour_file: str | None) -> Iterator[str]:
    yield "[[beams]]"
    yield from _assignments({"name": beam.name})
    if beam.group_ids:
        part = f" It is one part of the beam {quoted(beam.filed_name)}." if beam.name != beam.filed_name else ""
        yield from _comment(f"From {groups_in_words(beam.group_ids)}.{part}")
    for text in beam.notes:
        yield from _comment(text)
    for text in (*beam.faults, *beam.doubts):
        yield from _comment(text, lead="TO SETTLE: ")

    if beam.channels and beam.doubts:
        yield from _comment(_HELD_BACK)
        yield f"# channels = {_value(beam.channels)}"
    elif beam.channels:
        yield f"channels = {_value(beam.channels)}"
    yield from _assignments(
        {
            "polarization": beam.polarization,
            "emission": beam.emission,
            "eirp_dbw": beam.eirp_dbw,
            "alternative_set": beam.alternative_set,
            "status": beam.status,
            "gain_dbi": beam.gain_dbi,
            "pattern": beam.pattern,
            "ellipse": beam.ellipse.model_dump() if beam.ellipse else None,
            # With neither key, a check would fit an ellipse of its own.
            "contours": None if beam.ellipse else {"file": contour_file},
        }
    )
    if beam.test_points:
        yield "test_points = ["
        yield from (f"    {_value(point.model_dump())}," for point in beam.test_points)
        yield "]"


def _lines(filing: ImportedFiling, stem: str, origin: Import) -> Iterator[str]:
    database = quoted(PurePosixPath(origin.database).name)
    yield from _comment(f"Imported by compliance import from notice {filing.notice_id} of the SNS database {database}.")
    yield from _comment(f"SHA-256 of the database: {origin.sha256}")
    yield "#"
    yield from _comment(UNTRIED)
    yield from _comment(_GUESSES)
    yield ""
    for text in filing.notes:
        yield from _comment(text)
    yield from _assignments({"administration": filing.administration, "network": filing.network})
    yield f"region = {filing.region}  # not in the database, but worked out from the places that the beams serve"
    yield from _assignments({"orbital_longitude_deg": filing.orbital_longitude_deg})

    files = contour_files(stem, filing.beams)
    for beam in filing.beams:
        yield ""
        yield from _beam_lines(beam, files.get(beam.filed_name))

    yield ""
    yield "# Left out:" if filing.left_out else "# No beam, group, frequency or earth station was left out."
    for omission in filing.left_out:
        yield from _comment(str(omission), lead="- ")


def filing_files(imported: Import) -> dict[str, str]:
    """The text of each file by its name, in the order of the filings."""
    return {
        f"{stem}.toml": "\n".join(_lines(filing, stem, imported)) + "\n"
        for stem, filing in zip(filing_stems(imported.filings), imported.filings, strict=True)
    }
