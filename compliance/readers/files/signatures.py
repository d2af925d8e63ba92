"""Kinds of file that we know by their first bytes and do not read, so that a message can say what one is."""

import io
import re
from enum import Enum, auto
from typing import NamedTuple

from compliance.readers.files.sources import Source

ZIP_MARK = b"PK\x03\x04"  # the start of .xlsx, .xlsm and .ods too
COMPOUND_FILE_MARK = b"\xd0\xcf\x11\xe0"  # the start of .xls too


class Holds(Enum):
    """What a kind of file is used for."""

    TABLES = auto()
    FILES = auto()  # which can be looked into
    NO_TABLES = auto()  # pictures, printed pages and programs


class Format(NamedTuple):
    name: str  # as it follows the words "this is"
    holds: Holds
    advice: str = "export its stations as CSV or xlsx"


ZIP = Format("a zip archive", Holds.FILES, "unpack it")
TAR = Format("a tar archive", Holds.FILES, "unpack it")
GZIP = Format("a gzip archive", Holds.FILES, "unpack it")
BZIP2 = Format("a bzip2 archive", Holds.FILES, "unpack it")
XZ = Format("an xz archive", Holds.FILES, "unpack it")
WORD = Format("a Word document (docx)", Holds.FILES, "copy its table into a spreadsheet")
WRITER = Format("an OpenDocument text", Holds.FILES, "copy its table into a spreadsheet")
MHTML = Format("a web archive (MHTML)", Holds.FILES, "open it in a spreadsheet program and save it as xlsx")
MAIL = Format("an e-mail", Holds.FILES, "save its attachments")
ACCESS = Format(
    "an Access database",
    Holds.TABLES,
    "make filings of an SNS database with compliance import FILE.mdb --output DIR, or export stations as CSV or xlsx",
)
_SAVE_AS_XLSX = "save it as xlsx"
_ENCRYPTED = Format("an encrypted workbook", Holds.TABLES, "save a copy without its password")
_PRESENTATION = Format("a presentation", Holds.NO_TABLES)

_BY_START = {
    rb"PK(\x05\x06|\x07\x08)": ZIP,
    rb"\x1f\x8b\x08": GZIP,
    rb"BZh[1-9]1AY&SY": BZIP2,
    rb"\xfd7zXZ\x00": XZ,
    rb".{257}ustar(\x00|  \x00)": TAR,
    rb"7z\xbc\xaf\x27\x1c": Format("a 7z archive", Holds.TABLES, "unpack it"),
    rb"Rar!\x1a\x07": Format("a RAR archive", Holds.TABLES, "unpack it"),
    rb"\x28\xb5\x2f\xfd": Format("a Zstandard archive", Holds.TABLES, "unpack it"),
    rb"MSCF\x00{4}": Format("a cabinet archive", Holds.TABLES, "unpack it"),
    rb"\x00\x01\x00\x00Standard (Jet|ACE) DB": ACCESS,
    rb"SQLite format 3\x00": Format("an SQLite database", Holds.TABLES),
    rb".{8}DUCK[^A-Za-z]\x00": Format("a DuckDB database", Holds.TABLES),
    # The version, the date of the last change, the counts, and two bytes that are kept empty.
    rb"[\x03-\x05\x30-\x32\x83\x8b\xf5].[\x01-\x0c][\x01-\x1f].{8}\x00\x00": Format("a dBASE table", Holds.TABLES),
    rb"PAR1[\x00-\x1f]": Format("a Parquet file", Holds.TABLES),
    rb"ARROW1\x00": Format("an Arrow (Feather) file", Holds.TABLES),
    rb"Obj\x01": Format("an Avro file", Holds.TABLES),
    rb"\x89HDF\r\n": Format("an HDF5 file", Holds.TABLES),
    rb"\x09[\x00\x02\x04][\x04\x06]\x00": Format("a worksheet of Excel 4 or older", Holds.TABLES, _SAVE_AS_XLSX),
    rb"ID;P[^\n]*\n[A-Z];": Format("a SYLK worksheet", Holds.TABLES, _SAVE_AS_XLSX),
    rb"TABLE\r?\n0,1\r?\n": Format("a DIF worksheet", Holds.TABLES, _SAVE_AS_XLSX),
    rb"<\?xml.{0,4000}?mimetype=.application/vnd.oasis.opendocument.spreadsheet": Format(
        "a flat OpenDocument spreadsheet (fods)", Holds.TABLES, "save it as ods"
    ),
    rb"version https://git-lfs": Format("a Git LFS pointer", Holds.TABLES, "fetch the file with git lfs pull"),
    rb"-----BEGIN PGP MESSAGE|Salted__": Format("an encrypted file", Holds.TABLES, "decrypt it"),
    rb"%PDF-": Format("a PDF document", Holds.NO_TABLES),
    rb"\{\\rtf": Format("an RTF document", Holds.NO_TABLES),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II[*+]\x00|MM\x00[*+]|RIFF.{4}WEBP": Format("a picture", Holds.NO_TABLES),
    rb"\x00\x00\x27\x0a\x00{20}": Format("the geometry of a shapefile", Holds.NO_TABLES),
    rb"\x7fELF|MZ\x90\x00": Format("a program", Holds.NO_TABLES),
}
_BY_ZIP_MEMBER = {
    "xl/workbook.bin": Format("a binary Excel workbook (xlsb)", Holds.TABLES, _SAVE_AS_XLSX),
    "word/document.xml": WORD,
    "ppt/presentation.xml": _PRESENTATION,
    "Index/Document.iwa": Format("an Apple Numbers or Pages document", Holds.TABLES),
    "encrypted-package": _ENCRYPTED,
}
_BY_STREAM = {
    "WordDocument": Format("a Word document (doc)", Holds.NO_TABLES),
    "PowerPoint Document": _PRESENTATION,
    "__properties_version1.0": Format("an Outlook message", Holds.NO_TABLES),
}
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
# A plain table has to start fast, so it is spared the compiling of the patterns above.
_PLAIN_HEADER = re.compile(rb"[\w ]+(,[\w ]+){4}")
_TAR_HEADER_BYTES = 512
_MOST_MANIFEST_BYTES = 65_536
_MAIL_HEADERS = rb"(?i)(?:(?:[\w-]+:|[ \t])[^\n]*\n){0,200}?MIME-Version:"


