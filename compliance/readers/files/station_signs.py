"""Signs of stations that need no header of ours: rows of figures, and the field's words in several languages.

They only ever raise a doubt. Nothing is read by them.
"""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import islice, pairwise

from compliance.models import input_limits
from compliance.notation.numbers import tidy

# 46.43, 43,5 dBW, 46°13'24"N or 46-13-24, but no date and no range such as "0 to 60".
_FIGURE = re.compile(
    r"""(?:[NSEW][ ]?)? (?P<number> [-+]? (?: \d+(?:[.,]\d+){0,3} | \.\d+ ) ) (?:[eE][-+]?\d+)?
    (?: (?<!\d{4}) (?P<minutes> (?: [-:°'′" ]{1,2} \d{1,2}(?:[.,]\d+)? ){1,2} ) )?
    [ ]? (?: [°'′"″]* [ ]?[NSEW]? | [kMG]?Hz | dB\w? | [mk]?W | m | ft | deg )""",
    re.VERBOSE,
)
_FINE_DECIMALS = re.compile(r"[.,]\d\d")
_SEPARATORS = "\t;|,"

# A station has at least a place, a height, an aim and a frequency, and nearly always a power.
_FIGURES_OF_A_STATION = 6
_FIGURES_BESIDE_A_PLACE = 4
_SMALL_FIGURES = 3  # its angles and decibels
_MICROWAVE_FROM_MHZ = 1000
_MICROWAVE_TO_GHZ = 100
_LONGEST_NAME = 50

_PLACE_WORD = re.compile(
    r"(?<![a-z])(lat|lon|lng|long|breite|l(ä|ae)nge|enlem|boylam)(?![a-z])|latitud|longitud|[ck]oord|wgs"
    r"|easting|northing|breitengrad|szeroko|[šs]irina|широт|долгот|координат|위도|경도|[纬緯经經経]度|خط ال"
)
_FREQUENCY_WORD = re.compile(
    r"fr[eéè](q|k|cuen|cven)|(?<![a-z])(frq|[kmg]hz)|cz[ęe]stotl|частот|주파수|频率|頻率|周波数|تردد"
)
_RADIATED_WORD = re.compile(r"eirp|(?<![a-z])(e\.i\.r\.p|erp|pire|p\.i\.r\.e)(?![a-z])|эиим|strahlungsleistung")
_AIM_OR_GRID_WORD = re.compile(r"a[zc][iy]mut|bearing|азимут|^\W*(az|x|y)\W*$", re.MULTILINE)
_KEY_OF_A_STATION = re.compile(r"""(?im)(?:^[ \t-]*|["<])(?:id|link|station|site|call_?sign)(?:_?id)?"?[ ]*[:=>]""")

# What follows the name in latitude = 46, "lat": "46", <lat>46, lat="46" or <Data name="lat"><value>46.
_GIVEN_FIGURE = re.compile(r"""[=:>]\s{0,80}(?:<value>)?["']?[-+NS]?\d""")
_BEFORE_A_NAME = re.compile(r"""[\n<>{},;="']""")
_VALUE_IN_XML = re.compile(r"""(?:>|=["'])\s{0,80}(-?\d+(?:[.,]\d+)?)\s{0,80}["'<]""")
_VALUES_OF_A_RECORD = 8
_MOST_VALUES = 2000
_POINT_OR_LINE = re.compile(r"""["<:](Multi)?(Point|LineString)["> ]""")
_FLAT_GROUP = re.compile(r"\{[^{}\[\]]*+(?:\}|\Z)|\[[^{}\[\]]*+\]")
_NUMBER_IN_GROUP = re.compile(r"""[:,\[]\s*"?(-?\d+(?:\.\d+)?)"?\s*(?=[,}\]])""")


def is_figure(cell: str) -> bool:
    return len(cell) <= _LONGEST_NAME and _FIGURE.fullmatch(tidy(cell)) is not None


def _size(figure: re.Match[str]) -> float:
    """The whole part of a figure, without its sign."""
    return float(re.split(r"[.,]", figure["number"].lstrip("+-"))[0] or 0)


def _is_fine_angle(figure: re.Match[str]) -> bool:
    return _size(figure) <= 360 and bool(figure["minutes"] or _FINE_DECIMALS.search(figure["number"]))


def _figures(cells: Iterable[str]) -> list[re.Match[str]]:
    matches = (_FIGURE.fullmatch(tidy(cell)) for cell in cells if len(cell) <= _LONGEST_NAME)
    return [figure for figure in matches if figure]


def _has_place_and_frequency(figures: Sequence[re.Match[str]]) -> bool:
    has_place = any(_is_fine_angle(first) and _is_fine_angle(second) for first, second in pairwise(figures))
    return has_place and any(_size(figure) >= _MICROWAVE_FROM_MHZ for figure in figures)


def _may_be_frequency(figure: re.Match[str]) -> bool:
    """In MHz or a smaller unit, or in GHz with decimals."""
    has_decimals = not figure["number"].isdecimal() and figure["number"][0] != "-"
    return _size(figure) >= _MICROWAVE_FROM_MHZ or (has_decimals and 1 <= _size(figure) < _MICROWAVE_TO_GHZ)


def _has_two_in_a_row(columns: Iterable[int], is_wanted: Callable[[int], bool]) -> bool:
    return any(is_wanted(first) and is_wanted(second) for first, second in pairwise(columns))


