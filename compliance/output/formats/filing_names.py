"""Names for the files of an import, which are safe and distinct on any system, whatever the database calls things."""

import re
import unicodedata
from collections import Counter

from compliance.models.imports import ImportedBeam, ImportedFiling

_MOST_CHARACTERS = 40  # of each part of a name
# The one name of a project's own files that has two parts.
_RESERVED = "compliance-waivers"


def _plain(text: str) -> str:
    """In ASCII letters, digits, hyphens and underscores."""
    unaccented = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return re.sub(r"[^A-Za-z0-9-]+", "_", unaccented)[:_MOST_CHARACTERS].strip("_-") or "unnamed"


def _distinct(stems: list[str]) -> list[str]:
    """Windows and macOS take names that differ only in case for one."""
    in_use = {_RESERVED}
    distinct = []
    for stem in stems:
        name, number = stem, 1
        while name.lower() in in_use:
            number += 1
            name = f"{stem}-{number}"
        in_use.add(name.lower())
        distinct.append(name)
    return distinct


def filing_stems(filings: list[ImportedFiling]) -> list[str]:
    """ADMINISTRATION-NETWORK, with the notice and the Region where those alone tell two apart.

    A name always has two parts, so it is never one of Windows's devices, such as CON.
    """
    stems = [f"{_plain(filing.administration)}-{_plain(filing.network)}" for filing in filings]
    notices_by_stem = Counter(
        stem for stem, _ in {(stem.lower(), filing.notice_id) for stem, filing in zip(stems, filings, strict=True)}
    )
    regions_by_notice = Counter(notice for notice, _ in {(filing.notice_id, filing.region) for filing in filings})
    full_stems = []
    for stem, filing in zip(stems, filings, strict=True):
        notice = f"-{filing.notice_id}" if notices_by_stem[stem.lower()] > 1 else ""
        region = f"-R{filing.region}" if regions_by_notice[filing.notice_id] > 1 else ""
        full_stems.append(stem + notice + region)
    return _distinct(full_stems)


def contour_files(stem: str, beams: list[ImportedBeam]) -> dict[str, str]:
    """For each beam without an ellipse, by its name in the database, the GXT file that the user is to supply."""
    names = list(dict.fromkeys(beam.filed_name for beam in beams if beam.ellipse is None))
    stems = _distinct([f"{stem}.{_plain(name)}" for name in names])
    return {name: f"{own_stem}.gxt" for name, own_stem in zip(names, stems, strict=True)}
