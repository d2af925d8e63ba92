"""A shaped beam, from the contours of a GXT file."""

from dataclasses import replace

import numpy as np
import shapely

from compliance.models.filings import BeamEntry
from compliance.models.networks import Drawing
from compliance.notation.wording import east_west, place, quoted
from compliance.physics.arrays import decibels, floats, wrap_deg
from compliance.physics.beams import HALF_POWER_DB
from compliance.physics.shaped.bands import contours_of
from compliance.physics.shaped.beam import ShapedBeam
from compliance.physics.shaped.diagram import BEHIND_HORIZON_DEG, Boresight, Diagram, Flaw, Kind
from compliance.physics.shaped.disc import Disc
from compliance.problems import InputError, Log, Problem, file_error
from compliance.readers.areas.gxt import GxtDiagram, Part, is_gxt, read_gxt
from compliance.readers.areas.gxt_choice import (
    NoSuchDiagramError,
    Wanted,
    as_areas,
    boresights_of,
    chosen_by_name,
    described,
    is_absolute,
    level_of,
)
from compliance.readers.areas.service_area import open_named_file
from compliance.readers.files.documents import Document
from compliance.readers.files.keys import Key
from compliance.readers.files.sources import Library

_MOST_LEVELS = 200
_MOST_DECIBELS = 200
# Gains that differ by less are one gain, rounded in two ways.
_ROUNDING_DB = 0.1
# A boresight may be this far under a contour around it only because one of the two is roughly placed.
_BORESIGHT_UNDER_CONTOUR_DB = 1.0
_SPHERE_DEG2 = 41253


def _co_polar(file: str, named: list[GxtDiagram]) -> GxtDiagram:
    """Of the diagrams that the name leaves, the one co-polar diagram of a transmitting beam."""
    candidates = [diagram for diagram in named if not diagram.receives and not diagram.cross_polar]
    if not candidates:
        kind = "that of a receiving beam (emi_rcp=R)" if named[0].receives else "cross-polar (polar_disc=X)"
        message = f"the diagram is {kind}; give the co-polar contours of the transmitting beam"
        raise file_error(file, message, named[0].line)
    if len(candidates) > 1:
        names_differ = len({diagram.beam for diagram in candidates}) > 1
        advice = 'choose one by adding beam = "NAME" to contours' if names_differ else "give each its own beam_id"
        raise file_error(file, f"the file has the diagrams {described(candidates)}; {advice}", candidates[1].line)
    return candidates[0]


def _check_levels(file: str, gxt: GxtDiagram) -> None:
    for part in gxt.contours + gxt.boresights:
        if part.gain_db is None and part in gxt.contours:
            raise InputError(Problem(file, part.line, "gain", f"contour {part.name} gives no gain"))
        if abs(level_of(part)) > _MOST_DECIBELS:
            raise InputError(Problem(file, part.line, "gain", f"{part.name}: {level_of(part):g} is no gain in dB"))
    if len({contour.gain_db for contour in gxt.contours}) > _MOST_LEVELS:
        raise file_error(file, f"over the limit of {_MOST_LEVELS} levels in a diagram", gxt.line)


def _stated_peak_db(gxt: GxtDiagram) -> float | None:
    return max((part.gain_db for part in gxt.boresights if part.gain_db is not None), default=None)


def _peak_db(file: str, gxt: GxtDiagram, declared_dbi: float | None) -> float:
    """The peak on the scale of the diagram's levels."""
    if not is_absolute(gxt):
        return 0.0
    highest = max(gxt.contours, key=level_of)
    stated_db = _stated_peak_db(gxt)
    peak_db = declared_dbi if stated_db is None else stated_db
    if peak_db is None:
        message = "the levels are absolute, but no boresight gives the peak; add one, or give the beam's gain_dbi"
        raise file_error(file, message, highest.line)
    if peak_db < level_of(highest) - _ROUNDING_DB:
        message = (
            f"contour {highest.name} is at {level_of(highest):g} dB, above the peak of {peak_db:g}; "
            "correct the peak, or if the levels count down from it, write them with a minus sign"
        )
        raise InputError(Problem(file, highest.line, "gain", message))
    return max(peak_db, level_of(highest))


def _least_likely_gain_db(boresight: Part, gxt: GxtDiagram, diagram: Diagram) -> float:
    """A boresight is a peak, so it reaches each contour around any of its points, and in any case the lowest."""
    east_deg, north_deg = diagram.disc.in_view(boresight.points).T
    around = [level.level_db for level in diagram.levels if shapely.contains_xy(level.area, east_deg, north_deg).any()]
    return max(around, default=min(map(level_of, gxt.contours)))


