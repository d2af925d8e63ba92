"""The station rules by their codes, and how they are run on a file's stations."""

from dataclasses import replace

import numpy as np

from compliance.models.basis import Basis
from compliance.models.criteria import Rule
from compliance.models.findings import NOT_EVALUATED, PASS, Figures, Verdicts, VerdictsOnDemand
from compliance.models.progress import Progress
from compliance.physics.arrays import Ints
from compliance.problems import Log
from compliance.rules.judging import shown_margin, statuses
from compliance.rules.stations import f1249_arc, f1249_atpc, f1249_drs, rr21_2, rr21_3, rr21_4, rr21_5, rr21_5a
from compliance.rules.stations.bases import station_bases
from compliance.rules.stations.explanations import explain
from compliance.rules.stations.measured import StationRule
from compliance.rules.stations.remedies import Adviser
from compliance.rules.stations.study import StationStudy

STATION_RULES: dict[str, StationRule] = {
    "F1249-DRS": f1249_drs.RULE,
    "F1249-ATPC": f1249_atpc.RULE,
    "F1249-ARC": f1249_arc.RULE,
    "RR21-2": rr21_2.RULE,
    "RR21-3": rr21_3.RULE,
    "RR21-4": rr21_4.RULE,
    "RR21-5": rr21_5.RULE,
    "RR21-5A": rr21_5a.RULE,
}

# This bounds the memory that a rule's tables of stations by positions can take.
_STATIONS_AT_A_TIME = 128_000


def _selected_rules(study: StationStudy) -> list[Rule]:
    return [rule for rule in study.criteria.rules if rule.code in STATION_RULES]


def adviser_of(study: StationStudy) -> Adviser:
    return Adviser(study, [(rule, STATION_RULES[rule.code]) for rule in _selected_rules(study)])


def _judge(study: StationStudy, rule: Rule, all_rows: Ints, adviser: Adviser | None = None) -> Verdicts:
    """The other readings of a station get no advice of their own."""
    test = STATION_RULES[rule.code]
    rows = all_rows[test.may_apply(study, rule, all_rows)]

    status = np.full(len(rows), NOT_EVALUATED, np.int8)
    value, limit, margin = np.empty((3, len(rows)))
    basis = station_bases(study, rule, test, rows)
    is_measured = np.zeros(len(rows), bool)

    def measure(indices: Ints) -> None:
        waiting = indices[~is_measured[indices]]
        for start in range(0, len(waiting), _STATIONS_AT_A_TIME):
            block = waiting[start : start + _STATIONS_AT_A_TIME]
            measured = test.measure(study, rule, rows[block])
            status[block] = statuses(rule, met=measured.met, broken=measured.broken)
            # A bound is no value, and must not be shown as one.
            evaluated = status[block] != NOT_EVALUATED
            value[block] = np.where(evaluated, measured.value, np.nan)
            limit[block] = measured.limit
            margin[block] = np.where(evaluated, shown_margin(measured.margin), np.nan)
            if measured.by_our_method is not None:
                basis[block[measured.by_our_method]] |= Basis.OURS.value
            is_measured[block] = True

    def figures(indices: Ints) -> Figures:
        measure(indices)
        return Figures(value=value[indices], limit=limit[indices], margin=margin[indices])

    # A station that plainly meets the rule is measured only if its figures are shown. That cannot change its
    # basis, since it needs no credit for terrain.
    if len(rows):
        status[test.plainly_met(study, rule, rows)] = PASS
    measure(np.flatnonzero(status != PASS))
    return VerdictsOnDemand(
        rule=rule,
        rows=rows,
        status=status.copy(),  # waivers change this one, and the words go by what the rule found
        basis=basis,
        figures=figures,
        explain=lambda indices: explain(study, rule, test, rows[indices], status[indices], adviser),
    )


def passes_on_terrain(study: StationStudy, all_verdicts: list[Verdicts]) -> Ints:
    """The stations that meet F1249-DRS, and would not without the credit for terrain."""
    for verdicts in all_verdicts:
        if verdicts.rule.code == "F1249-DRS":
            passing = verdicts.rows[verdicts.status == PASS]
            without_terrain = _judge(study.of_others(replace(study.stations, terrain=None)), verdicts.rule, passing)
            credited: Ints = without_terrain.rows[without_terrain.status != PASS]
            return credited
    return np.empty(0, np.intp)


def judge_stations(study: StationStudy, adviser: Adviser, log: Log, progress: Progress) -> list[Verdicts]:
    """The verdicts of each selected station rule."""
    rules = _selected_rules(study)
    verdicts = []
    for done, rule in enumerate(rules):
        progress(rule.code, done / len(rules))
        verdicts.append(_judge(study, rule, np.arange(len(study.stations)), adviser))
    if study.stations.doubts:
        # Most tables have no doubt, and a small check starts sooner without this.
        from compliance.rules.stations.every_reading import in_every_reading

        progress("the other readings of doubted rows", 1)
        return in_every_reading(study, verdicts, _judge, log)
    return verdicts
