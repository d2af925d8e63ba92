"""A transmitting beam of the database, as the beams of a filing.

A filing's beam has one power, emission, polarization, status and set of test points. So only groups that agree in all
of those are merged, and a beam whose groups differ becomes several. So does a group with several powers or emissions,
and those parts are marked as alternatives.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from compliance.geography.regions import REGIONS
from compliance.models.criteria import Criteria
from compliance.models.imports import ImportedBeam, Omission, Remark, doubt, groups_in_words
from compliance.notation.wording import listed, quoted
from compliance.readers.sns import frequencies
from compliance.readers.sns.antennas import Antenna, antenna_of, boresight_of
from compliance.readers.sns.carriers import carriers_of, polarization_of, status_of
from compliance.readers.sns.guesses import coverage_objection
from compliance.readers.sns.joins import MODIFIED, SUPPRESSED, Beam, Group
from compliance.readers.sns.regions import likely_regions, regions_served
from compliance.readers.sns.stations import Points, points_of, receiver_doubts
from compliance.readers.sns.tables import GroupRow

_TRANSMITTING = "E"
_RECEIVING = "R"
_PLAIN_ACTIONS = ("", "A")  # none, or an addition
_WHY_NO_AREA = "ITU symbols are not ISO codes, so only the test points are checked until you add a service_area"


class _Alternatives(NamedTuple):
    """The beams that stand for one group, with one for each of its powers and emissions."""

    region: int
    beams: tuple[ImportedBeam, ...]


@dataclass
class Taken:
    """What came of some beams."""

    beams: list[tuple[int, ImportedBeam]] = field(default_factory=list)  # each with its Region
    left_out: list[Omission] = field(default_factory=list)


def action_doubts(act_code: str, what: str) -> list[Remark]:
    if act_code in _PLAIN_ACTIONS:
        return []
    action = "is a modification" if act_code == MODIFIED else f"has the unknown action {quoted(act_code)}"
    return [doubt(f"The {what} {action}, and may hold only what changes. Add whatever stays as it was.")]


def _region_doubts(regions: list[int]) -> list[Remark]:
    if len(regions) == 1:
        return []
    either = listed([str(region) for region in regions], "or")
    return [doubt(f"Its Region cannot be told: it may be {either}. Make sure that it is {regions[0]}, as filed here.")]


def _point_faults(points: Points, antenna: Antenna, satellite_deg: float) -> list[str]:
    if not points.kept:
        untested = ", so the meaning of its orientation could not be tested" if antenna.ellipse else ""
        return [f"It has no test points{untested}. Give test_points or a service_area."]
    if antenna.ellipse and (objection := coverage_objection(antenna.ellipse, satellite_deg, points.kept)):
        return [objection]
    return []


@dataclass(frozen=True)
class _BeamReader:
    beam: Beam
    antenna: Antenna
    satellite_deg: float
    inherited: list[Remark]  # from the notice and the beam
    criteria: Criteria
    taken: list[_Alternatives] = field(default_factory=list)
    # What many groups of a beam have in common is listed once.
    groups_by_omission: dict[Omission, list[int]] = field(default_factory=dict)

    def _leave_out(self, group: Group, why: str, part: str = "", may_matter: bool = False) -> None:
        group_ids = self.groups_by_omission.setdefault(Omission(part, why, may_matter), [])
        if group.id is not None and group.id not in group_ids:
            group_ids.append(group.id)

    def left_out(self) -> list[Omission]:
        omissions = []
        for omission, group_ids in self.groups_by_omission.items():
            names = [f"beam {quoted(self.beam.row.beam_name)}", groups_in_words(group_ids), omission.what]
            omissions.append(omission._replace(what=", ".join(name for name in names if name)))
        return omissions

    def _is_in_band(self, group: Group, regions: list[int]) -> bool:
        if frequencies.may_be_broadcasting(group, self.beam.row, regions, self.criteria):
            return True
        bands = "bands" if len(regions) > 1 else f"band of Region {regions[0]}"
        span = frequencies.where_it_lies(group, self.beam.row)
        self._leave_out(group, f"it lies in {span}, outside the broadcasting {bands} in Appendix 30")
        return False

    def _channel_sets(self, group: Group, region: int) -> list[tuple[tuple[int, ...], list[str]]]:
        """The channels, and apart from them a set of none, with its fault, for what no channel number can state."""
        channel_by_mhz = {
            mhz: frequencies.channel_of(mhz, region, self.criteria) for mhz in frequencies.frequencies_mhz(group)
        }
        channels = tuple(channel for channel in channel_by_mhz.values() if channel)
        faults = []
        if off_raster := [mhz for mhz, channel in channel_by_mhz.items() if not channel]:
            words = frequencies.in_words(off_raster)
            self._leave_out(group, f"off the channel raster of Region {region}", part=words, may_matter=True)
            faults.append(
                f"It stands for {words}, off the channel raster of Region {region}. "
                "Give the right channels, or check that by other means and remove this beam."
            )
        if frequencies.lacks_a_frequency(group):
            faults.append("It stands for assignments whose frequency the database does not give. Give their channels.")

        sets: list[tuple[tuple[int, ...], list[str]]] = [(channels, [])] if channels else []
        return [*sets, ((), faults)] if faults else sets

    def read(self, group: Group) -> None:
        if group.row.act_code == SUPPRESSED:
            self._leave_out(group, "it is suppressed")
            return
        if not self._is_in_band(group, list(REGIONS)):
            return
        points = points_of(group, self.satellite_deg)
        boresight = boresight_of(self.beam.row)
        regions = likely_regions(points.kept, boresight, frequencies.frequencies_mhz(group), self.criteria)
        # A group that also serves another Region may be broadcasting there.
        if not self._is_in_band(group, sorted({*regions, *regions_served(points.kept)})):
            return
        for omission in points.left_out:
            self._leave_out(group, omission.why, part=omission.what, may_matter=omission.may_matter)
        if group.area_symbols:
            self._leave_out(group, _WHY_NO_AREA, part=f"the service area {listed(sorted(set(group.area_symbols)))}")
        self._take(group, points, regions)

    def _take(self, group: Group, points: Points, regions: list[int]) -> None:
        antenna, region, name = self.antenna, regions[0], self.beam.row.beam_name or "unnamed"
        polarization, about_polarization = polarization_of(group.row)
        status, about_status = status_of(group.row)
        remarks = [
            *self.inherited,
            *action_doubts(group.row.act_code, "group"),
            *_region_doubts(regions),
            *antenna.remarks,
            *about_polarization,
            *about_status,
            *points.remarks,
            *receiver_doubts(group, region, self.criteria),
        ]
        faults = [*antenna.faults, *_point_faults(points, antenna, self.satellite_deg)]
        carriers = carriers_of(group, antenna.gain_dbi, frequencies.channel_width_mhz(self.criteria, region))
        for channels, channel_faults in self._channel_sets(group, region):
            beams = []
            for carrier in carriers:
                imported = ImportedBeam(
                    name=name,
                    filed_name=name,
                    group_ids=() if group.id is None else (group.id,),
                    channels=channels,
                    polarization=polarization,
                    eirp_dbw=carrier.eirp_dbw,
                    status=status,
                    gain_dbi=antenna.gain_dbi,
                    pattern=antenna.pattern,
                    emission=carrier.emission,
                    ellipse=antenna.ellipse,
                    test_points=points.kept,
                    remarks=(*carrier.remarks, *remarks),
                    faults=(*channel_faults, *faults),
                )
                beams.append(imported)
            self.taken.append(_Alternatives(region, tuple(dict.fromkeys(beams))))


def _without_channels(beam: ImportedBeam) -> ImportedBeam:
    return replace(beam, group_ids=(), channels=())


def _merged(taken: list[_Alternatives]) -> list[tuple[int, ImportedBeam]]:
    """Each beam with its Region. Groups are merged whole, so that a beam is an alternative to the same ones in all."""
    alike: dict[tuple[int, frozenset[ImportedBeam]], list[_Alternatives]] = {}
    for group in taken:
        alike.setdefault((group.region, frozenset(map(_without_channels, group.beams))), []).append(group)
    merged = []
    for groups in alike.values():
        region, beams = groups[0]
        group_ids = tuple(sorted({group_id for group in groups for group_id in group.beams[0].group_ids}))
        channels = tuple(sorted({channel for group in groups for channel in group.beams[0].channels}))
        set_name = f"group {group_ids[0]}" if len(beams) > 1 and group_ids else None
        merged += [
            (region, replace(beam, group_ids=group_ids, channels=channels, alternative_set=set_name)) for beam in beams
        ]
    return merged


def take_beam(beam: Beam, satellite_deg: float, inherited: list[Remark], criteria: Criteria) -> Taken:
    """``inherited`` is what is said of every beam of the notice."""
    row, what = beam.row, f"beam {quoted(beam.row.beam_name)}"
    if row.emi_rcp == _RECEIVING:
        return Taken(left_out=[Omission(what, "it is a receiving beam")])
    if row.act_code == SUPPRESSED:
        return Taken(left_out=[Omission(what, "it is suppressed")])

    inherited = [*inherited, *action_doubts(row.act_code, "beam")]
    if row.emi_rcp != _TRANSMITTING:
        inherited.append(doubt("The database does not say that it transmits. If it receives, remove it."))
    reader = _BeamReader(beam, antenna_of(beam, satellite_deg, criteria), satellite_deg, inherited, criteria)
    for group in beam.groups or [Group(None, GroupRow(None, row.ntc_id, row.emi_rcp, row.beam_name))]:
        reader.read(group)
    left_out = reader.left_out()
    if reader.taken:
        left_out += [omission._replace(what=f"{what}, {omission.what}") for omission in reader.antenna.left_out]
    return Taken(beams=_merged(reader.taken), left_out=left_out)
