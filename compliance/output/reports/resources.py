"""The files and addresses that a template or a logo names. A report loads none of them, so their loss is told."""

import base64
import re
from html.parser import HTMLParser

_LOADING_ATTRIBUTES = ("src", "srcset", "poster", "background")
# On other elements, such as <a>, an href is only followed when the reader asks.
_ELEMENTS_THAT_LOAD_HREF = ("link", "image", "use", "feimage")
_CSS_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
_CSS_ADDRESS = re.compile(
    r"""  (?:url\(|@import) \s* "([^"]*)"
        | (?:url\(|@import) \s* '([^']*)'
        | url\( ([^)]*) \)""",
    re.VERBOSE | re.IGNORECASE,
)


def data_address(data: bytes, media_type: str) -> str:
    """An address that holds the picture itself, which is the only kind that a report loads."""
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def _addresses_in_css(css: str) -> list[str]:
    return ["".join(spellings) for spellings in _CSS_ADDRESS.findall(_CSS_COMMENT.sub("", css))]


class _AddressFinder(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.addresses: list[str] = []
        self._in_style = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._in_style = tag == "style"
        for name, value in attrs:
            if value is None:
                continue
            is_loaded_href = name in ("href", "xlink:href") and tag in _ELEMENTS_THAT_LOAD_HREF
            if name in _LOADING_ATTRIBUTES or is_loaded_href or (tag, name) == ("object", "data"):
                self.addresses.append(value)
            elif name == "style":
                self.addresses += _addresses_in_css(value)

    def handle_endtag(self, tag: str) -> None:
        self._in_style = False

    def handle_data(self, data: str) -> None:
        if self._in_style:
            self.addresses += _addresses_in_css(data)


def outside_addresses(markup: str) -> list[str]:
    """What a page of HTML or an SVG picture would load from outside itself, each once."""
    finder = _AddressFinder()
    finder.feed(markup)
    addresses = dict.fromkeys(address.strip() for address in finder.addresses)
    return [address for address in addresses if address and not address.lower().startswith(("data:", "#"))]
