"""The notices of an SNS database, as filings. Whatever is not taken is listed with the reason."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from compliance.models import input_limits
from compliance.models.criteria import Criteria
from compliance.models.imports import Import, ImportedBeam, ImportedFiling, Omission, Remark, doubt
from compliance.notation.wording import listed, plural, quoted
from compliance.readers.files.sources import Source
from compliance.readers.sns.access import Database
from compliance.readers.sns.beams import Taken, action_doubts, take_beam
from compliance.readers.sns.choice import chosen
from compliance.readers.sns.joins import SUPPRESSED, Notice, joined
from compliance.readers.sns.tables import GeoRow, read_tables

_GEOSTATIONARY = "G"
_OTHER_TYPES = {
    "N": "a non-geostationary network",
    "S": "a specific earth station",
    "T": "a typical earth station",
    "R": "a radio astronomy station",
}
_WITHDRAWN = ("W", "Z")  # by the administration, and by the Bureau
_INACTIVE = "I"


def _why_left_out(notice: Notice) -> Omission | None:
    row, geo, what = notice.row, notice.geo, str(notice)
    if row.ntc_type in _OTHER_TYPES:
        return Omission(what, f"it is of {_OTHER_TYPES[row.ntc_type]}")
    if row.act_code == SUPPRESSED:
        return Omission(what, "it is a suppression")
    if row.f_int_ext in _WITHDRAWN:
        return Omission(what, "it is withdrawn")
    if row.ntc_type != _GEOSTATIONARY and geo is None:
        return Omission(what, f"its type {quoted(row.ntc_type)} is unknown", may_matter=True)
    if geo is None or geo.long_nom is None:
        return Omission(what, "the table geo gives no orbital position for it", may_matter=True)
    if geo.f_active == _INACTIVE:
        return Omission(what, "its space station is marked as inactive")
    if not -180 <= geo.long_nom <= 360:
        return Omission(what, f"its orbital position of {geo.long_nom:g}° is no longitude", may_matter=True)
    if not notice.beams:
        return Omission(what, "it has no beams", may_matter=True)
    return None


def _station_keeping_doubts(geo: GeoRow, criteria: Criteria) -> list[Remark]:
    filed_deg = max(abs(geo.tol_east or 0), abs(geo.tol_west or 0))
    allowed_deg = criteria["BSS-NEIGHBOUR"]["station_keeping_deg"]
    if filed_deg <= allowed_deg:
        return []
    text = f"The satellite keeps its station within {filed_deg:g}°, but BSS-NEIGHBOUR allows for {allowed_deg:g}°."
    return [doubt(f"{text} Override its station_keeping_deg in the project file.")]


def _administration(notice: Notice) -> str:
    """Networks of one administration are not held to each other, so no two are given one name on a guess."""
    if not notice.row.adm:
        return f"unknown {notice.id}"
    return f"{notice.row.adm}/{notice.row.ntwk_org}" if notice.row.ntwk_org else notice.row.adm


def _notes(notice: Notice, everyone: list[Notice]) -> list[str]:
    notes = []
    if not notice.row.adm:
        notes.append("The database names no administration.")
    elif notice.row.ntwk_org:
        notes.append(
            f"{notice.row.adm} notifies it for {notice.row.ntwk_org}, so it counts apart from its own networks."
        )
    if not notice.network:
        notes.append("The database gives the satellite no name.")
    namesakes = []
    for other in everyone:
        if other is notice:
            continue
        if other.row.tgt_ntc_id == notice.id:
            verb = "suppresses all or part of" if other.row.act_code == SUPPRESSED else "modifies"
            notes.append(f"Notice {other.id} {verb} this one. That change is not applied here.")
        elif notice.network and other.network.casefold() == notice.network.casefold():
            namesakes.append(str(other.id))
    if namesakes:
        notes.append(f"The same satellite name is on notice {listed(namesakes, most=20)}. Notices are never merged.")
    return notes


def _with_own_names(beams: list[ImportedBeam]) -> list[ImportedBeam]:
    """The parts of a beam that was split are "NAME (1)", "NAME (2)" and so on."""
    counts = Counter(beam.name for beam in beams)
    in_use = set(counts)
    last_number: Counter[str] = Counter()
    named = []
    for beam in beams:
        name = beam.name
        if counts[name] > 1:
            while name in in_use:
                last_number[beam.name] += 1
                name = f"{beam.name} ({last_number[beam.name]})"
            in_use.add(name)
        named.append(replace(beam, name=name))
    return named


def _filings(notice: Notice, satellite_deg: float, taken: Taken, notes: list[str]) -> list[ImportedFiling]:
    """A filing has one Region and a limited number of beams, so a notice may need more than one."""
    regions = [region for region, _ in taken.beams]
    beams = _with_own_names([beam for _, beam in taken.beams])
    parts = []
    for region in sorted(set(regions)):
        own = [beam for beam, its_region in zip(beams, regions, strict=True) if its_region == region]
        parts += [(region, own[start : start + input_limits.BEAMS]) for start in range(0, len(own), input_limits.BEAMS)]
    if len(parts) > 1:
        notes = [*notes, f"The beams of this notice are in {len(parts)} files. Check them together."]
    return [
        ImportedFiling(
            notice_id=notice.id,
            administration=_administration(notice),
            network=notice.network or f"notice {notice.id}",
            region=region,
            orbital_longitude_deg=satellite_deg,
            beams=own,
            notes=notes,
            left_out=taken.left_out,
        )
        for region, own in parts
    ]


def _add_notice(result: Import, notice: Notice, everyone: list[Notice], criteria: Criteria) -> None:
    if omission := _why_left_out(notice):
        result.left_out.append(omission)
        return
    assert notice.geo is not None and notice.geo.long_nom is not None
    satellite_deg = notice.geo.long_nom
    inherited = [*action_doubts(notice.row.act_code, "notice"), *_station_keeping_doubts(notice.geo, criteria)]
    taken = Taken()
    for beam in notice.beams:
        of_beam = take_beam(beam, satellite_deg, inherited, criteria)
        taken.beams += of_beam.beams
        taken.left_out += of_beam.left_out
    result.left_out += [omission._replace(what=f"{notice}, {omission.what}") for omission in taken.left_out]
    if taken.beams:
        result.filings += _filings(notice, satellite_deg, taken, _notes(notice, everyone))


def read_database(
    source: Source, criteria: Criteria, *, administrations: Sequence[str], networks: Sequence[str]
) -> Import:
    """With no administrations or networks, all are taken. Raises InputError if the file cannot be used."""
    database = Database(source)
    everyone, strays = joined(database, read_tables(database))
    notices = chosen(everyone, administrations, networks, source.name)

    result = Import(database=source.name, sha256=source.sha256(), left_out=list(strays))
    if others := len(everyone) - len(notices):
        result.left_out.append(Omission(plural(others, "notice"), "not chosen by --administration or --network"))
    for notice in notices:
        _add_notice(result, notice, everyone, criteria)
    # Any of the stray rows may once have been part of any filing.
    result.filings = [replace(filing, left_out=filing.left_out + strays) for filing in result.filings]
    return result
