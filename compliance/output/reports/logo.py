"""The administration's logo, as an address that holds the picture itself."""

import io
import warnings
from xml.etree import ElementTree

from compliance.models.settings import Logo
from compliance.output.reports.resources import data_address
from compliance.problems import file_error

_MOST_PIXELS = (1500, 500)  # over 600 dots an inch at the size at which it is printed
_SVG_ROOT = "{http://www.w3.org/2000/svg}svg"


def _as_png(logo: Logo) -> bytes:
    """Upright, no larger than print needs, and in RGB, since the PDF's colour profile allows no CMYK."""
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", Image.DecompressionBombWarning)
            Image.open(io.BytesIO(logo.data)).verify()
            picture = ImageOps.exif_transpose(Image.open(io.BytesIO(logo.data)))
        if picture.mode.startswith("I"):
            # Pillow would clip 16 bits of grey to 8, and leave a white box.
            picture = picture.point(lambda level: level / 257)
        picture = picture.convert("RGBA" if picture.has_transparency_data else "RGB")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombWarning, Image.DecompressionBombError):
        raise file_error(logo.file, "the logo is damaged or has too many pixels; save it again, smaller") from None
    picture.thumbnail(_MOST_PIXELS)
    picture.info.clear()
    png = io.BytesIO()
    picture.save(png, "PNG")
    return png.getvalue()


def _check_svg(logo: Logo) -> None:
    """A browser shows nothing of an SVG picture that is not well formed."""
    try:
        root = ElementTree.fromstring(logo.data)
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise file_error(logo.file, f"the logo cannot be read as SVG: {error}") from None
    if root.tag != _SVG_ROOT:
        raise file_error(logo.file, 'the logo has to open with <svg xmlns="http://www.w3.org/2000/svg">')


def logo_address(logo: Logo | None) -> str:
    """Empty if there is no logo. Raises InputError for one that cannot be shown."""
    if logo is None:
        return ""
    if logo.is_svg:
        _check_svg(logo)
        return data_address(logo.data, logo.media_type)
    return data_address(_as_png(logo), "image/png")
