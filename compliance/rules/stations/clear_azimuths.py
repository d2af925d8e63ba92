"""The nearest azimuth on either side at which a station meets every pointing rule, at its present power and elevation.

For a dish, each rule asks for a separation from the arc or from each relay position, and so rules out some ranges of
azimuth. The ranges of all the rules are joined. No one angle is true of a sector, which is turned in steps instead.
"""

from typing import NamedTuple

import numpy as np

from compliance.physics import keep_out
from compliance.physics.arrays import Bools, Floats, Ints, floats
from compliance.physics.separation import Pointing
from compliance.rules.stations.study import StationStudy
from compliance.rules.stations.trials import Tests, Trial, pointing_tests, trials_of

# A sector is turned in coarse steps, in a few stages of which most need only the first. Then the last step is halved.
_COARSE_STEP_DEG = 3.2
_STEPS_A_STAGE = 8
_HALVINGS = 5  # which leave 0.1°


class ClearAzimuths(NamedTuple):
    """Both azimuths are NaN where there is none to advise."""

    anticlockwise_deg: Floats
    clockwise_deg: Floats
    looked_for: Bools
    none_is_clear: Bools  # for certain, and not merely for want of an input


def _stations_where(count: int, trials: list[Trial], masks: list[Bools]) -> Bools:
    """The stations of which any row of any trial is in that trial's mask."""
    found = np.zeros(count, bool)
    for trial, mask in zip(trials, masks, strict=True):
        found[trial.station[mask]] = True
    return found


def _of_dishes(study: StationStudy, rows: Ints, trials: list[Trial], wanted: Bools) -> tuple[keep_out.KeepOut, Bools]:
    """The joined range of each station, and whether all that it depends on is known."""
    is_known = wanted.copy()
    ruled_out = []
    from_arc = []
    for trial in trials:
        assert trial.measured.clearance is not None
        clearance = trial.measured.clearance()
        is_known[trial.station[np.isnan(clearance.needed_deg)]] = False
        asks = is_known[trial.station] & (clearance.needed_deg > 0)
        is_known[trial.station[asks & ~trial.study.geometry.aimed[trial.rows]]] = False
        asks &= is_known[trial.station]

        pointing = trial.study.stations.pointing.take(trial.rows[asks])
        if clearance.by_position_deg is None:
            from_arc.append((pointing, clearance.needed_deg[asks], trial.station[asks]))
        else:
            ranges = keep_out.around_positions(
                pointing, study.geometry.positions_deg, clearance.by_position_deg()[asks]
            )
            ruled_out.append(keep_out.RuledOut.of(ranges, beam=trial.station[asks]))

    # A search along the arc is slow to start, so one serves all the rules.
    if from_arc:
        pointings, needed_deg, stations = zip(*from_arc, strict=True)
        ranges = keep_out.around_arc(Pointing.end_to_end(list(pointings)), np.concatenate(needed_deg))
        ruled_out.append(keep_out.RuledOut.of(ranges, beam=np.concatenate(stations)))
    return keep_out.joined_around(study.stations.pointing.azimuth_deg[rows], ruled_out), is_known


def _is_clear(study: StationStudy, tests: Tests, rows: Ints, azimuth_deg: Floats) -> Bools:
    trials = trials_of(study, tests, rows, turned_to_deg=keep_out.on_compass_deg(azimuth_deg))
    return ~_stations_where(len(rows), trials, [~trial.measured.met for trial in trials])


def _by_turning(study: StationStudy, tests: Tests, rows: Ints, direction: Floats) -> Floats:
    """``direction`` is +1 for clockwise and −1 for anticlockwise. The result is NaN if no step is clear."""
    start_deg = np.round(study.stations.pointing.azimuth_deg[rows], 1)
    turn_deg = np.full(len(rows), np.nan)
    steps_deg = np.arange(_COARSE_STEP_DEG, 360, _COARSE_STEP_DEG)
    for stage_deg in steps_deg.reshape(-1, _STEPS_A_STAGE):
        left = np.flatnonzero(np.isnan(turn_deg))
        if not len(left):
            break
        trial_deg = start_deg[left, None] + direction[left, None] * stage_deg
        clear = _is_clear(study, tests, rows[left].repeat(_STEPS_A_STAGE), trial_deg.ravel()).reshape(trial_deg.shape)
        turn_deg[left] = np.where(clear.any(axis=1), stage_deg[clear.argmax(axis=1)], np.nan)

    found = ~np.isnan(turn_deg)
    for halving in range(1, _HALVINGS + 1):
        less_deg = turn_deg[found] - _COARSE_STEP_DEG / 2**halving
        clear = _is_clear(study, tests, rows[found], start_deg[found] + direction[found] * less_deg)
        turn_deg[found] = np.where(clear, less_deg, turn_deg[found])
    return keep_out.on_compass_deg(start_deg + direction * turn_deg)


def clear_azimuths(study: StationStudy, tests: Tests, rows: Ints, trials: list[Trial]) -> ClearAzimuths:
    """For those of the stations that break a pointing rule as read, and have a direction. ``trials`` are theirs."""
    count = len(rows)
    trials = [trial for trial in trials if trial.is_pointing_rule]
    breaks = _stations_where(count, trials, [trial.measured.broken & trial.as_read for trial in trials])
    all_round = _stations_where(count, trials, [trial.study.geometry.non_directional[trial.rows] for trial in trials])
    is_sector = _stations_where(count, trials, [trial.study.geometry.sector[trial.rows] for trial in trials])
    clear = ClearAzimuths(
        anticlockwise_deg=np.full(count, np.nan),
        clockwise_deg=np.full(count, np.nan),
        looked_for=breaks & ~all_round,
        none_is_clear=np.zeros(count, bool),
    )

    dishes = clear.looked_for & ~is_sector
    if dishes.any():
        ranges, is_known = _of_dishes(study, rows, trials, dishes)
        clear.anticlockwise_deg[is_known] = ranges.first_deg[is_known]
        clear.clockwise_deg[is_known] = ranges.last_deg[is_known]
        clear.none_is_clear[is_known] = ~ranges.some_azimuth_complies[is_known]

    sectors = clear.looked_for & is_sector
    if sectors.any():
        directions = floats([-1, +1]).repeat(np.count_nonzero(sectors))
        both_deg = _by_turning(study, pointing_tests(tests), np.tile(rows[sectors], 2), directions)
        clear.anticlockwise_deg[sectors], clear.clockwise_deg[sectors] = both_deg.reshape(2, -1)
        # A narrow gap may be stepped over in one direction, and met in the other.
        lacks_one = np.isnan(clear.anticlockwise_deg) | np.isnan(clear.clockwise_deg)
        only_deg = np.fmax(clear.anticlockwise_deg, clear.clockwise_deg)
        clear.anticlockwise_deg[lacks_one] = clear.clockwise_deg[lacks_one] = only_deg[lacks_one]
    return clear
