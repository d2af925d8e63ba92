"""What a station harms when it breaks a rule, and at what power. A waiver holds for that and no more.

F1249-DRS, F1249-ATPC        each relay position that gets more than the limit, with its margin
F1249-ARC, RR21-2, RR21-4    each stretch of the arc that is too near to the beam
RR21-3, RR21-5, RR21-5A      nothing but the power, since they hold in every direction
"""

from collections import Counter
from dataclasses import replace

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.doubts import Doubt
from compliance.models.findings import finite
from compliance.models.stations import Stations
from compliance.models.terms import ARC_STEP_DEG, THE_ARC, Harm, Power, Span, StationIdentity, Terms
from compliance.notation.wording import east_west
from compliance.physics.arrays import Bools, Floats, Ints, wrap_deg
from compliance.rules.judging import is_broken
from compliance.rules.stations.allowances import assess_claims, may_claim
from compliance.rules.stations.catalogue import STATION_RULES
from compliance.rules.stations.discrimination import discrimination_at
from compliance.rules.stations.geometry import Geometry
from compliance.rules.stations.readings import OtherReadings, other_readings
from compliance.rules.stations.study import StationStudy

_ON_THE_POSITIONS = ("F1249-DRS", "F1249-ATPC")
_ON_THE_ARC = ("F1249-ARC", "RR21-2", "RR21-4")
_ON_ANTENNA_POWER = ("RR21-5", "RR21-5A")
_ARC_SAMPLES_DEG = np.arange(-180, 180, ARC_STEP_DEG)
# This bounds the memory that a table of stations by samples of the arc can take.
_STATIONS_AT_A_TIME = 2000


def _harmed_positions(study: StationStudy, rule: Rule, rows: Ints) -> list[list[Harm]]:
    stations = study.stations
    # Each of these tables has one row a station and one column a position.
    separation_deg = study.geometry.from_each_position_deg(rows)
    discrimination = discrimination_at(study.antennas(rows[:, None]), separation_deg)
    density_dbw_mhz = study.density_dbw_mhz[rows, None] - discrimination.assured_db
    if rule.code == "F1249-ATPC":
        density_dbw_mhz += stations.atpc_db[rows, None]
    else:
        claiming = np.flatnonzero(may_claim(study, rows))
        for n, claim in zip(claiming.tolist(), assess_claims(study, rule, rows[claiming]), strict=True):
            density_dbw_mhz[n] -= claim.allowance_by_position_db
    margin_db = rule["limit_dbw_mhz"] - density_dbw_mhz
    visible = ~np.isnan(separation_deg)

    names = [f"the relay position {east_west(position_deg)}" for position_deg in study.geometry.positions_deg.tolist()]
    harms: list[list[Harm]] = [[] for _ in rows]
    for n, position in np.argwhere(visible & is_broken(margin_db)).tolist():
        harms[n].append(Harm(to=names[position], margin=margin_db.item(n, position)))
    return harms


def _stretches(harmed: Bools) -> list[Span]:
    """Each unbroken run of the arc's samples, from its western end. The Earth hides some, so every run has ends."""
    western_ends = np.flatnonzero(harmed & ~np.roll(harmed, 1))
    eastern_ends = np.flatnonzero(harmed & ~np.roll(harmed, -1))
    crosses_180 = harmed[0] and harmed[-1]
    if crosses_180:
        eastern_ends = np.roll(eastern_ends, -1)
    return list(zip(_ARC_SAMPLES_DEG[western_ends].tolist(), _ARC_SAMPLES_DEG[eastern_ends].tolist(), strict=True))


def _nearest_sample(longitude_deg: Floats) -> Ints:
    return np.round((wrap_deg(longitude_deg) + 180) / ARC_STEP_DEG).astype(np.intp) % len(_ARC_SAMPLES_DEG)


def _harmed_arc(study: StationStudy, rule: Rule, rows: Ints) -> list[list[Harm]]:
    """The stretches that are nearer to the beam than the separation at which it would meet the rule."""
    stations = study.stations.take(rows)
    each = np.arange(len(rows))
    clearance = STATION_RULES[rule.code].measure(study, rule, rows).clearance
    assert clearance is not None
    separation_deg = Geometry(stations, _ARC_SAMPLES_DEG).from_each_position_deg(each)
    harmed = separation_deg < clearance().needed_deg[:, None]

    # A short stretch may lie between two samples, but it holds the nearest point.
    nearest_deg = study.geometry.from_arc(rows).longitude_deg
    harmed[each, _nearest_sample(nearest_deg)] = True
    # A non-directional antenna comes as near to the other half of the arc.
    mirrored_deg = 2 * stations.pointing.longitude_deg - nearest_deg
    harmed[each, _nearest_sample(mirrored_deg)] |= study.geometry.non_directional[rows]
    return [[Harm(to=THE_ARC, longitudes=stretch) for stretch in _stretches(samples)] for samples in harmed]


def _harms(study: StationStudy, rule: Rule, rows: Ints) -> list[list[Harm]]:
    if rule.code in _ON_THE_POSITIONS:
        return _harmed_positions(study, rule, rows)
    if rule.code in _ON_THE_ARC:
        return _harmed_arc(study, rule, rows)
    return [[] for _ in rows]


