"""The files of a repository whose names show that they are no registers."""

import re
from pathlib import PurePath


def _suffixes(names: str) -> frozenset[str]:
    return frozenset(f".{name}" for name in names.split())


_PICTURES_AND_MEDIA = _suffixes(
    "png jpg jpeg gif bmp ico svg webp tif tiff eps ps dxf dwg mp3 mp4 mov avi ttf otf woff woff2"
)
_PAGES = _suffixes("pdf ppt pptx odp odg tex bib")
_PROGRAMS = _suffixes(
    "py pyi pyc ipynb c h cc cpp hpp cs java go rs js mjs jsx ts tsx css scss rb pl lua r m jl f f90 vb bas "
    "sh bat cmd ps1 j2 jinja diff patch o so dll exe whl jar class lock sarif xsd xsl xslt"
)
_TERRAIN_AND_MAPS = _suffixes("hgt dem dt0 dt1 dt2 bil flt nc vrt shp shx prj qpj cpg sbn sbx qix gxt")
_ANTENNA_PATTERNS = _suffixes("adf msi pln")
_CLUTTER_SUFFIXES = _PICTURES_AND_MEDIA | _PAGES | _PROGRAMS | _TERRAIN_AND_MAPS | _ANTENNA_PATTERNS

# These may quote a table as an example.
_PROSE_SUFFIXES = _suffixes("md markdown rst adoc org log")
_PROSE_NAMES = r"(?i)(readme|copying|copyright|changelog|contributing|authors)(\.(txt|html))?"
# These may be a repository's, or a register of licences or of changes.
_TWOFOLD_NAMES = r"(?i)(license|licence|changes)(\.(txt|html))?"

_CLUTTER_NAMES = (
    r"(?i)makefile|dockerfile|thumbs\.db|\.ds_store|\.coverage.*|(package|pnpm)-lock\.\w+"
    r"|\._.*|\.~lock.*|\.#.*"  # beside a file that is open, or that a Mac has copied
)
_TOOL_FOLDERS = (
    r"\.(git|hg|svn|bzr|jj|venv|tox|nox|eggs|idea|vs|vscode|hypothesis|ipynb_checkpoints|\w*cache)"
    r"|__pycache__|__MACOSX|node_modules|site-packages"
)


def has_clutter_name(path: PurePath) -> bool:
    return bool(re.fullmatch(_CLUTTER_NAMES, path.name))


def is_prose(path: PurePath) -> bool:
    return path.suffix.lower() in _PROSE_SUFFIXES or bool(re.fullmatch(_PROSE_NAMES, path.name))


def has_name_of_a_document(path: PurePath) -> bool:
    """Whether it is named as a README or a licence is. Only its content shows that it is one."""
    return any(re.fullmatch(names, path.name) for names in (_PROSE_NAMES, _TWOFOLD_NAMES))


def is_clutter(path: PurePath) -> bool:
    return path.suffix.lower() in _CLUTTER_SUFFIXES or has_clutter_name(path)


def is_tool_folder(name: str) -> bool:
    """Whether a folder belongs to version control, an editor or a package manager."""
    return bool(re.fullmatch(_TOOL_FOLDERS, name))
