"""The one place where a user's file becomes text."""

import codecs
import logging
import re
from pathlib import Path

from yardopt.core.errors import EmptyError, InputError
from yardopt.core.files import PathLike
from yardopt.core.limits import MAX_FILE_BYTES
from yardopt.formats.code_pages import Hints, code_page_of

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY_SIGNATURES = {
    b"PK\x03\x04": "a ZIP archive or an XLSX workbook",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF": "a PDF document",
    b"\x89PNG": "a PNG picture",
    b"\xd0\xcf\x11\xe0": "an Office document",
}


def read_text(path: PathLike, hints: Hints | None = None) -> str:
    """The file's text, with "\\n" for every kind of line end. Errors leave naming the file to the caller."""
    data = _read_bytes(path)
    for signature, kind in _BINARY_SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"this is {kind}, not a text file")
    # Editors and old transfer programs leave marks at the front, and padding or Ctrl-Z at the end.
    text = _decoded(data, path, hints).lstrip("\ufeff").rstrip("\x00\x1a \t\r\n")
    if "\x00" in text:
        raise InputError("this is not a text file: it holds zero bytes")
    if not text:
        raise EmptyError("the file is empty")
    return text.replace("\r\n", "\n").replace("\r", "\n") + "\n"


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _read_bytes(path: PathLike) -> bytes:
    source, limit = Path(path), f"the limit is {MAX_FILE_BYTES >> 20} MB"
    try:
        if source.is_dir():
            raise InputError("cannot read: it is a folder")
        if (size := source.stat().st_size) > MAX_FILE_BYTES:
            raise InputError(f"the file has {size:,} bytes; {limit}")
        with source.open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)  # a pipe states no size
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the input is too long; {limit}")
    return data


def _decoded(data: bytes, path: PathLike, hints: Hints | None) -> str:
    marked = _marked_encoding(data)
    if encoding := marked or (hints.encoding if hints else None):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            claim = "starts as" if marked else "is said to be"
            raise InputError(
                f"the file {claim} {encoding.upper()}, but byte {error.start + 1} is not"
            ) from None
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        _refuse_damaged_utf8(data, error.start)
    encoding = code_page_of(data, hints.known() if hints else "")
    if encoding is None:
        raise InputError("this is not text in any known encoding; save it as UTF-8")
    logging.getLogger("yardopt").warning(
        "%s is not UTF-8 and was read as %s. If names look wrong, save it as UTF-8%s.",
        path,
        encoding,
        ", or give --encoding" if hints else "",
    )
    return data.decode(encoding, errors="replace")


def _refuse_damaged_utf8(data: bytes, first_fault: int) -> None:
    """Read in a code page, a file that is UTF-8 but for a stray byte would have all its accents garbled."""
    text = data.decode("utf-8", errors="replace")
    faults = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", errors="ignore")) - faults > faults:
        line = data.count(b"\n", 0, first_fault) + 1
        raise InputError(
            f"line {line}: byte 0x{data[first_fault]:02X} is not UTF-8, as the rest is; retype that character"
        )


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Our formats start with ASCII, so UTF-16 without a mark shows as alternate zero bytes.
    if re.match(rb"([^\0]\0){2}", data):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){2}", data) else None
