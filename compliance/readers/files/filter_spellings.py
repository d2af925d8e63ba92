"""A [keep] filter on a file whose encoding was guessed. Under a wrong guess, rows that it asks for would not match."""

from compliance.models.column_maps import ColumnMap
from compliance.notation.wording import quoted
from compliance.problems import Log
from compliance.readers.files.code_pages import KNOWN_ENCODINGS
from compliance.readers.files.decoding import is_utf8
from compliance.readers.files.markup import markup_text
from compliance.readers.files.signatures import COMPOUND_FILE_MARK, ZIP_MARK
from compliance.readers.files.sources import Source


def _spellings(value: str) -> set[bytes]:
    """The bytes that may stand for a value, in any encoding. A filter ignores case."""
    spellings = set()
    for text in {value, value.lower(), value.upper(), value.capitalize(), value.title()}:
        for encoding in KNOWN_ENCODINGS:
            try:
                spellings.add(text.encode(encoding))
            except UnicodeEncodeError:
                continue
    return spellings


def doubt_misread_values(source: Source, column_map: ColumnMap, log: Log) -> None:
    """Raises a doubt if the bytes of the file spell a wanted value more often than its text does."""
    values = [value.strip() for wanted in column_map.keep.values() for value in wanted if not value.isascii()]
    if not values or source.data.startswith((ZIP_MARK, COMPOUND_FILE_MARK)) or is_utf8(source.data):
        return
    guesses = Log()
    text = markup_text(source, guesses).casefold()
    if not guesses.warnings:
        return
    for value in values:
        if sum(map(source.data.count, _spellings(value))) > text.count(value.casefold()):
            message = (
                f"the [keep] filter asks for {quoted(value)}, which the file has in another encoding than the one "
                "guessed, so those rows were left out. To settle it, give the file's --encoding, or save it as UTF-8"
            )
            log.doubt(source.name, message)
            return
