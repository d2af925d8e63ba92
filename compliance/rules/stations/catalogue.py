"""The table of station rules."""

from collections.abc import Callable

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import Verdicts
from compliance.models.progress import Progress
from compliance.rules.stations import article21, f1249
from compliance.rules.stations.study import StationStudy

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


def judge_stations(study: StationStudy, progress: Progress) -> list[Verdicts]:
    rules = [rule for rule in study.criteria.rules if rule.code in STATION_RULES]
    verdicts = []
    for done, rule in enumerate(rules):
        progress(rule.code, done / len(rules))
        with np.errstate(invalid="ignore"):
            verdicts.append(STATION_RULES[rule.code](study, rule))
    return verdicts
