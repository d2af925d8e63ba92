"""The table of station rules."""

from collections.abc import Callable

import numpy as np

from compliance.models.findings import Verdicts
from compliance.models.results import Assessment
from compliance.models.stations import Stations
from compliance.problems import Log
from compliance.rules import allowances, article21, f1249
from compliance.rules.criteria import Criteria, Rule
from compliance.rules.station_study import StationStudy

STATION_RULES: dict[str, Callable[[StationStudy, Rule], Verdicts]] = {
    "F1249-DRS": f1249.toward_relays,
    "F1249-ATPC": f1249.at_full_power_control,
    "F1249-ARC": f1249.toward_arc,
    "RR21-2": article21.off_the_arc,
    "RR21-3": article21.greatest_eirp,
    "RR21-4": article21.eirp_near_arc,
    "RR21-5": article21.antenna_power,
    "RR21-5A": article21.antenna_power_at_18_ghz,
}


def assess_stations(stations: Stations, criteria: Criteria, log: Log, step: Callable[[str, float], None]) -> Assessment:
    study = StationStudy(stations, criteria)
    allowances.warn_of_stray_claims(study, log)
    rules = [rule for rule in criteria.rules if rule.code in STATION_RULES]
    verdicts = []
    for done, rule in enumerate(rules):
        step(rule.code, done / len(rules))
        # NaN marks a missing input, and is meant to run through the arithmetic.
        with np.errstate(invalid="ignore"):
            verdicts.append(STATION_RULES[rule.code](study, rule))
    return Assessment(stations.file, len(stations), study.subjects, verdicts, stations=study)
