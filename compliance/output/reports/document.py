"""A report as one self-contained HTML file, and as PDF/A-3 with its JSON results attached."""

import base64
import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from compliance.models.settings import Settings
from compliance.notation.wording import printable
from compliance.output.issue_time import issue_time
from compliance.output.reports.logo import logo_address
from compliance.output.reports.pdf import Page
from compliance.output.reports.resources import data_address, outside_addresses
from compliance.problems import InputError, file_error
from compliance.version import __version__

if TYPE_CHECKING:
    import jinja2
    from markupsafe import Markup

_PACKAGE = Path(__file__).parents[2]
# A wheel carries the templates inside the package. In a checkout they stand beside it.
TEMPLATES = _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"


class _Script(NamedTuple):
    text: "Markup"
    digest: str  # by which the page's policy lets this script run, and no other


def _explorer_script() -> _Script:
    from markupsafe import Markup

    text = (TEMPLATES / "explorer.js").read_text(encoding="utf-8")
    return _Script(Markup(text), base64.b64encode(hashlib.sha256(text.encode()).digest()).decode())


def _css_string(text: str) -> "Markup":
    """Text for a style sheet, with every character as its code, so that none can end the string."""
    from markupsafe import Markup

    return Markup('"' + "".join(f"\\{ord(character):06x}" for character in printable(text)) + '"')


def _svg_address(svg: str) -> "Markup":
    from markupsafe import Markup

    return Markup(data_address(svg.encode(), "image/svg+xml"))


def _environment(users_templates: Path | None) -> "jinja2.Environment":
    """A user's template replaces the shipped one of its name, and can build on that as shipped/NAME."""
    import jinja2
    from jinja2.sandbox import SandboxedEnvironment
    from markupsafe import Markup

    from compliance.output.reports.template_files import UsersTemplates

    def made_printable(value: object) -> object:
        is_plain_text = isinstance(value, str) and not isinstance(value, Markup)
        return printable(str(value)) if is_plain_text else value

    shipped = jinja2.FileSystemLoader(TEMPLATES)
    loaders: list[jinja2.BaseLoader] = [jinja2.PrefixLoader({"shipped": shipped})]
    if users_templates is not None:
        loaders.append(UsersTemplates(users_templates))
    loaders.append(shipped)
    environment = SandboxedEnvironment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=made_printable,
    )
    environment.filters["css_string"] = _css_string
    environment.filters["svg_address"] = _svg_address
    return environment


@dataclass
class Report:
    template: str
    context: dict[str, Any]  # the template's variables
    settings: Settings
    results_json: Callable[[], str]  # called only for a PDF
    explorer: Callable[[], object] | None = None  # called only for HTML
    issued: datetime = field(default_factory=issue_time)

    @cached_property
    def html(self) -> str:
        if self.explorer is None:
            return self._rendered()
        return self._rendered(explorer=self.explorer(), script=_explorer_script())

    @cached_property
    def _html_for_pdf(self) -> str:
        """Without what only a browser can show."""
        # As separate pictures, figures are quicker, since the style sheet is not matched against each of their strokes.
        # But a user's style sheet may be meant to reach them.
        return self._rendered(figures_apart=self.settings.templates is None)

    @cached_property
    def _logo_address(self) -> str:
        return logo_address(self.settings.letterhead.logo)

    def _rendered(self, *, figures_apart: bool = False, explorer: object = None, script: _Script | None = None) -> str:
        import jinja2

        users_templates = self.settings.templates
        environment = _environment(users_templates)
        environment.globals.update(letterhead=self.settings.letterhead, version=__version__, issued=self.issued)
        environment.globals.update(
            logo=self._logo_address, figures_apart=figures_apart, explorer=explorer, script=script
        )
        try:
            return environment.get_template(self.template).render(self.context)
        except InputError:  # a kind of ValueError, but already worded
            raise
        except (jinja2.TemplateError, ArithmeticError, TypeError, ValueError, RecursionError) as error:
            if users_templates is None:
                # With only the shipped templates, the fault is ours and not in the input.
                raise
            # Only some errors know their file and line.
            file = getattr(error, "filename", None) or str(users_templates)
            line = getattr(error, "lineno", None)
            raise file_error(file, f"the template cannot be used: {error}", line) from None

    @cached_property
    def dropped_addresses(self) -> list[str]:
        """What the user's templates or logo would load from outside the report."""
        addresses = outside_addresses(self._html_for_pdf) if self.settings.templates else []
        logo = self.settings.letterhead.logo
        if logo is not None and logo.is_svg:
            addresses += outside_addresses(logo.data.decode(errors="replace"))
        return addresses

    @cached_property
    def page_for_pdf(self) -> Page:
        return Page(
            html=self._html_for_pdf,
            results_json=self.results_json(),
            issued=self.issued.isoformat(),
            known_dropped=self.dropped_addresses,
        )
