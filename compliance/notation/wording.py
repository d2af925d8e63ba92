"""How numbers, places and users' text are written in messages and reports."""

import math
import re
from collections.abc import Sequence

STATUS_WORDS = {"fail": "Fail", "not_evaluated": "Not evaluated", "warn": "Warn", "waived": "Waived", "pass": "Pass"}

_UNPRINTABLE = re.compile(
    "["
    "\x00-\x1f\x7f-\x9f"  # controls
    "\u2028-\u202e\u2066-\u2069"  # line separators and overrides of the direction of writing
    "\ud800-\udfff"  # surrogates
    "\ufffe\uffff"  # the two code points that XML forbids
    "]"
)
# CI runners obey ##[error] and ##vso[task.complete] anywhere in a line, and ::error:: at its start.
_RUNNER_COMMAND = re.compile(r"##(?=\w*\[)")

_MOST_QUOTED_CHARACTERS = 60
_MOST_DECIMALS = 6
_ROUNDING_NOISE = 1e-9  # a difference this small comes from floating point, and not from the input
_MINUTES_PER_DAY = 24 * 60


def _escaped(character: re.Match[str]) -> str:
    return ascii(character[0]).strip("'")


def printable(text: str) -> str:
    """The text on one line, with whatever could steer a terminal or break XML spelled out."""
    return _UNPRINTABLE.sub(_escaped, text)


def safe_line(text: str) -> str:
    """One line that no terminal or CI runner takes for a command."""
    line = printable(text)
    if "##" in line:
        line = _RUNNER_COMMAND.sub("# #", line)
    if line.lstrip().startswith("::"):
        line = "\\" + line
    return line + "\n"


def shortened(text: str, most: int) -> str:
    """The text in at most so many characters, with an ellipsis if it was cut."""
    if len(text) <= most:
        return text
    return text[: most - 1] + "…"


def quoted(value: object) -> str:
    """A user's value as a message shows it."""
    return f'"{shortened(str(value).strip(), _MOST_QUOTED_CHARACTERS)}"'


def plural(count: int, noun: str) -> str:
    """A count with its noun: "1 beam" or "1,200 stations"."""
    ending = "" if count == 1 else "s"
    return f"{count:,} {noun}{ending}"


def listed(words: Sequence[str], joiner: str = "and", most: int = 1000) -> str:
    """Words as a sentence lists them: "a, b and c", or past the most to show, "a, b and 7 more"."""
    shown = list(words[:most])
    if len(words) > most:
        shown.append(f"{len(words) - most:,} more")
    if len(shown) <= 1:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} {joiner} {shown[-1]}"


def fixed(value: float, digits: int) -> str:
    """The value with so many decimals, and never as −0."""
    return f"{value:z.{digits}f}"


def beside(value: float, limit: float, digits: int = 1) -> str:
    """The value, with as many digits as it takes not to read as a limit that it differs from."""
    near_the_limit = _ROUNDING_NOISE < abs(value - limit) < 1
    if near_the_limit:
        while digits < _MOST_DECIMALS and round(value, digits) == round(limit, digits):
            digits += 1
    return fixed(value, digits)


def rounded_up(value: float, digits: int = 1) -> float:
    """The least number with so many decimals that is not below the value."""
    scale = 10.0**digits
    return math.ceil(value * scale - _ROUNDING_NOISE) / scale


def _with_hemisphere(angle_deg: float, digits: int, positive: str, negative: str) -> str:
    rounded_deg = round(angle_deg, digits)
    hemisphere = negative if rounded_deg < 0 else positive
    return f"{abs(rounded_deg):.10g}°{hemisphere}"


def east_west(longitude_deg: float, digits: int = 2) -> str:
    """A longitude such as 10.5°W."""
    return _with_hemisphere(longitude_deg, digits, positive="E", negative="W")


def north_south(latitude_deg: float, digits: int = 2) -> str:
    """A latitude such as 46.22°N."""
    return _with_hemisphere(latitude_deg, digits, positive="N", negative="S")


def place(latitude_deg: float, longitude_deg: float, digits: int = 2) -> str:
    """A place such as 46.22°N 10.5°W."""
    return f"{north_south(latitude_deg, digits)} {east_west(longitude_deg, digits)}"


def sexagesimal(angle_deg: float, hemispheres: str = "", digits: int = 0) -> str:
    """Degrees, minutes and seconds; ``hemispheres`` is "NS" or "EW", or empty for a sign."""
    # Rounding the whole angle first, to steps of the last digit, carries 59.9″ into the minutes.
    steps_per_second = 10**digits
    steps = round(abs(angle_deg) * 3600 * steps_per_second)
    whole_minutes, steps_left = divmod(steps, 60 * steps_per_second)
    degrees, minutes = divmod(whole_minutes, 60)
    seconds = steps_left / steps_per_second

    seconds_width = len("00.") + digits if digits else len("00")
    text = f"{degrees}°{minutes:02}′{seconds:0{seconds_width}.{digits}f}″"
    is_negative = angle_deg < 0 and steps > 0
    if hemispheres:
        positive_letter, negative_letter = list(hemispheres)
        return text + (negative_letter if is_negative else positive_letter)
    return f"−{text}" if is_negative else text


def clock(hours: float) -> str:
    """A time of day such as 23:05."""
    hour, minute = divmod(round(hours * 60) % _MINUTES_PER_DAY, 60)
    return f"{hour:02}:{minute:02}"


def figure(value: float | None, digits: int) -> str:
    """A number for a table; a dash where there is none."""
    if value is None or not math.isfinite(value):
        return "–"
    return f"{value:z,.{digits}f}"
