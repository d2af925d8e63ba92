"""Filings in TOML and JSON. One bad beam does not keep the others from being checked."""

from typing import Any

from compliance.models import input_limits
from compliance.models.filings import BeamEntry, FilingFile, FilingHead
from compliance.models.networks import FiledBeam, Network
from compliance.notation.wording import listed, quoted
from compliance.problems import InputError, Log
from compliance.readers.areas.service_area import read_area
from compliance.readers.files.documents import Document, read_document
from compliance.readers.files.keys import Key
from compliance.readers.files.sources import Library, Source
from compliance.readers.filings.contours import read_shaped_beam
from compliance.readers.filings.emissions import emission_width_mhz
from compliance.readers.filings.regions import placed_in_regions
from compliance.readers.filings.visibility import check_visibility, with_swap_hint


def _beam_tables(document: Document) -> list[Any]:
    """What the filing lists as beams, not yet validated. Raises InputError if they are too many."""
    if not isinstance(document.data, dict):
        return []
    tables = document.data.get("beams")
    if not isinstance(tables, list):
        return []
    if len(tables) > input_limits.BEAMS:
        line = document.locate(("beams",)).line
        raise input_limits.over_the_limit(input_limits.BEAMS, "beams", document.source.name, line)
    return tables


def _read_head(document: Document, has_beams: bool) -> FilingHead:
    """Everything in the filing but its beams, although it is an error to have none."""
    data = document.data
    if has_beams:
        # The beams are validated one by one, so here a valid one stands in for them all.
        data = data | {"beams": [{"name": "stand-in"}]}
    return document.validate(FilingFile, data)


def _read_beam(
    document: Document, key: Key, table: Any, satellite_deg: float | None, library: Library, log: Log
) -> FiledBeam:
    entry = document.validate(BeamEntry, table, at=key)
    area = read_area(document, key, entry, satellite_deg, library, log)
    shaped = drawing = None
    if satellite_deg is not None:
        if entry.contours:
            shaped, drawing = read_shaped_beam(document, key, entry, satellite_deg, library, log)
        elif not entry.ellipse and not area.points and not area.parts:
            raise document.error(
                key, "the beam needs an ellipse or contours, or test_points or a service_area to fit an ellipse to"
            )
        check_visibility(document, key, entry, area, satellite_deg, log)
    return FiledBeam(
        entry=entry,
        area=area,
        line=document.locate(key).line,
        shaped=shaped,
        drawing=drawing,
        emission_width_mhz=emission_width_mhz(document, key, entry, log),
    )


def _read_beams(
    document: Document, tables: list[Any], satellite_deg: float | None, library: Library, log: Log
) -> list[FiledBeam]:
    """The good beams. The faults of the others go to the log."""
    beams_by_name: dict[str, FiledBeam] = {}
    for index, table in enumerate(tables):
        key = ("beams", index)
        try:
            beam = _read_beam(document, key, table, satellite_deg, library, log)
            name = beam.entry.name
            if name in beams_by_name:
                raise document.error((*key, "name"), f"{quoted(name)} is already the name of a beam")
            beams_by_name[name] = beam
        except InputError as error:
            log.errors += [with_swap_hint(problem) for problem in error.problems]
    return list(beams_by_name.values())


def _region(document: Document, filed: int | None, default: int | None, log: Log) -> int:
    """The filing's own Region, or else that of the run."""
    if filed is None:
        if default is None:
            raise document.error(("region",), "missing; give the ITU Region (1, 2 or 3)")
        return default
    if default is not None and default != filed:
        warning = document.problem(("region",), f"the filing's Region {filed} is used, not Region {default}")
        log.warnings.append(warning)
    return filed


def _warn_of_beams_elsewhere(document: Document, beams: list[FiledBeam], stated: int, log: Log) -> None:
    """One warning for each Region that has beams of the filing wholly in it."""
    names_by_region: dict[int, list[str]] = {}
    for beam in beams:
        if beam.wholly_elsewhere:
            own_region = max(beam.other_regions, key=beam.other_regions.__getitem__)
            names_by_region.setdefault(own_region, []).append(quoted(beam.entry.name))
    for region, names in names_by_region.items():
        message = (
            f"the area of {listed(names, most=5)} lies in Region {region}, but the figures shown are those of "
            f"Region {stated}; file it with region = {region}, or correct its coordinates"
        )
        log.warnings.append(document.problem(("region",), message))


def read_filing(source: Source, region: int | None, library: Library, log: Log) -> Network:
    """Bad beams go to the log; a bad head raises InputError. ``region`` stands in for one the file lacks."""
    document = read_document(source, log)
    tables = _beam_tables(document)
    try:
        head = _read_head(document, has_beams=bool(tables))
    except InputError:
        # The beams are read all the same, so that one run shows every fault.
        _read_beams(document, tables, satellite_deg=None, library=library, log=log)
        raise

    beams = _read_beams(document, tables, head.orbital_longitude_deg, library, log)
    stated = _region(document, filed=head.region, default=region, log=log)
    beams = [placed_in_regions(beam, stated, head.orbital_longitude_deg) for beam in beams]
    _warn_of_beams_elsewhere(document, beams, stated, log)
    return Network(
        file=source.name,
        administration=head.administration,
        name=head.network,
        region=stated,
        orbital_longitude_deg=head.orbital_longitude_deg,
        utc_offset_h=head.utc_offset_h,
        beams=beams,
    )
