"""Waivers, from a file of their own or from the project file."""

from pathlib import Path

from compliance.models.config import WaiverEntry, WaiverFile
from compliance.models.criteria import Criteria
from compliance.models.settings import Waiver
from compliance.problems import Log, suggestion
from compliance.readers.files.documents import Document
from compliance.readers.files.sources import Library
from compliance.readers.settings.documents import read_settings_document


def located_waivers(document: Document, entries: list[WaiverEntry], shipped: Criteria) -> tuple[Waiver, ...]:
    """The document's waivers, each with the place where it is written. Raises InputError for an unknown rule."""
    rule_codes = shipped.rule_codes
    waivers = []
    for index, entry in enumerate(entries):
        key = ("waivers", index)
        if entry.rule not in rule_codes:
            raise document.error((*key, "rule"), "unknown rule" + suggestion(entry.rule, rule_codes))
        waivers.append(Waiver(origin=document.problem(key, ""), **entry.model_dump()))
    return tuple(waivers)


def read_waivers(path: Path, shipped: Criteria, library: Library, log: Log) -> tuple[Waiver, ...]:
    document = read_settings_document(path, library, log)
    waiver_file = document.validate(WaiverFile, document.data)
    return located_waivers(document, waiver_file.waivers, shipped)
