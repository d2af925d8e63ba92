"""A look at the files inside an archive, a document or an e-mail. Nothing is unpacked to disk."""

import bz2
import email
import gzip
import io
import lzma
import tarfile
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath

from compliance.models import input_limits
from compliance.readers.files import signatures
from compliance.readers.files.clutter import is_clutter, is_tool_folder
from compliance.readers.files.signatures import Format
from compliance.readers.files.sources import Source

_MOST_BYTES = input_limits.DOCUMENT_BYTES  # of all the files that are looked at
_MOST_MEMBERS = 100_000


class UnseenError(Exception):
    """Some of the content cannot be seen, because it is damaged, encrypted or too large."""


def _matters(name: str) -> bool:
    path = PurePosixPath(name)
    return not is_clutter(path) and not any(map(is_tool_folder, path.parts[:-1]))


def _zip_members(source: Source, known: Format) -> Iterator[Source]:
    text_member = {signatures.WORD: "word/document.xml", signatures.WRITER: "content.xml"}.get(known)
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        for member in archive.infolist():
            if member.filename == text_member or (text_member is None and _matters(member.filename)):
                with archive.open(member) as stream:
                    yield Source(member.filename, stream.read(_MOST_BYTES + 1))


def _tar_members(source: Source) -> Iterator[Source]:
    with tarfile.open(fileobj=io.BytesIO(source.data), mode="r|*") as archive:
        for count, member in enumerate(archive):
            if count > _MOST_MEMBERS or member.offset_data + member.size > input_limits.UNPACKED_BYTES:
                raise UnseenError
            if member.isfile() and _matters(member.name) and (stream := archive.extractfile(member)):
                yield Source(member.name, stream.read(_MOST_BYTES + 1))


def _compressed_members(source: Source, known: Format) -> Iterator[Source]:
    packed = io.BytesIO(source.data)
    opened: io.BufferedIOBase
    if known is signatures.GZIP:
        opened = gzip.GzipFile(fileobj=packed)
    else:
        opened = bz2.BZ2File(packed) if known is signatures.BZIP2 else lzma.LZMAFile(packed)  # noqa: SIM115
    with opened as stream:
        name = PurePosixPath(source.name).stem
        start = stream.read(tarfile.BLOCKSIZE)
        if signatures.unread_format(Source(name, start)) is signatures.TAR:
            yield from _tar_members(source)
        elif _matters(name):
            yield Source(name, start + stream.read(_MOST_BYTES))


def _mail_parts(source: Source) -> Iterator[Source]:
    for part in email.message_from_bytes(source.data).walk():
        content = part.get_payload(decode=True)
        name = part.get_filename() or f"part.{part.get_content_subtype()}"
        if isinstance(content, bytes) and _matters(name):
            yield Source(name, content)


def members(source: Source, known: Format) -> Iterator[Source]:
    """The files inside, but for the clutter. Raises UnseenError."""
    if known in (signatures.MHTML, signatures.MAIL):
        found = _mail_parts(source)
    elif known is signatures.TAR:
        found = _tar_members(source)
    elif known in (signatures.GZIP, signatures.BZIP2, signatures.XZ):
        found = _compressed_members(source, known)
    else:
        found = _zip_members(source, known)
    bytes_seen = 0
    try:
        for member in found:
            bytes_seen += len(member.data)
            if bytes_seen > _MOST_BYTES:
                raise UnseenError
            yield member
    except Exception as error:  # a damaged archive raises almost anything
        raise UnseenError from error
