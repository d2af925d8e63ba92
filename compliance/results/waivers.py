"""Waivers: accepted findings, which still show, and fail again when they grow worse or expire."""

from collections import Counter, defaultdict
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np

from compliance.models.findings import EQUAL, FAIL, WAIVED, WARN, Verdicts
from compliance.models.settings import Settings, Waiver
from compliance.notation.wording import quoted
from compliance.problems import Log
from compliance.results.assessment import Assessment


class _Breach(NamedTuple):
    file: str
    verdicts: Verdicts
    place: int

    def badness(self, value: float) -> float:
        return -value if self.verdicts.rule.at_least else value


def _objection(waiver: Waiver, breach: _Breach, today: date) -> str:
    """Why a waiver does not cover a finding, or nothing. An unknown figure is never within a waived one."""
    value, margin = breach.verdicts.value[breach.place], breach.verdicts.margin[breach.place]
    if waiver.expires and today > waiver.expires:
        return f"its waiver expired on {waiver.expires}"
    if waiver.value is not None and not breach.badness(value) <= breach.badness(waiver.value) + EQUAL:
        return f"worse than the waived value of {waiver.value:g}"
    if waiver.margin is not None and not margin >= waiver.margin - EQUAL:
        return f"worse than the waived margin of {waiver.margin:g}"
    return ""


def _breaches(assessments: list[Assessment], codes: set[str]) -> dict[tuple[str, str], list[_Breach]]:
    found = defaultdict(list)
    for assessment in assessments:
        for verdicts in assessment.verdicts:
            if verdicts.rule.code in codes:
                places = np.flatnonzero(np.isin(verdicts.status, (FAIL, WARN)))
                for place, subject in zip(places.tolist(), assessment.subjects(verdicts.rows[places]), strict=True):
                    found[verdicts.rule.code, subject.key].append(_Breach(assessment.file, verdicts, place))
    return found


def apply_waivers(assessments: list[Assessment], settings: Settings, today: date, log: Log) -> None:
    named: dict[tuple[str, str], list[Waiver]] = defaultdict(list)
    for waiver in settings.waivers:
        named[waiver.rule, waiver.subject].append(waiver)
    breaches = _breaches(assessments, {rule for rule, _ in named})
    uses: Counter[Waiver] = Counter()
    consulted = set()
    for key, waivers in named.items():
        # Stations may share an id. The worst finding picks first, and takes the tightest waiver that fits.
        for breach in sorted(
            breaches.get(key, []), key=lambda b: np.nan_to_num(b.verdicts.margin[b.place], nan=-np.inf)
        ):
            own = [w for w in waivers if w.file is None or settings.matches(Path(breach.file), w.file)]
            own.sort(key=lambda w: np.inf if w.value is None else breach.badness(w.value))
            consulted.update(own)
            objections = [_objection(w, breach, today) or "its waiver is used up" * (uses[w] == w.count) for w in own]
            if "" in objections:
                waiver = own[objections.index("")]
                uses[waiver] += 1
                breach.verdicts.status[breach.place] = WAIVED
                until = f" until {waiver.expires}" if waiver.expires else ""
                breach.verdicts.waiver_notes[breach.place] = f"waived{until}: {waiver.reason}"
            elif objections:
                breach.verdicts.waiver_notes[breach.place] = objections[-1]
    for waiver in settings.waivers:
        if waiver not in consulted and waiver.rule not in settings.criteria.left_out:
            message = f"unused waiver: nothing in this run breaks {waiver.rule} for {quoted(waiver.subject)}"
            log.warnings.append(replace(waiver.origin, message=message))
