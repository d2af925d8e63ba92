"""Link budgets, from a file or from flags."""

import re
from typing import Any

from compliance.models.links import Leg, LinkFile
from compliance.problems import InputError, Log
from compliance.readers.files.documents import Document, read_document
from compliance.readers.files.sources import Source


def read_link(source: Source, log: Log) -> LinkFile:
    document = read_document(source, log)
    return document.validate(LinkFile, document.data)


def link_flags(given: dict[str, Any]) -> dict[str, Any]:
    """Those of a command's arguments that were given, and that describe the link."""
    return {
        key: value
        for key, value in given.items()
        if value is not None and key in Leg.model_fields | LinkFile.model_fields
    }


def link_from_flags(flags: dict[str, Any], uplink: bool) -> LinkFile:
    name = "hop" if "distance_km" in flags else "uplink" if uplink else "downlink"
    data = {key: value for key, value in flags.items() if key not in Leg.model_fields}
    data[name] = {key: value for key, value in flags.items() if key in Leg.model_fields}

    def as_flag(found: re.Match[str]) -> str:
        key = found[0]
        return (
            f"--{key.replace('satellite_deg', 'satellite').replace('_', '-')}"
            if key in Leg.model_fields | LinkFile.model_fields and key != "hop"
            else key
        )

    try:
        return Document(Source("", b""), "", False, data).validate(LinkFile, data)
    except InputError as error:
        messages = (re.sub(rf"^{name}(\.|: )", "", problem.message) for problem in error.problems)
        raise InputError(*(re.sub(r"\w+", as_flag, message) for message in messages)) from None
