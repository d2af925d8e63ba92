"""Every rule of a run, measured on some stations in every way that they can be read. Advice has to hold in all."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.stations import Stations
from compliance.physics.arrays import Bools, Floats, Ints
from compliance.rules.stations.measured import Measured, StationRule
from compliance.rules.stations.needs import Needs
from compliance.rules.stations.study import StationStudy

Tests = Sequence[tuple[Rule, StationRule]]


class Trial(NamedTuple):
    """One rule, on the stations or the other readings that it may apply to, less some that plainly meet it."""

    rule_number: int  # its place among the tests
    is_pointing_rule: bool
    as_read: bool
    study: StationStudy
    rows: Ints  # in that study
    station: Ints  # for each of those rows, its place among the stations that are on trial
    measured: Measured


def pointing_tests(tests: Tests) -> Tests:
    return [(rule, test) for rule, test in tests if Needs.AIM in test.needs]


def _plainly_well_aimed(study: StationStudy, tests: Tests, rows: Ints, applying: list[Bools]) -> Bools:
    """The stations that plainly meet every pointing rule. Those rules ask for no less power of them, and no turn."""
    well_aimed = np.ones(len(rows), bool)
    for (rule, test), applies in zip(tests, applying, strict=True):
        if Needs.AIM in test.needs and applies.any():
            well_aimed[applies] &= test.plainly_met(study, rule, rows[applies])
    return well_aimed


def _trials(study: StationStudy, tests: Tests, rows: Ints, *, station: Ints, as_read: bool) -> list[Trial]:
    applying = [test.may_apply(study, rule, rows) for rule, test in tests]
    # A station that has to turn needs the clearance of each of its other readings, however well that one is aimed.
    well_aimed = _plainly_well_aimed(study, tests, rows, applying) if as_read else np.zeros(len(rows), bool)
    trials = []
    for number, (rule, test) in enumerate(tests):
        applies = applying[number]
        if Needs.AIM in test.needs:
            applies = applies & ~well_aimed
        if applies.any():
            trial = Trial(
                rule_number=number,
                is_pointing_rule=Needs.AIM in test.needs,
                as_read=as_read,
                study=study,
                rows=rows[applies],
                station=station[applies],
                measured=test.measure(study, rule, rows[applies]),
            )
            trials.append(trial)
    return trials


def _turned(stations: Stations, azimuth_deg: Floats) -> Stations:
    return replace(stations, pointing=replace(stations.pointing, azimuth_deg=azimuth_deg))


def trials_of(study: StationStudy, tests: Tests, rows: Ints, turned_to_deg: Floats | None = None) -> list[Trial]:
    """With ``turned_to_deg``, each station has that azimuth, whichever it was read to have."""
    each = np.arange(len(rows))
    if turned_to_deg is not None:
        study, rows = study.of_others(_turned(study.stations.take(rows), turned_to_deg)), each
    trials = _trials(study, tests, rows, station=each, as_read=True)
    if not study.stations.doubts:
        return trials

    from compliance.rules.stations.readings import other_readings

    readings = other_readings(study.stations.take(rows))
    if readings is None:
        return trials
    reread = readings.stations
    if turned_to_deg is not None:
        reread = _turned(reread, turned_to_deg[readings.station_row])
    # The transmitter at the far end of a hop is not mended from this end.
    own = np.flatnonzero(readings.is_a_station & ~readings.is_another_station)
    return trials + _trials(study.of_others(reread), tests, own, station=readings.station_row[own], as_read=False)
