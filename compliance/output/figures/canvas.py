"""The style that all figures share, and figures as files or as SVG for the inside of a page."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

WIDTH_IN = 6.9
POINTS_AN_INCH = 72

INK = "#1a1a1a"
BLUE = "#1f4e79"
LIGHT_BLUE = "#9dbbd8"
RED = "#b3261e"
AMBER = "#a86400"
GREEN = "#4f7f5f"
GREY = "#707070"
PALE = "#e9e7e2"
EARTH = "#7a5c33"
LIGHT_EARTH = "#e3d5bb"

_STYLE: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 7.5,
    "axes.linewidth": 0.6,
    "axes.titlesize": 8,
    "axes.titley": 1,  # or matplotlib measures every label, to find that same place
    "axes.formatter.useoffset": False,
    "grid.color": "#d4d4d4",
    "grid.linewidth": 0.4,
    "legend.frameon": False,
    "legend.fontsize": 7,
    "lines.linewidth": 0.9,
    "svg.hashsalt": "compliance",
    "svg.fonttype": "path",
}
# By kind of file, the metadata to leave out, so that the same figure always gives the same bytes.
_OMITTED_METADATA: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "pdf": {"CreationDate": None},
}
_FONTS_OF_THE_PAGE = "'DejaVu Sans', Verdana, sans-serif"

_STYLE_SHEET = re.compile(r"<style.*?</style>", re.DOTALL)
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_GROUP_WITH_ID = re.compile(r'<g id="[^"]*"')  # <g id="axes_1"
_GROUP_TAG = re.compile(r"<g\b[^>]*>|</g>")
_BEFORE_AN_ID = re.compile(r' id="|href="#|url\(#')  # where an id is defined, and the two ways to refer to one
_PATH_DATA = re.compile(r' d="[^"]*"')  # d="M 32.412345 7.2 L 40 7.2"
_BEYOND_HUNDREDTHS = re.compile(r"(?<=\.\d\d)\d+")  # the 2345 of .412345
_ROOT_WITH_SIZE = re.compile(r'^(?P<root><svg[^>]*?) width="[^"]*" height="[^"]*"')


@contextmanager
def drawing(height_in: float) -> Iterator[Figure]:
    """A figure in our style, whatever the user's matplotlib settings are."""
    with mpl.rc_context():
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)
        yield Figure(figsize=(WIDTH_IN, height_in))


def add_axes(figure: Figure, left_in: float, bottom_in: float, width_in: float, height_in: float) -> Axes:
    """Axes at a place given in inches from the figure's lower left corner."""
    whole_width_in, whole_height_in = figure.get_size_inches()
    return figure.add_axes(
        (left_in / whole_width_in, bottom_in / whole_height_in, width_in / whole_width_in, height_in / whole_height_in)
    )


def legend_below(figure: Figure, axes: Axes, columns: int) -> None:
    handles, names = axes.get_legend_handles_labels()
    figure.legend(handles, names, loc="lower center", ncols=columns, borderaxespad=0, columnspacing=1.4)


def rendered(figure: Figure, kind: str) -> bytes:
    """The figure as a file of a kind that matplotlib knows, such as "svg"."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, dpi=160, metadata=_OMITTED_METADATA.get(kind))
    return buffer.getvalue()


def _cut_to_hundredths(path_data: re.Match[str]) -> str:
    return _BEYOND_HUNDREDTHS.sub("", path_data.group())


def _without_plain_groups(svg: str) -> str:
    """A group with no attributes changes nothing, and each element takes time to draw in a PDF."""
    is_plain: list[bool] = []  # of each group that is open

    def unless_plain(tag: re.Match[str]) -> str:
        if tag[0] == "</g>":
            return "" if is_plain.pop() else tag[0]
        if tag[0].endswith("/>"):
            return ""
        is_plain.append(tag[0] == "<g>")
        return "" if is_plain[-1] else tag[0]

    return _GROUP_TAG.sub(unless_plain, svg)


def inline(figure: Figure, name: str) -> Markup:
    """SVG for the inside of a page. ``name`` keeps its ids apart from those of the page's other figures."""
    # As text, a label is one element, and can be searched for. As outlines, each of its letters would be one.
    with mpl.rc_context({"svg.fonttype": "none"}):
        svg = rendered(figure, "svg").decode()
    svg = svg.replace("'DejaVu Sans'", _FONTS_OF_THE_PAGE)
    svg = svg[svg.index("<svg") :]
    # The figure's style sheet would apply to the whole page.
    svg = _STYLE_SHEET.sub("", svg)
    svg = _COMMENT.sub("", svg)
    # Nothing refers to the id of a group.
    svg = _without_plain_groups(_GROUP_WITH_ID.sub("<g", svg))
    svg = _BEFORE_AN_ID.sub(rf"\g<0>{name}-", svg)
    # A hundredth of a point is finer than any printer.
    svg = _PATH_DATA.sub(_cut_to_hundredths, svg)
    # The page sets the size. The round joins were in the style sheet.
    svg = _ROOT_WITH_SIZE.sub(r'\g<root> role="img" stroke-linejoin="round"', svg)
    return Markup(" ".join(svg.split()))
