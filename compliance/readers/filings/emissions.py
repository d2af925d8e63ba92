from compliance.models.filings import BeamEntry
from compliance.problems import Log
from compliance.readers.files.documents import Document
from compliance.readers.files.keys import Key


def emission_width_mhz(document: Document, key: Key, entry: BeamEntry, log: Log) -> float | None:
    return None