def _doubt_gains_of_boresights(file: str, gxt: GxtDiagram, diagram: Diagram, log: Log) -> None:
    """Absolute levels count from the greatest boresight, and one whose gain is missing or wrong may be the greatest."""
    if not is_absolute(gxt) or _stated_peak_db(gxt) is None:
        return
    for part in gxt.boresights:
        contour_db = _least_likely_gain_db(part, gxt, diagram)
        if part.gain_db is None or part.gain_db == 0:
            fault = "gives no gain"
        # A cross-polar gain does have a null on the beam's axis.
        elif part.gain_db < contour_db - _BORESIGHT_UNDER_CONTOUR_DB and not gxt.cross_polar:
            fault = f"has a gain of {part.gain_db:g}, which is under the contour of {contour_db:g}"
        else:
            continue
        message = (
            f"boresight {part.name} {fault}, so the peak may be higher than it was taken to be. "
            "To settle it, give its true gain"
        )
        log.doubt(file, message, part.line)


def _check_boresights(file: str, gxt: GxtDiagram, disc: Disc) -> None:
    for part in gxt.boresights:
        if disc.elevation_deg(part.points).min() < BEHIND_HORIZON_DEG:
            longitude, latitude = part.points[0]
            message = (
                f"the satellite at {east_west(disc.satellite_deg)} cannot see the boresight "
                f"{place(latitude, float(wrap_deg(longitude)))}; points are written as longitude;latitude"
            )
            raise file_error(file, message, part.line)


def _may_be_inside_out(gxt: GxtDiagram, diagram: Diagram) -> bool:
    if any(flaw.kind is Kind.CROSSES for flaw in diagram.flaws):
        return True
    # With no boresight to contradict them, they read as a dip in a beam that holds most of the Earth.
    return not gxt.boresights and len(diagram.levels) > 1 and diagram.levels[0].area.covers(diagram.disc.area.exterior)


def _check_signs(file: str, gxt: GxtDiagram, diagram: Diagram) -> None:
    """Levels that count down from the peak with no minus sign look absolute, and are nested the wrong way round."""
    if not is_absolute(gxt) or not _may_be_inside_out(gxt, diagram):
        return
    negated = replace(gxt, contours=[replace(part, gain_db=-abs(level_of(part))) for part in gxt.contours])
    turned = as_areas(negated.contours, boresights_of(negated), diagram.disc.satellite_deg)
    if not turned.flaws:
        highest = max(gxt.contours, key=level_of)
        message = (
            "the higher levels lie outside the lower; if they count down from the peak, write them with a minus sign"
        )
        raise InputError(Problem(file, highest.line, "gain", message))


def _beam_of(file: str, gxt: GxtDiagram, peak_db: float, disc: Disc, log: Log) -> tuple[ShapedBeam, list[Flaw]]:
    """``disc`` is that of the filing's position. The diagram is read from its own."""
    drawn_from_deg = disc.satellite_deg if gxt.satellite_deg is None else gxt.satellite_deg
    _check_boresights(file, gxt, disc)
    boresights = boresights_of(gxt)
    diagram = as_areas(gxt.contours, boresights, drawn_from_deg)
    _check_signs(file, gxt, diagram)
    _doubt_gains_of_boresights(file, gxt, diagram, log)
    contours = contours_of(diagram, peak_db)
    if abs(wrap_deg(drawn_from_deg - disc.satellite_deg)) > 1e-9:
        contours = [contour.seen_from(disc, drawn_on=diagram.disc) for contour in contours]

    problems = [Problem(file, flaw.line, column=None, message=flaw.words) for flaw in diagram.flaws]
    if all(contour.surely.is_empty for contour in contours):
        nothing = Problem(file, gxt.line, None, "no contour of the diagram can be read, as the satellite sees it")
        raise InputError(*problems, nothing)
    # A flawed contour widens the bounds of the gain, so it cannot earn a pass.
    log.warnings += problems
    relative = [
        Boresight(longitude, latitude, min(gain_db - peak_db, 0.0)) for longitude, latitude, gain_db in boresights
    ]
    return ShapedBeam(disc=disc, contours=contours, boresights=relative), diagram.flaws


def _greatest_possible_dbi(beam: ShapedBeam) -> float:
    """An antenna with more gain than this would send out more power than it is fed."""
    areas_deg2 = floats([contour.area.area for contour in beam.contours])
    beam_deg2 = np.diff(areas_deg2, prepend=0) @ 10 ** (floats(beam.levels_db) / 10)
    return float(decibels(_SPHERE_DEG2 / beam_deg2))


def _peak_dbi(file: str, gxt: GxtDiagram, entry: BeamEntry, beam: ShapedBeam, log: Log) -> float | None:
    """Operators also draw e.i.r.p. in this format. Such a diagram gives the beam's shape, and no gain."""
    stated_db = _stated_peak_db(gxt)
    if stated_db is None or stated_db <= 0:
        return entry.gain_dbi
    name = quoted(entry.name)
    if is_absolute(gxt) and entry.gain_dbi is not None and entry.gain_dbi > stated_db + _ROUNDING_DB:
        log.doubt(
            file,
            f"beam {name} has gain_dbi = {entry.gain_dbi:g}, but the file's peak is {stated_db:g}, so its contours "
            "may lie further below the peak than they were taken to. To settle it, make the two agree",
            gxt.boresights[0].line,
        )
    if stated_db > _greatest_possible_dbi(beam):
        log.assume(
            file,
            f"the peak of {stated_db:g} is too high to be the gain of a beam this wide, so beam {name} takes only "
            "its shape from the file, and its power from eirp_dbw",
        )
        return entry.gain_dbi
    if entry.gain_dbi is None:
        return stated_db
    return entry.gain_dbi


