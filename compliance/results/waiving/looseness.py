"""Waivers that would go on holding if their finding grew worse, or for another subject of the same name."""

from collections.abc import Iterable
from dataclasses import replace

from compliance.models.settings import Waiver
from compliance.notation.wording import listed, plural, quoted
from compliance.problems import Problem

# For each file. One that an earlier release wrote may have thousands.
_MOST_NAMED = 10
_WRITE_AFRESH = "delete it and run `compliance waive` to write it afresh"


def _has_no_bound(waiver: Waiver) -> bool:
    bounds_the_power = waiver.power is not None and any(level is not None for level in waiver.power)
    return waiver.value is None and waiver.margin is None and waiver.harms is None and not bounds_the_power


def is_loose(waiver: Waiver) -> bool:
    return _has_no_bound(waiver) or waiver.file is None


def _warning(waiver: Waiver) -> Problem:
    lacks, holds, keys = [], [], []
    if _has_no_bound(waiver):
        lacks.append("no bound")
        holds.append("however much worse the finding grows")
        keys.append("value")
    if waiver.file is None:
        lacks.append("no file")
        holds.append("in every file")
        keys.append("file")
    message = (
        f"loose waiver: that of {waiver.rule} for {quoted(waiver.subject)} has {listed(lacks)}, so it holds "
        f"{listed(holds)}. To tighten it, add {listed([f'`{key}`' for key in keys])}, or {_WRITE_AFRESH}"
    )
    return replace(waiver.origin, message=message)


def looseness_warnings(waivers: Iterable[Waiver]) -> list[Problem]:
    loose_by_file: dict[str, list[Waiver]] = {}
    for waiver in filter(is_loose, waivers):
        loose_by_file.setdefault(waiver.origin.file, []).append(waiver)

    warnings = []
    for loose in loose_by_file.values():
        # Those with no bound are the graver, and must not be lost among the many that only lack a file.
        loose.sort(key=lambda waiver: not _has_no_bound(waiver))
        warnings += [_warning(waiver) for waiver in loose[:_MOST_NAMED]]
        if rest := loose[_MOST_NAMED:]:
            message = (
                f"{plural(len(rest), 'more loose waiver')} in this file, with no bound or no file. To tighten one, "
                f"add `value` and `file`, or {_WRITE_AFRESH}"
            )
            warnings.append(replace(rest[0].origin, message=message))
    return warnings
