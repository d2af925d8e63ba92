"""A user's templates, as editors on any system save them."""

import codecs
from collections.abc import Callable
from pathlib import Path

import jinja2
from jinja2.loaders import split_template_path

from compliance.problems import file_error


class UsersTemplates(jinja2.BaseLoader):
    """Reads UTF-8 with or without a byte-order mark, and UTF-16 with one.

    Left in the text, a mark would spoil the first rule of a style sheet, or stand before the doctype.
    """

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, Callable[[], bool] | None]:
        path = self._folder.joinpath(*split_template_path(template))
        if not path.is_file():
            raise jinja2.TemplateNotFound(template)
        name = path.as_posix()
        try:
            data = path.read_bytes()
        except OSError as error:
            raise file_error(name, f"cannot be read: {error.strerror or error}") from None
        is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        try:
            return data.decode("utf-16" if is_utf16 else "utf-8-sig"), name, None
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            raise file_error(name, "the template is not in UTF-8; save it in that encoding", line) from None