def figures_suggest_a_station(
    cells: Sequence[str], *, no_place: Collection[int] = (), no_frequency: Collection[int] = ()
) -> bool:
    """Whether a row has a place and a frequency among as many figures as a station, or among fewer if they are plain.

    ``no_place`` and ``no_frequency`` are the columns whose headings say that they hold something else.
    """
    if len(cells) < _FIGURES_BESIDE_A_PLACE:
        return False
    figures = {column: figure for column, cell in enumerate(cells) for figure in _figures([cell])}
    if len(figures) < _FIGURES_BESIDE_A_PLACE:
        return False
    frequencies = [figure for column, figure in figures.items() if column not in no_frequency]
    has_fine_place = _has_two_in_a_row(figures, lambda own: own not in no_place and _is_fine_angle(figures[own]))
    if has_fine_place and any(_size(figure) >= _MICROWAVE_FROM_MHZ for figure in frequencies):
        return True
    figures = {column: figure for column, figure in figures.items() if ":" not in figure[0]}  # less the times of day
    may_have_a_band = has_fine_place and any(1 <= _size(figure) < _MICROWAVE_TO_GHZ for figure in frequencies)
    if len(figures) < _FIGURES_OF_A_STATION or not (may_have_a_band or any(map(_may_be_frequency, frequencies))):
        return False
    has_small_figures = sum(_size(figure) <= 360 for figure in figures.values()) >= _SMALL_FIGURES
    return has_small_figures and _has_two_in_a_row(figures, lambda own: own not in no_place)


def names_a_place(name: str) -> bool:
    return bool(_PLACE_WORD.search(name.casefold()))


def names_a_frequency(name: str) -> bool:
    return bool(_FREQUENCY_WORD.search(name.casefold()))


def words_suggest_stations(names: Iterable[str], *, has_place: bool = False) -> bool:
    """Whether some names speak of a place or an aim, and of a frequency or a radiated power."""
    words = "\n".join(name for name in names if len(name) <= _LONGEST_NAME).casefold()
    has_frequency, has_power = names_a_frequency(words), bool(_RADIATED_WORD.search(words))
    if has_place or names_a_place(words):
        return has_frequency or has_power
    # Those two alone may be a limit or a setting.
    return has_frequency and has_power and bool(_AIM_OR_GRID_WORD.search(words))


def cells_of_line(line: str) -> list[str]:
    """A line of text, split in the way that gives the most figures. Prose with some figures in it stays whole."""
    if len(line) > input_limits.LINE_CHARACTERS:
        return [line]
    splits = [[cell.strip(" \"'()") for cell in line.split(mark)] for mark in _SEPARATORS if mark in line]
    words = line.split()
    figure_count = len(_figures(words))
    if figure_count >= len(words) / 2 or (figure_count == 0 and not splits):
        splits.append(words)
    return max(splits, key=lambda cells: (len(_figures(cells)), len(cells)), default=[line])


def is_station_line(line: str) -> bool:
    return figures_suggest_a_station(cells_of_line(line))


def _names_of_figures(text: str) -> set[str]:
    starts = (figure.start() for figure in _GIVEN_FIGURE.finditer(text))
    texts_before = {text[max(0, start - _LONGEST_NAME) : start] for start in starts}
    return {_BEFORE_A_NAME.split(before.rstrip("\"' "))[-1] for before in texts_before}


def has_station_elements(xml: str) -> bool:
    """Whether some elements or attributes in a row, whatever their names, have a place and a frequency."""
    figures = _figures(value[1] for value in islice(_VALUE_IN_XML.finditer(xml), _MOST_VALUES))
    records = (figures[start : start + _VALUES_OF_A_RECORD] for start in range(len(figures) - _FIGURES_BESIDE_A_PLACE))
    return any(map(_has_place_and_frequency, records))


def _is_station_group(group: re.Match[str], *, has_points: bool) -> bool:
    """Whether an object or a list that holds no other has the figures of a station, whatever their names."""
    if group[0].count(",") < _FIGURES_BESIDE_A_PLACE - 1:
        return False
    numbers = _NUMBER_IN_GROUP.findall(group[0])
    figures = _figures(numbers)
    if not any(_size(figure) >= _MICROWAVE_FROM_MHZ for figure in figures):
        return False
    if len(figures) > _FIGURES_BESIDE_A_PLACE and _has_place_and_frequency(figures):
        return True
    if not group[0].startswith("{"):
        return False
    if has_points:
        return len(figures) >= _FIGURES_BESIDE_A_PLACE
    # Stations come in lists. Statistics and settings stand each under a key.
    before = group.string[max(0, group.start() - _LONGEST_NAME) : group.start()]
    return not before.rstrip().endswith((":", "=")) and figures_suggest_a_station(numbers)


def has_station_records(text: str) -> bool:
    """Whether JSON, TOML, YAML or XML gives the figures of a station, each under its name."""
    has_points = bool(_POINT_OR_LINE.search(text))
    names = _names_of_figures(text)
    if words_suggest_stations(names, has_place=has_points):
        return True
    words = "\n".join(names).casefold()
    if names_a_frequency(words) and _RADIATED_WORD.search(words) and _KEY_OF_A_STATION.search(text):
        return True
    return any(_is_station_group(group, has_points=has_points) for group in _FLAT_GROUP.finditer(text))