def _cross_polar_zero_db(file: str, gxt: GxtDiagram, co_polar: GxtDiagram, declared_dbi: float | None) -> float:
    """The co-polar peak on the scale of the cross-polar levels. Where it is in doubt, the lower, which favours none."""
    if not is_absolute(gxt):
        return 0.0
    if is_absolute(co_polar):
        return _peak_db(file, co_polar, declared_dbi)
    peaks_db = [peak_db for peak_db in (_stated_peak_db(co_polar), declared_dbi) if peak_db is not None and peak_db > 0]
    if not peaks_db:
        message = "the cross-polar levels are absolute, but nothing gives the co-polar peak; give the beam's gain_dbi"
        raise file_error(file, message, gxt.line)
    return min(peaks_db)


def _cross_polar(
    file: str, gxt: GxtDiagram, co_polar: GxtDiagram, declared_dbi: float | None, disc: Disc, log: Log
) -> tuple[ShapedBeam, list[Flaw]]:
    """Its levels count from the co-polar peak, and its own peak may be as high as that unless a boresight marks it."""
    _check_levels(file, gxt)
    beam, flaws = _beam_of(file, gxt, _cross_polar_zero_db(file, gxt, co_polar, declared_dbi), disc, log)
    # Under the highest contour, a boresight only gives the cross-polar gain on the beam's axis.
    marks_the_peak = _stated_peak_db(gxt) is not None and beam.boresights[0].gain_db >= beam.levels_db[0]
    peak_db = beam.boresights[0].gain_db if marks_the_peak else max(0.0, beam.levels_db[0])
    return replace(beam, peak_db=peak_db), flaws


def _doubt_unpaired_cross_polar(file: str, diagrams: list[GxtDiagram], co_polar: GxtDiagram, log: Log) -> None:
    """Where one of the two has no name, a cross-polar diagram may be this beam's."""
    for gxt in diagrams:
        one_has_no_name = bool(gxt.beam) != bool(co_polar.beam)
        if gxt.cross_polar and not gxt.receives and one_has_no_name:
            message = (
                f"this cross-polar diagram is not used, though it may belong with {described([co_polar])}. "
                "To settle it, give each diagram a beam_id"
            )
            log.doubt(file, message, gxt.line)


def read_shaped_beam(
    document: Document, key: Key, entry: BeamEntry, satellite_deg: float, library: Library, log: Log
) -> tuple[ShapedBeam, Drawing]:
    assert entry.contours is not None
    key = (*key, "contours")
    source = open_named_file(document, (*key, "file"), entry.contours.file, library)
    file = source.name
    if not is_gxt(source) and source.suffix != ".gxt":
        raise document.error((*key, "file"), f"{file} is not a GXT file; from GIMS, export the diagram as GXT")
    diagrams = [diagram for diagram in read_gxt(source, log) if diagram.contours]
    if not diagrams:
        raise document.error((*key, "file"), f"{file} has a service area and no gain contours")
    try:
        named = chosen_by_name(diagrams, Wanted(entry.contours.beam, entry.name, satellite_deg))
    except NoSuchDiagramError as error:
        raise document.error((*key, "beam"), str(error)) from None
    gxt = _co_polar(file, named)
    if len({diagram.beam for diagram in diagrams}) > 1 and not entry.contours.beam:
        log.assume(file, f"of the file's {len(diagrams)} diagrams, beam {quoted(entry.name)} has {described([gxt])}")
    if entry.coverage_level_db not in (None, HALF_POWER_DB):
        log.assume(
            document.source.name,
            f"the service area of beam {quoted(entry.name)} is held to its {entry.coverage_level_db:g} dB contour, "
            "and not to that of -3 dB",
        )

    _check_levels(file, gxt)
    disc = Disc(satellite_deg)
    peak_db = _peak_db(file, gxt, entry.gain_dbi)
    beam, flaws = _beam_of(file, gxt, peak_db, disc, log)
    beam = replace(beam, peak_dbi=_peak_dbi(file, gxt, entry, beam, log))
    crossed = [each for each in named if each.cross_polar and not each.receives and each.beam == gxt.beam]
    if len(crossed) > 1:
        raise file_error(file, f"the beam has several cross-polar diagrams: {described(crossed)}", crossed[1].line)
    if crossed:
        cross_polar, cross_polar_flaws = _cross_polar(file, crossed[0], gxt, entry.gain_dbi, disc, log)
        beam, flaws = replace(beam, cross_polar=cross_polar), flaws + cross_polar_flaws
    else:
        _doubt_unpaired_cross_polar(file, diagrams, gxt, log)

    levels_db = sorted({round(level_of(contour) - peak_db, 9) + 0.0 for contour in gxt.contours}, reverse=True)
    return beam, Drawing(file=file, beam=gxt.beam, satellite_deg=gxt.satellite_deg, levels_db=levels_db, flaws=flaws)
