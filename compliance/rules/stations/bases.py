"""What each station's finding rests on: the figures that it used, its band, the relay positions, and the method."""

import math

import numpy as np

from compliance.models.basis import Basis
from compliance.models.criteria import Criteria, Rule
from compliance.physics.antennas import is_omnidirectional
from compliance.physics.arrays import Bools, Ints
from compliance.rules.stations.measured import StationRule
from compliance.rules.stations.needs import Needs
from compliance.rules.stations.sharing import band_basis, changed_by_project
from compliance.rules.stations.study import StationStudy

_UNKNOWN_WIDTH = "unknown_bandwidth_percent"


def _where_used(study: StationStudy, rule: Rule, key: str, rows: Ints) -> Bools:
    """The stations that one of the rule's figures bears on."""
    if rule.code == "RR21-2":
        case, _, _ = key.partition("_")
        return study.in_band(rows, rule.band(f"{case}_band_mhz")).possibly
    if rule.code == "RR21-5" and key == "low_limit_dbw":
        return study.in_band(rows, rule.band("low_band_mhz")).possibly
    if rule.code == "RR21-5" and key == "high_limit_dbw":
        _, from_mhz = rule.band("low_band_mhz")
        return study.in_band(rows, (from_mhz, math.inf)).possibly
    if key == "gas_threshold_db":
        claims_gas: Bools = ~np.isnan(study.stations.water_vapour_g_m3[rows])
        return claims_gas
    return np.ones(len(rows), bool)


def _of_figures(study: StationStudy, rule: Rule, rows: Ints) -> Ints:
    all_alike = len(rule.basis_of(rule.figures)) == 1
    if all_alike:
        return np.full(len(rows), rule.basis_of(rule.figures), np.uint8)
    basis = np.zeros(len(rows), np.uint8)
    for key in rule.figures:
        basis[_where_used(study, rule, key, rows)] |= rule.basis_of([key]).value
    return basis


def _of_positions(criteria: Criteria) -> Basis:
    """A verdict is on all the positions, and not only on the worst."""
    keys = ["edition_4_deg"]
    if criteria.positions_edition == 5:
        keys.append("added_in_edition_5_deg")
    return criteria["positions"].basis_of(keys)


def _has_our_pattern(study: StationStudy, rows: Ints) -> Bools:
    """The pattern of a sector, or of an omnidirectional antenna, is this tool's own model."""
    omnidirectional = is_omnidirectional(study.geometry.non_directional[rows], study.stations.gain_dbi[rows])
    return study.geometry.sector[rows] | omnidirectional


def _exemption_rests_on_project(study: StationStudy, rows: Ints) -> Bools:
    """Any shared band beside an exempt one takes the exemption away, so each that a project changed bears on it."""
    table = study.criteria["shared_bands"]
    changed = [] if table.confirmation else changed_by_project(table)
    if not changed:
        return np.zeros(len(rows), bool)
    return study.stations.transhorizon[rows] & study.emissions.take(rows).in_bands(changed).possibly


def _width_may_decide(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    """The stations with no bandwidth whose finding rests on the width that is allowed for."""
    decides: Bools = ~study.emissions.width_known[rows]
    if _UNKNOWN_WIDTH in study.criteria["shared_bands"].overridden or not decides.any():
        return decides
    # The shipped width counts only where it alone brings the station into the band.
    in_band = study.in_shared_bands(rows) if "shared_bands" in rule.uses else study.in_band(rows, rule.band())
    return decides & ~in_band.certainly


def station_bases(study: StationStudy, rule: Rule, test: StationRule, rows: Ints) -> Ints:
    """For each station, every ``Basis`` that its finding rests on."""
    criteria = study.criteria
    basis = _of_figures(study, rule, rows)
    if "positions" in rule.uses:
        basis |= _of_positions(criteria).value
    if "shared_bands" in rule.uses:
        basis |= band_basis(study, rows, fully_shared=test.only_where_fully_shared)
    if "transhorizon" in rule.uses:
        basis[study.stations.transhorizon[rows]] |= criteria["transhorizon"].basis_of(["bands_mhz"]).value
        basis[_exemption_rests_on_project(study, rows)] |= Basis.OVERRIDDEN.value
    basis[_width_may_decide(study, rule, rows)] |= criteria["shared_bands"].basis_of([_UNKNOWN_WIDTH]).value
    if rule.code == "RR21-4":
        basis |= criteria["RR21-2"].basis_of(["low_separation_deg"]).value
    if Needs.PATTERN in test.needs:
        basis[_has_our_pattern(study, rows)] |= Basis.OURS.value
    return basis
