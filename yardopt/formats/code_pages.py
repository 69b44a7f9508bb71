"""Which Windows code page a file is in, where it is not Unicode."""

import re
from collections.abc import Callable
from dataclasses import dataclass

_WINDOWS_CODE_PAGES = [f"cp{number}" for number in (*range(1250, 1259), 874, 932, 949, 950)] + ["gb18030"]
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_BYTES_COMPARED = 1_000_000


@dataclass(frozen=True)
class Hints:
    """The user's own word on the `encoding`, and text that is `known` to hold some of the file's names."""

    encoding: str | None = None
    known: Callable[[], str] = str


def code_page_of(data: bytes, known: str) -> str | None:
    """One under which the known names appear, or else the likeliest. None if it is no text."""
    likely, names = _likely_code_page(data), set(_NOT_ASCII.findall(known))
    if likely is None or not names:
        return likely

    def names_found(page: str) -> int:
        return len(names.intersection(_NOT_ASCII.findall(data[:_BYTES_COMPARED].decode(page, "replace"))))

    return max([likely, *_WINDOWS_CODE_PAGES], key=names_found)


def _likely_code_page(data: bytes) -> str | None:
    """Western text has its accents one or two at a time, too few for statistics to judge."""
    if b"\0" in data.rstrip(b"\0"):
        return None
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[\x40-\xff]*[\x80-\xff][\x40-\xff]*", _around_first_accent(data)))
    guess = from_bytes(words, cp_isolation=_WINDOWS_CODE_PAGES).best()
    return guess.encoding if guess else "cp1252"


def _around_first_accent(data: bytes) -> bytes:
    first = len(data) - len(data.lstrip(bytes(range(128))))
    return data[max(0, first - 20) : first + 10_000]