def _zipped_format(source: Source) -> Format | None:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            members = archive.namelist()
            manifest = b""
            if "META-INF/manifest.xml" in members:
                with archive.open("META-INF/manifest.xml") as stream:
                    manifest = stream.read(_MOST_MANIFEST_BYTES)
    except Exception:  # a damaged archive raises almost anything
        return None if source.suffix in _WORKBOOK_SUFFIXES else Format("a damaged zip archive", Holds.TABLES)
    for member, known in _BY_ZIP_MEMBER.items():
        if member in members:
            return known
    # The type of an OpenDocument file stands uncompressed at its start.
    if b"opendocument.text" in source.data[:100]:
        return WRITER
    if re.search(rb"opendocument.(presentation|graphics)", source.data[:100]):
        return _PRESENTATION
    if b"encryption-data" in manifest:
        return _ENCRYPTED
    is_workbook = "content.xml" in members or any(member.startswith("xl/") for member in members)
    return None if is_workbook else ZIP


def _compound_format(source: Source) -> Format | None:
    def has_stream(name: str) -> bool:
        return f"{name}\0".encode("utf-16-le") in source.data

    if has_stream("EncryptedPackage"):
        is_document = source.suffix in (".docx", ".pptx")
        return _ENCRYPTED._replace(name="an encrypted document") if is_document else _ENCRYPTED
    # A workbook may have a document embedded in it, and a document a workbook.
    has_workbook = has_stream("Workbook") or has_stream("Book")
    if has_workbook and source.suffix in _WORKBOOK_SUFFIXES:
        return None
    for stream, known in _BY_STREAM.items():
        if has_stream(stream):
            return known
    if has_workbook or source.suffix in _WORKBOOK_SUFFIXES:
        return None
    return Format("a Microsoft file with no workbook in it", Holds.NO_TABLES)


def unread_format(source: Source) -> Format | None:
    """What the file is, if it is of a known kind that we do not read."""
    data = source.data
    if data.startswith(ZIP_MARK):
        return _zipped_format(source)
    if data.startswith(COMPOUND_FILE_MARK):
        return _compound_format(source)
    if _PLAIN_HEADER.match(data) and b"\0" not in data[:_TAR_HEADER_BYTES]:
        return None
    for start, known in _BY_START.items():
        if re.match(start, data, re.DOTALL):
            return known
    if re.match(_MAIL_HEADERS, data):
        return MHTML if b"multipart/related" in data[:4096] else MAIL
    return None
