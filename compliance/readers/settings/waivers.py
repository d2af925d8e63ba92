"""Waivers, from a file of their own or from the project file."""

from collections.abc import Iterator
from pathlib import Path

from compliance.models.config import HarmEntry, WaiverEntry, WaiverFile
from compliance.models.criteria import Criteria
from compliance.models.settings import Waiver
from compliance.models.terms import Harm, Identity, NetworkIdentity, Power, Span, StationIdentity
from compliance.problems import Log, Problem, suggestion
from compliance.readers.files.documents import Document
from compliance.readers.files.keys import Key, key_name, key_offsets
from compliance.readers.files.sources import Library
from compliance.readers.settings.documents import read_settings_document

_BEAM_RULES_PREFIX = "BSS-"


def _origins(document: Document, count: int) -> Iterator[Problem]:
    """The place of each waiver. Lines are counted on from the last one, since a file may have thousands."""
    text = document.text
    offsets = key_offsets(text, document.is_json) if count else {}
    line, counted_to = 1, 0
    for index in range(count):
        key = ("waivers", index)
        offset = offsets.get(key, counted_to)
        line += text.count("\n", counted_to, offset)
        counted_to = offset
        column = offset - text.rfind("\n", 0, offset)
        yield Problem(document.source.name, line, column=key_name(key), message="", column_number=column)


def _check(document: Document, key: Key, entry: WaiverEntry, rule_codes: list[str]) -> None:
    if entry.rule not in rule_codes:
        raise document.error((*key, "rule"), "unknown rule" + suggestion(entry.rule, rule_codes))
    if entry.rule.startswith(_BEAM_RULES_PREFIX):
        if entry.station is not None:
            raise document.error((*key, "station"), f"{entry.rule} is a rule for beams; give network in its place")
    elif entry.network is not None:
        raise document.error((*key, "network"), f"{entry.rule} is a rule for stations; give station in its place")
    elif entry.channels is not None:
        raise document.error((*key, "channels"), f"{entry.rule} is a rule for stations, which have no channels")


def _identity(entry: WaiverEntry) -> Identity | None:
    if entry.station is not None:
        return StationIdentity(**entry.station.model_dump(exclude={"azimuth_deg"}))
    if entry.network is not None:
        return NetworkIdentity(**entry.network.model_dump())
    return None


def _span(ends: list[float] | None) -> Span | None:
    return None if ends is None else (ends[0], ends[1])


def _channels(numbers: list[int] | None) -> tuple[int, ...] | None:
    return None if numbers is None else tuple(numbers)


def _harm(entry: HarmEntry) -> Harm:
    return Harm(
        to=entry.to,
        unseen=entry.unseen,
        margin=entry.margin,
        latitudes=_span(entry.latitudes),
        longitudes=_span(entry.longitudes),
        area_km2=entry.area_km2,
        channels=_channels(entry.channels),
        their_channels=_channels(entry.their_channels),
    )


def _waiver(entry: WaiverEntry, origin: Problem) -> Waiver:
    return Waiver(
        rule=entry.rule,
        subject=entry.subject,
        reason=entry.reason,
        origin=origin,
        value=entry.value,
        margin=entry.margin,
        expires=entry.expires,
        count=entry.count,
        file=entry.file,
        identity=_identity(entry),
        azimuth_deg=None if entry.station is None else entry.station.azimuth_deg,
        power=None if entry.power is None else Power(**entry.power.model_dump()),
        channels=_channels(entry.channels),
        harms=None if entry.harms is None else tuple(_harm(harm) for harm in entry.harms),
        fine_sample=entry.fine_sample,
    )


def located_waivers(document: Document, entries: list[WaiverEntry], shipped: Criteria) -> tuple[Waiver, ...]:
    """The document's waivers, each with the place where it is written. Raises InputError for one that fits no rule."""
    rule_codes = list(shipped.rule_codes)
    for index, entry in enumerate(entries):
        _check(document, ("waivers", index), entry, rule_codes)
    origins = _origins(document, len(entries))
    return tuple(_waiver(entry, origin) for entry, origin in zip(entries, origins, strict=True))


def read_waivers(path: Path, shipped: Criteria, library: Library, log: Log) -> tuple[Waiver, ...]:
    document = read_settings_document(path, library, log)
    waiver_file = document.validate(WaiverFile, document.data)
    return located_waivers(document, waiver_file.waivers, shipped)
