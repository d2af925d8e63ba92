"""The bytes of an input file, and their text."""

import codecs
import hashlib
import re
import stat
import sys
from dataclasses import dataclass
from pathlib import Path

from compliance.models import input_limits
from compliance.problems import InputError, Log, Problem, file_error

STANDARD_INPUT = "<stdin>"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp949", "gb18030", "cp932", "big5", "cp874", *(f"cp{page}" for page in range(1250, 1258))]


@dataclass(frozen=True)
class Source:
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
        text = _decode(self, log).lstrip("\ufeff").removesuffix("\x1a")
        text = text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
        # Copied from a page with its code fence.
        return re.sub(r"^```\w* *$", "", text, flags=re.M) if text.startswith("```") else text

    def opening(self) -> str:
        """The first lines, decoded well enough to tell what kind of file this is."""
        encoding = _marked(self.data) or self.encoding or _unmarked_utf16(self.data) or "utf-8"
        return self.data[:65536].decode(encoding, "replace").lstrip("\ufeff").replace("\r", "\n")


def check_encoding(encoding: str | None) -> None:
    try:
        b" ".decode(encoding or "utf-8", "ignore")
    except (LookupError, ValueError):
        raise InputError(f'unknown encoding "{encoding}"; try utf-8, utf-16, cp1252 or cp949') from None


def load(path: Path, encoding: str | None = None, most_bytes: int = input_limits.TABLE_BYTES) -> Source:
    """Read a file whole; "-" is standard input."""
    check_encoding(encoding)
    name = STANDARD_INPUT if str(path) == "-" else path.as_posix()
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(most_bytes + 1)
        elif stat.S_ISFIFO(path.stat().st_mode):
            with path.open("rb") as pipe:
                data = pipe.read(most_bytes + 1)
        elif path.is_file():
            input_limits.refuse_above(most_bytes, path.stat().st_size, "bytes", name)
            data = path.read_bytes()
        else:
            raise file_error(name, "not a file")
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise file_error(name, f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    input_limits.refuse_above(most_bytes, len(data), "bytes", name)
    if not data or data.isspace():
        raise file_error(name, "the file is empty", 1)
    return Source(name, data, encoding)


@dataclass
class Library:
    """Opens files, and keeps the checksum of each and who referred to it."""

    encoding: str | None = None
    # For the project's own files, which stay UTF-8 whatever the encoding of its data.
    utf8_first: bool = False

    def __post_init__(self) -> None:
        self.checksums: dict[str, str] = {}
        self.referrers: dict[Path, str] = {}

    def open(self, path: Path, most_bytes: int = input_limits.TABLE_BYTES) -> Source:
        source = load(path, self.encoding, most_bytes)
        if self.utf8_first and source.data.decode("utf-8", "ignore").encode() == source.data:
            source = Source(source.name, source.data)
        self.checksums[source.name] = source.sha256()
        return source

    def follow(self, referrer: Source, reference: str) -> Source:
        """Open a file that another one names, from that one's folder."""
        path = referrer.folder / reference.replace("\\", "/")
        try:
            found = path.is_file()
        except (OSError, ValueError):
            found = False
        if not found or str(path) == "-":
            raise file_error(path.as_posix(), "no such file")
        self.referrers.setdefault(path.resolve(), referrer.name)
        return self.open(path, input_limits.DOCUMENT_BYTES)


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:400]
    for encoding, start in (("utf-16-le", 1), ("utf-16-be", 0)):
        if head[start::2].count(0) > len(head) / 3 and head[1 - start :: 2].count(0) < len(head) / 10:
            return encoding
    return None


def _decode(source: Source, log: Log) -> str:
    data = source.data
    stated = _marked(data) or source.encoding
    if not stated and (stated := _unmarked_utf16(data)):
        log.warn(source.name, f"no byte-order mark; guessed the encoding {stated} (--encoding settles it)")
    try:
        return data.decode(stated or "utf-8")
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(stated or "utf-8", "replace")
        lines = re.split(r"\r\n?|\n", before)
        line, column = len(lines), len(lines[-1]) + 1
    except UnicodeError:
        line = column = 1
    if stated:
        message = f"not valid {stated}; save the file as UTF-8, or give its --encoding"
        raise InputError(Problem(source.name, line, column, message, column))
    if data.count(0, 0, 4096) > 40:
        raise file_error(source.name, "not a text file or a workbook", 1)

    lenient = data.decode("utf-8", "surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", lenient[:1_000_000]))
    if len(re.findall("[\x80-\ud7ff]", lenient[:1_000_000])) >= max(strays, 1):
        log.warn(source.name, "UTF-8 with stray bytes, which were read as the encoding cp1252", line)
        return re.sub("[\udc80-\udcff]", lambda m: bytes([ord(m[0]) & 255]).decode("cp1252", "replace"), lenient)
    guess = _guess_code_page(data)
    log.warn(source.name, f"not UTF-8; guessed the encoding {guess} (--encoding settles it)", line)
    return data.decode(guess, "replace")


def _guess_code_page(data: bytes) -> str:
    # Figures and separators say nothing about the code page, and would drown the words that do.
    words = [word for word in re.split(rb"[\x00-\x3f]+", data[:4_000_000]) if not word.isascii()]
    sample = b" ".join(list(dict.fromkeys(words))[:2000])
    # Western text has its accents and signs singly, among plain letters.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    western = not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|[a-zA-Z][\xb3\xb9\xbf\x9c\x9f][a-z]", sample)
    if western and 2 * sum(len(run) == 1 for run in runs) >= len(runs):
        return "cp1252"
    from charset_normalizer import from_bytes

    # Hangul fills the rows B0 to C8 of its code page, and other scripts spread wider.
    if re.fullmatch(rb"(?:[\x00-\x7f]|[\xa1\xb0-\xc8][\xa1-\xfe])+", sample):
        return "cp949"
    best = from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=0.5).best()
    return best.encoding if best else "cp1252"
