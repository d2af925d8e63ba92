"""How numbers, places and users' text are written in messages and reports."""

import math
import re
from collections.abc import Sequence

STATUS_WORDS = {"fail": "Fail", "not_evaluated": "Not evaluated", "warn": "Warn", "waived": "Waived", "pass": "Pass"}

# Controls, line separators, direction overrides, surrogates and the two code points XML forbids.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """The text on one line, with whatever could steer a terminal or break XML spelled out."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def safe_line(text: str) -> str:
    """One line that no terminal or CI runner takes for a command."""
    line = printable(text)
    if "##" in line:
        line = re.sub(r"##(?=\w*\[)", "# #", line)
    return (f"\\{line}" if line.lstrip().startswith("::") else line) + "\n"


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def quoted(value: object) -> str:
    return f'"{shortened(str(value).strip(), 60)}"'


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Sequence[str], joiner: str = "and", most: int = 1000) -> str:
    shown = [*words[:most], f"{len(words) - most:,} more"] if len(words) > most else list(words)
    return f"{', '.join(shown[:-1])} {joiner} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def fixed(value: float, digits: int) -> str:
    return f"{value:z.{digits}f}"


def beside(value: float, limit: float, digits: int = 1) -> str:
    """The value, with as many digits as it takes not to read as a limit that it differs from."""
    while digits < 6 and 1e-9 < abs(value - limit) < 1 and round(value, digits) == round(limit, digits):
        digits += 1
    return fixed(value, digits)


def rounded_up(value: float, digits: int = 1) -> float:
    scale = 10.0**digits
    return math.ceil(value * scale - 1e-9) / scale


def _trimmed(value: float, digits: int) -> str:
    return f"{round(abs(value), digits):.10g}"


def east_west(longitude_deg: float, digits: int = 2) -> str:
    return f"{_trimmed(longitude_deg, digits)}°{'W' if round(longitude_deg, digits) < 0 else 'E'}"


def north_south(latitude_deg: float, digits: int = 2) -> str:
    return f"{_trimmed(latitude_deg, digits)}°{'S' if round(latitude_deg, digits) < 0 else 'N'}"


def place(latitude_deg: float, longitude_deg: float, digits: int = 2) -> str:
    return f"{north_south(latitude_deg, digits)} {east_west(longitude_deg, digits)}"


def sexagesimal(angle_deg: float, hemispheres: str = "", digits: int = 0) -> str:
    """Degrees, minutes and seconds; ``hemispheres`` is "NS" or "EW", or empty for a sign."""
    # Rounding the whole angle first carries 59.9″ into the minutes.
    scale = 10**digits
    ticks = round(abs(angle_deg) * 3600 * scale)
    minutes, seconds = divmod(ticks, 60 * scale)
    text = f"{minutes // 60}°{minutes % 60:02}′{seconds / scale:0{digits + 3 if digits else 2}.{digits}f}″"
    negative = bool(angle_deg < 0 and ticks > 0)
    return text + hemispheres[negative] if hemispheres else "−" * negative + text


def clock(hours: float) -> str:
    minutes = round(hours * 60) % 1440
    return f"{minutes // 60:02}:{minutes % 60:02}"


def figure(value: float | None, digits: int) -> str:
    """A number for a table; a dash where there is none."""
    return "–" if value is None or not math.isfinite(value) else f"{value:z,.{digits}f}"
