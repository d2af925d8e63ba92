"""The logo that the project file names for its reports."""

import re
from pathlib import Path

from compliance.models.settings import Logo
from compliance.problems import file_error
from compliance.readers.files.sources import Library

_MOST_BYTES = 5 * 2**20  # every report carries it
_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}
_SVG_ELEMENT = re.compile(r"<svg[\s>]")


def read_logo(path: Path, library: Library) -> Logo:
    """Only its kind is looked at here, so that a check with no report does not wait for a picture to be decoded."""
    source = library.open(path, _MOST_BYTES)
    for signature, media_type in _SIGNATURES.items():
        if source.data.startswith(signature):
            return Logo(source.name, media_type, source.data)
    if _SVG_ELEMENT.search(source.opening()):
        return Logo(source.name, "image/svg+xml", source.data)
    raise file_error(source.name, "a logo has to be a PNG, JPEG or SVG picture")
