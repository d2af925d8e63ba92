"""Opening input files, within the limits on their size."""

import hashlib
import re
import stat
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path

from compliance.models import input_limits
from compliance.models.patterns import with_slashes
from compliance.problems import InputError, Log, file_error
from compliance.readers.files.backslashes import ADVICE, has_an_escape
from compliance.readers.files.decoding import check_encoding, decode, is_utf8, likely_encoding

STANDARD_INPUT = "<stdin>"
OPENING_BYTES = 65_536  # enough to tell what kind of file a file is

_BYTE_ORDER_MARK = "\ufeff"
_DOS_END_OF_FILE = "\x1a"
_CODE_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)  # ```toml or ```


@dataclass(frozen=True)
class Source:
    """The bytes of a file, with the encoding that the user gave for it, if any."""

    name: str
    data: bytes
    encoding: str | None = None

    @property
    def folder(self) -> Path:
        return Path(self.name).parent

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    def text(self, log: Log) -> str:
        """The decoded text, with every kind of line end as a line feed."""
        text = decode(self.name, self.data, self.encoding, log)
        text = text.lstrip(_BYTE_ORDER_MARK).removesuffix(_DOS_END_OF_FILE)
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        # Text copied from a page may bring its code fence along.
        if text.startswith("```"):
            text = _CODE_FENCE.sub("", text)
        return text

    def opening(self) -> str:
        """The first lines, decoded well enough to tell what kind of file this is."""
        text = self.data[:OPENING_BYTES].decode(likely_encoding(self.data, self.encoding), "replace")
        return text.lstrip(_BYTE_ORDER_MARK).replace("\r", "\n")


def _is_standard_input(path: Path) -> bool:
    return str(path) == "-"


def _read_bytes(path: Path, name: str, most_bytes: int) -> bytes:
    # A stream does not tell its size, but one byte more than the limit shows that it is too long.
    if _is_standard_input(path):
        return sys.stdin.buffer.read(most_bytes + 1)
    status = path.stat()
    if stat.S_ISFIFO(status.st_mode):
        with path.open("rb") as pipe:
            return pipe.read(most_bytes + 1)
    if not stat.S_ISREG(status.st_mode):
        raise file_error(name, "not a file")
    input_limits.refuse_above(most_bytes, status.st_size, "bytes", name)
    return path.read_bytes()


def load(path: Path, encoding: str | None = None, most_bytes: int = input_limits.TABLE_BYTES) -> Source:
    """Read a file whole; "-" is standard input."""
    check_encoding(encoding)
    name = STANDARD_INPUT if _is_standard_input(path) else path.as_posix()
    try:
        data = _read_bytes(path, name, most_bytes)
    except InputError:  # a kind of ValueError, but already worded
        raise
    except OSError as error:
        raise file_error(name, f"cannot be read: {error.strerror or error}") from None
    except ValueError as error:  # a name that no file can have
        raise file_error(name, f"cannot be read: {error}") from None
    input_limits.refuse_above(most_bytes, len(data), "bytes", name)
    if not data or data.isspace():
        raise file_error(name, "the file is empty", line=1)
    return Source(name, data, encoding)


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


@dataclass
class Library:
    """Opens files, and keeps the checksum of each and who referred to it."""

    encoding: str | None = None
    # For the project's own files, which stay UTF-8 whatever the encoding of its data.
    utf8_first: bool = False
    checksums: dict[str, str] = field(default_factory=dict, init=False)  # by the file's name
    referrers: dict[Path, str] = field(default_factory=dict, init=False)  # by real path, the first file to name it

    def open(self, path: Path, most_bytes: int = input_limits.TABLE_BYTES) -> Source:
        source = load(path, self.encoding, most_bytes)
        if self.utf8_first and is_utf8(source.data):
            source = replace(source, encoding=None)
        self.checksums[source.name] = source.sha256()
        return source

    def follow(self, referrer: Source, reference: str) -> Source:
        """Open a file that another one names, from that one's folder."""
        path = referrer.folder / with_slashes(reference)
        if _is_standard_input(path) or not _is_file(path):
            raise file_error(path.as_posix(), f"no such file; {ADVICE}" if has_an_escape(reference) else "no such file")
        self.referrers.setdefault(path.resolve(), referrer.name)
        return self.open(path, input_limits.DOCUMENT_BYTES)
