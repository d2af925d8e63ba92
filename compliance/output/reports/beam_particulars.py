"""The questionnaire of a beam, with the item numbers of Appendix 4 of the Radio Regulations."""

from pathlib import Path

from compliance.models.networks import Drawing
from compliance.notation.wording import east_west, figure, north_south, shortened
from compliance.output.reports.parts import NOT_GIVEN, Entry
from compliance.physics.beams import Beam
from compliance.physics.shaped.beam import ShapedBeam
from compliance.rules.beams.shaped_coverage import coverage_level_db
from compliance.rules.beams.study import BeamStudy, ellipse_text


def _identity_entries(study: BeamStudy) -> list[Entry]:
    network = study.network
    return [
        Entry("Administration and network", shortened(f"{network.administration}, {network.name}", 120)),
        Entry("ITU Region and status", f"Region {study.region}, {study.entry.status.capitalize()}"),
        Entry("Orbital longitude", east_west(study.satellite_deg, 4), reference="A.4.a.1"),
        Entry("Name of the beam", shortened(study.entry.name, 120), reference="B.1.a"),
    ]


def _width_text(width_deg: float) -> str:
    """To two decimals, or to three if two do not say it all."""
    digits = 2 if round(width_deg, 2) == width_deg else 3
    return figure(width_deg, digits)


def _tolerance(label: str, angle_deg: float, *, reference: str) -> Entry:
    return Entry(label, f"{angle_deg:g}", unit="deg", reference=reference, note="as in the criteria")


def _shaped_entries(study: BeamStudy, beam: ShapedBeam, drawing: Drawing) -> list[Entry]:
    tolerances = study.tolerances
    if beam.peak_dbi is None:
        gain = Entry("Peak gain", NOT_GIVEN, reference="B.3.a.1")
    else:
        gain_note = "from the diagram" if study.entry.gain_dbi is None else ""
        gain = Entry("Peak gain", figure(beam.peak_dbi, 2), unit="dBi", reference="B.3.a.1", note=gain_note)
    diagram = Path(drawing.file).name + (f", diagram {drawing.beam}" if drawing.beam else "")
    levels = shortened(", ".join(f"{round(level_db, 2):g}" for level_db in drawing.levels_db), 200)
    longitude, latitude = beam.boresight
    middle = "" if beam.boresights else "the middle of the highest contour"
    return [
        gain,
        Entry("Shaped beam", shortened(diagram, 120)),
        Entry("Gain contours", levels, unit="dB", reference="B.3.b.1", note="relative to the peak"),
        Entry("Contour that has to hold the area", f"{coverage_level_db(study):g}", unit="dB"),
        _tolerance("Pointing accuracy", tolerances.pointing_deg, reference="B.3.d"),
        Entry("Boresight longitude", east_west(longitude, 4), reference="B.3.f.1.a", note=middle),
        Entry("Boresight latitude", north_south(latitude, 4), reference="B.3.f.1.b", note=middle),
        _tolerance("Rotational accuracy", tolerances.rotation_deg, reference="B.3.f.2.a"),
    ]


def _elliptical_entries(study: BeamStudy, beam: Beam) -> list[Entry]:
    ellipse, tolerances = beam.ellipse, study.tolerances
    # The notes say where a figure comes from, if not from the filing.
    gain_note = "from the widths" if study.entry.gain_dbi is None else ""
    ellipse_note = "fitted" if study.entry.ellipse is None else ""

    def of_ellipse(label: str, value: str, *, reference: str, unit: str = "") -> Entry:
        return Entry(label, value, unit=unit, reference=reference, note=ellipse_note)

    return [
        Entry("Peak gain", figure(beam.pattern.peak_dbi, 2), unit="dBi", reference="B.3.a.1", note=gain_note),
        Entry("Co-polar pattern", beam.pattern.name, reference="B.3.c.1.b"),
        _tolerance("Pointing accuracy", tolerances.pointing_deg, reference="B.3.d"),
        of_ellipse("Boresight longitude", east_west(ellipse.longitude, 4), reference="B.3.f.1.a"),
        of_ellipse("Boresight latitude", north_south(ellipse.latitude, 4), reference="B.3.f.1.b"),
        _tolerance("Rotational accuracy", tolerances.rotation_deg, reference="B.3.f.2.a"),
        of_ellipse("Orientation of the major axis", f"{ellipse.orientation_deg:g}", unit="deg", reference="B.3.f.2.b"),
        of_ellipse("Major axis at half power", _width_text(ellipse.major_deg), unit="deg", reference="B.3.f.2.c"),
        of_ellipse("Minor axis at half power", _width_text(ellipse.minor_deg), unit="deg", reference="B.3.f.2.d"),
    ]


def _channels_entry(study: BeamStudy) -> Entry:
    if not study.channels:
        return Entry("Channels", NOT_GIVEN)
    numbers = ", ".join(str(channel) for channel in study.channels)
    return Entry("Channels", numbers, note=f"{study.centres_mhz.min():,.2f}–{study.centres_mhz.max():,.2f} MHz")


def _eirp_entry(eirp_dbw: float | None) -> Entry:
    label = "Peak e.i.r.p. a channel"
    if eirp_dbw is None:
        return Entry(label, NOT_GIVEN)
    return Entry(label, figure(eirp_dbw, 1), unit="dBW")


def _service_entries(study: BeamStudy) -> list[Entry]:
    return [
        Entry("Emission", shortened(study.entry.emission or NOT_GIVEN, 60), reference="C.7.a"),
        Entry("Service area", shortened(study.filed.area.description or NOT_GIVEN, 300), reference="C.11.a"),
        _channels_entry(study),
        Entry("Polarization", study.entry.polarization or NOT_GIVEN),
        _eirp_entry(study.entry.eirp_dbw),
    ]


def particulars(study: BeamStudy) -> list[Entry]:
    entries = _identity_entries(study)
    if study.filed.shaped is not None and study.filed.drawing is not None:
        entries += _shaped_entries(study, study.filed.shaped, study.filed.drawing)
    elif study.beam is None:
        entries.append(Entry("Beam", "none can be fitted", note="the satellite sees none of the area"))
    else:
        entries += _elliptical_entries(study, study.beam)
    entries += _service_entries(study)
    if study.entry.ellipse is not None and study.fit is not None:
        entries.append(Entry("Smallest beam that covers", ellipse_text(study.fit.rounded), note="for comparison"))
    return entries
