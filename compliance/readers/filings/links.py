"""Link budgets, from a file or from flags."""

import re
from collections.abc import Callable
from typing import Any

from compliance.models.links import Leg, LegKind, LinkFile
from compliance.problems import InputError, Log
from compliance.readers.files.documents import Document, read_document
from compliance.readers.files.sources import Source
from compliance.readers.filings.idle_link_keys import idle_keys

_LEG_KEYS = frozenset(Leg.model_fields)
_LINK_KEYS = _LEG_KEYS | frozenset(LinkFile.model_fields)


def read_link(source: Source, log: Log) -> LinkFile:
    """A key that has no effect is no error here, since a file is often kept for several cases."""
    document = read_document(source, log)
    link = document.validate(LinkFile, document.data)
    for kind, leg in link.legs.items():
        for key, message in idle_keys(kind, leg).items():
            log.warnings.append(document.problem((kind.value, key), message))
    return link


def link_flags(given: dict[str, Any]) -> dict[str, Any]:
    """Those of a command's arguments that were given, and that describe the link."""
    return {key: value for key, value in given.items() if value is not None and key in _LINK_KEYS}


def _leg_name(flags: dict[str, Any], uplink: bool) -> LegKind:
    """The table of a budget file that the flags stand for."""
    if "distance_km" in flags:
        return LegKind.hop
    return LegKind.uplink if uplink else LegKind.downlink


def _as_flag(match: re.Match[str]) -> str:
    """The flag for a word that is a key of a budget file. Any other word stays as it is."""
    word = match[0]
    # Messages use "hop" as a plain word, and it has no flag.
    if word not in _LINK_KEYS or word == "hop":
        return word
    if word == "satellite_deg":
        return "--satellite"
    return "--" + word.replace("_", "-")


def _in_terms_of_flags(message: str, leg_name: str) -> str:
    """Turns a message such as "downlink.frequency_ghz: missing" into "--frequency-ghz: missing"."""
    without_leg = re.sub(rf"^{leg_name}(\.|: )", "", message)
    return re.sub(r"\w+", _as_flag, without_leg)


def link_from_flags(flags: dict[str, Any], uplink: bool, tell: Callable[[str], None]) -> LinkFile:
    """A budget of one leg, checked as a file would be. ``tell`` gets a message for each flag that has no effect."""
    leg_name = _leg_name(flags, uplink).value
    data = {key: value for key, value in flags.items() if key not in _LEG_KEYS}
    data[leg_name] = {key: value for key, value in flags.items() if key in _LEG_KEYS}
    try:
        link = Document.without_text(name="", data=data).validate(LinkFile, data)
    except InputError as error:
        messages = [_in_terms_of_flags(problem.message, leg_name) for problem in error.problems]
        raise InputError(*messages) from None
    ((kind, leg),) = link.legs.items()
    if uplink and kind is LegKind.hop:
        tell("--uplink has no effect on a hop; leave it out")
    for key, message in idle_keys(kind, leg).items():
        tell(_in_terms_of_flags(f"{key} {message}", leg_name))
    return link
