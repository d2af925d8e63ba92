"""Today's failures as waivers in TOML.

Every figure is rounded toward the worse side, so that a waiver covers the finding that it was written for.
"""

import json
import tomllib
from collections import Counter
from collections.abc import Mapping
from datetime import date
from pathlib import Path

from compliance.models import input_limits
from compliance.models.terms import ARC_STEP_DEG, THE_ARC, Harm, Span, StationIdentity, Terms, width_deg
from compliance.notation.wording import printable, rounded_up
from compliance.problems import file_error
from compliance.results.waiving.breaches import Breach
from compliance.results.waiving.harm_objections import harm_key, harm_objection
from compliance.results.waiving.scope import pattern_for

_DIGITS = 3
_GROUND_DIGITS = 1  # of the bounds of a place
_NEW_FILE_HEADING = "# Accepted findings. Each fails again if it grows worse or expires."
# Their limit depends on the direction or on the neighbour, so a change for the better can raise their value.
_JUDGED_BY_MARGIN = ("RR21-4", "BSS-NEIGHBOUR")


def waiver_entries(breaches: list[Breach], *, target: Path, reason: str, expires: date | None) -> list[str]:
    """One table for each distinct failure, with the number of findings that it covers."""
    patterns = {file: pattern_for(file, target) for file in {breach.assessment.file for breach in breaches}}
    counts = Counter(
        _table(breach, pattern=patterns[breach.assessment.file], reason=reason, expires=expires) for breach in breaches
    )
    return [f"\n{table}\ncount = {count}\n" for table, count in sorted(counts.items())]


def _table(breach: Breach, *, pattern: str, reason: str, expires: date | None) -> str:
    rule, terms = breach.verdicts.rule, breach.terms
    keys: dict[str, object] = {"rule": rule.code, "subject": breach.subject.key, "file": pattern}
    identity = terms.identity._asdict()
    if terms.known_by_azimuth and terms.azimuth_deg is not None:
        identity["azimuth_deg"] = round(terms.azimuth_deg, _DIGITS)
    keys["station" if isinstance(terms.identity, StationIdentity) else "network"] = identity
    keys |= {"reason": reason, "expires": expires}
    if breach.value is not None and rule.code not in _JUDGED_BY_MARGIN:
        keys["value"] = _rounded_down(breach.value) if rule.at_least else rounded_up(breach.value, _DIGITS)
    if breach.margin is not None:
        keys["margin"] = _rounded_down(breach.margin)
    keys["power"] = _power_keys(terms) or None
    keys["channels"] = terms.channels
    if terms.resampled is not None and any(harm.latitudes is not None for harm in terms.harms):
        keys["fine_sample"] = True

    lines = ["[[waivers]]", *_assignments(keys)]
    if terms.harms:
        lines += ["harms = [", *(_harm_line(harm) for harm in _waived_harms(terms.harms)), "]"]
    return "\n".join(lines)


def _power_keys(terms: Terms) -> dict[str, float]:
    keys = {}
    for key in terms.power_keys:
        level = getattr(terms.power, key)
        if level is not None:
            keys[key] = _rounded_down(level) if key == "least_eirp_dbw" else rounded_up(level, _DIGITS)
    return keys


def _rounded_down(value: float, digits: int = _DIGITS) -> float:
    return -rounded_up(-value, digits)


def _rounded_outward(span: Span) -> Span:
    return _rounded_down(span[0], _GROUND_DIGITS), rounded_up(span[1], _GROUND_DIGITS)


def _waived_longitudes(harm: Harm) -> Span | None:
    if harm.longitudes is None:
        return None
    west_deg, east_deg = _rounded_outward(harm.longitudes)
    if harm.to == THE_ARC:
        # A stretch ends somewhere before the next sample.
        west_deg, east_deg = west_deg - ARC_STEP_DEG, east_deg + ARC_STEP_DEG
    ends_have_crossed = width_deg((west_deg, east_deg)) < width_deg(harm.longitudes) - 1
    if ends_have_crossed:
        return -180, 180
    return (west_deg + 360 if west_deg < -180 else west_deg), (east_deg - 360 if east_deg > 180 else east_deg)


def _rounded(harm: Harm) -> Harm:
    return harm._replace(
        margin=None if harm.margin is None else _rounded_down(harm.margin),
        latitudes=None if harm.latitudes is None else _rounded_outward(harm.latitudes),
        longitudes=_waived_longitudes(harm),
        area_km2=None if harm.area_km2 is None else rounded_up(harm.area_km2, 0),
    )


def _waived_harms(harms: tuple[Harm, ...]) -> list[Harm]:
    """The worst first, without those that another takes in, as when the readings of a doubt harm the same position."""
    kept: dict[tuple[str, bool], list[Harm]] = {}
    for harm in sorted(harms, key=lambda harm: (harm.margin or 0, harm.to, harm.longitudes or (), harm.name)):
        namesakes = kept.setdefault(harm_key(harm), [])
        if all(harm_objection(waived, harm) for waived in namesakes):
            namesakes.append(_rounded(harm))
    return [harm for namesakes in kept.values() for harm in namesakes]


def _harm_line(harm: Harm) -> str:
    keys = harm._asdict() | {"unseen": harm.unseen or None, "name": None}
    comment = f"  # {printable(harm.name)}" if harm.name else ""
    return f"    {_toml_value(keys)},{comment}"


def _assignments(keys: Mapping[str, object]) -> list[str]:
    return [f"{key} = {_toml_value(value)}" for key, value in keys.items() if value is not None]


def _toml_value(value: object) -> str:
    if isinstance(value, str):
        return _toml_string(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:z.15g}"
    if isinstance(value, tuple):
        return f"[{', '.join(_toml_value(item) for item in value)}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(_assignments(value))} }}"
    return str(value)


def _toml_string(text: str) -> str:
    # JSON's escapes are TOML's too, but for halves of a surrogate pair and the delete character.
    without_surrogates = text.encode("utf-8", "replace").decode()
    return json.dumps(without_surrogates, ensure_ascii=False).replace("\x7f", "\\u007f")


def with_entries(file: str, old_text: str, entries: list[str]) -> str:
    """The file's text, comments and all, with the entries after it."""
    opening = old_text.rstrip("\n") if old_text.strip() else _NEW_FILE_HEADING
    text = opening + "\n" + "".join(entries)
    if len(text.encode()) > input_limits.DOCUMENT_BYTES:
        raise file_error(file, "with so many waivers the file would be too large to read; narrow them with --select")
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        raise file_error(file, "waivers can be added only to a file that lists them as [[waivers]] tables") from None
    return text
