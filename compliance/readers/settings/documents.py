"""Opening the project file or a file of waivers, either of which may be empty."""

from pathlib import Path

from compliance.models import input_limits
from compliance.problems import Log
from compliance.readers.files.documents import Document, read_document
from compliance.readers.files.sources import Library

_SHORT_FILE_BYTES = 100  # only a shorter file is read to see whether it is blank


def _is_blank_file(path: Path) -> bool:
    return path.is_file() and path.stat().st_size < _SHORT_FILE_BYTES and not path.read_bytes().strip()


def read_settings_document(path: Path, library: Library, log: Log) -> Document:
    if _is_blank_file(path):
        log.warn(path.as_posix(), "the file is empty, so it changes nothing")
        return Document.without_text(path.as_posix(), data={})
    return read_document(library.open(path, input_limits.DOCUMENT_BYTES), log)