def _power(study: StationStudy, row: int) -> Power:
    stations = study.stations
    return Power(
        eirp_dbw=finite(stations.eirp_dbw.item(row)),
        density_dbw_mhz=finite(study.density_dbw_mhz.item(row)),
        antenna_power_dbw=finite(stations.antenna_power_dbw.item(row)),
        atpc_db=finite(stations.atpc_db.item(row)),
    )


def _power_keys(study: StationStudy, rule: Rule, rows: Ints) -> list[tuple[str, ...]]:
    """For each station, the levels that bear on the rule."""
    if rule.code in _ON_ANTENNA_POWER:
        return [("antenna_power_dbw", "atpc_db")] * len(rows)
    counts_density = np.full(len(rows), rule.code.startswith("F1249"))
    if rule.code == "RR21-2":
        counts_density = study.in_band(rows, rule.band("high_band_mhz")).possibly
    with_density, without_density = ("eirp_dbw", "density_dbw_mhz", "atpc_db"), ("eirp_dbw", "atpc_db")
    return [with_density if counts else without_density for counts in counts_density]


def _identity(stations: Stations, row: int) -> StationIdentity:
    return StationIdentity(
        latitude=stations.pointing.latitude_deg.item(row),
        longitude=stations.pointing.longitude_deg.item(row),
        frequency_mhz=stations.frequency_mhz.item(row),
    ).comparable()


def _terms_of_one_reading(study: StationStudy, rule: Rule, rows: Ints) -> list[Terms]:
    """For stations that certainly break the rule."""
    terms = []
    for start in range(0, len(rows), _STATIONS_AT_A_TIME):
        block = rows[start : start + _STATIONS_AT_A_TIME]
        power_keys, harms = _power_keys(study, rule, block), _harms(study, rule, block)
        terms += [
            Terms(
                identity=_identity(study.stations, row),
                power=_power(study, row),
                power_keys=power_keys[n],
                harms=tuple(harms[n]),
                azimuth_deg=finite(study.stations.pointing.azimuth_deg.item(row)),
            )
            for n, row in enumerate(block.tolist())
        ]
    return terms


def _worse_of(one: Terms, other: Terms) -> Terms:
    """A level that is not known in one reading is not known at all."""
    levels = [
        None if first is None or second is None else max(first, second)
        for first, second in zip(one.power, other.power, strict=True)
    ]
    return replace(one, power=Power(*levels), harms=tuple(dict.fromkeys(one.harms + other.harms)))


def _how_to_settle(what_is_open: str, doubts: tuple[Doubt, ...]) -> str:
    columns = " and ".join(dict.fromkeys(str(doubt.column) for doubt in doubts))
    remedies = "; and ".join(dict.fromkeys(doubt.settle for doubt in doubts))
    return f"the doubt about {columns} leaves open {what_is_open}. To settle it, {remedies}"


def _in_every_reading(
    as_read: Terms, row: int, readings: OtherReadings, terms_by_reading: dict[int, Terms], is_harmless: Bools
) -> Terms:
    terms = as_read
    # The reading with the fewest doubts names only those that are to blame.
    for index in sorted(readings.of_station(row), key=lambda index: len(readings.doubts_of(index))):
        if is_harmless[index]:
            continue
        if _identity(readings.stations, index) != as_read.identity:
            return replace(as_read, unsettled=_how_to_settle("which station this is", readings.doubts_of(index)))
        if index not in terms_by_reading:
            return replace(as_read, unsettled=_how_to_settle("how bad it is", readings.doubts_of(index)))
        terms = _worse_of(terms, terms_by_reading[index])
    return terms


def _has_twin(stations: Stations, rows: Ints) -> list[bool]:
    """Whether another row has the same id, site and frequency, as the antennas of a hub may."""
    latitude_deg, frequency_mhz = stations.pointing.latitude_deg, stations.frequency_mhz
    may_be_twin = np.isin(latitude_deg, latitude_deg[rows]) & np.isin(frequency_mhz, frequency_mhz[rows])
    candidates = np.flatnonzero(may_be_twin)
    names = {
        row: (key, _identity(stations, row))
        for row, key in zip(candidates.tolist(), stations.keys(candidates), strict=True)
    }
    counts = Counter(names.values())
    return [counts[names[row]] > 1 for row in rows.tolist()]


def station_terms(study: StationStudy, rule: Rule, rows: Ints) -> list[Terms]:
    """For stations whose finding is a failure or a warning."""
    as_read = _terms_of_one_reading(study, rule, rows)
    if rule.code not in _ON_THE_POSITIONS + _ON_THE_ARC:
        # Under the other rules, twins are told apart by what they harm.
        twins = _has_twin(study.stations, rows)
        as_read = [replace(terms, known_by_azimuth=twin) for terms, twin in zip(as_read, twins, strict=True)]
    readings = other_readings(study.stations.take(rows))
    if readings is None:
        return as_read
    reread = study.of_others(readings.stations)
    each = np.arange(len(readings.stations))
    test = STATION_RULES[rule.code]
    measured = test.measure(reread, rule, each)
    # A second transmitter in the row does not stand in the way of a waiver, unless it may need one too.
    is_harmless = readings.is_another_station & (measured.met | ~test.may_apply(reread, rule, each))
    # Any other reading that is not shown to break the rule has a power that is not known.
    bounded = np.flatnonzero(measured.broken)
    terms_by_reading = dict(zip(bounded.tolist(), _terms_of_one_reading(reread, rule, bounded), strict=True))
    return [_in_every_reading(terms, n, readings, terms_by_reading, is_harmless) for n, terms in enumerate(as_read)]
