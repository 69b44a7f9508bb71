"""Strategies that damage a valid sample in a few places."""

import copy
import io
import re
import zipfile

from hypothesis import strategies as st

from tests.fuzz.values import json_values, numbers, texts, tokens

_EDITS = st.integers(1, 3)
_TOKEN = re.compile(r"[\w.-]+|\s+|.", re.DOTALL)
_MARKS = [b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff", b"\x00", b"\r", b"\n", b'"', b"\x81\x81\x81", b"\xe9"]


def encoded(text):
    return text.encode(errors="surrogatepass")


def _place_in(draw, items):
    """Hypothesis favours small numbers, which would leave the end of a sample alone."""
    return draw(st.integers(0, 2**16)) * 7919 % len(items)


def _edit(draw, items, fresh):
    """Change a list in place: replace, extend, insert, drop, repeat or swap entries, or cut it off."""
    if not items:
        return
    at, other = _place_in(draw, items), _place_in(draw, items)
    match draw(st.sampled_from(["replace"] * 4 + ["insert", "drop", "copy", "repeat", "swap", "cut"])):
        case "replace":
            items[at] = draw(fresh)
        case "insert":
            items.insert(at, draw(fresh))
        case "drop":
            del items[at]
        case "copy":
            items[at] = copy.deepcopy(items[other])
        case "repeat":
            items[at:at] = copy.deepcopy(items[other : other + draw(st.integers(1, 20))])
        case "swap":
            items[at], items[other] = items[other], items[at]
        case "cut":
            del items[at:]


@st.composite
def bytes_changed(draw, data):
    pieces = [bytes([byte]) for byte in data]
    for _ in range(draw(_EDITS)):
        _edit(draw, pieces, st.binary(min_size=1, max_size=3) | st.sampled_from(_MARKS))
    return b"".join(pieces)


@st.composite
def tokens_changed(draw, text):
    pieces = _TOKEN.findall(text)
    for _ in range(draw(_EDITS)):
        words = [at for at, piece in enumerate(pieces) if piece[:1].isalnum()]
        if words and draw(st.booleans()):
            at = words[_place_in(draw, words)]
            pieces[at] = draw(st.sampled_from(["", pieces[at]])) + draw(tokens)
        else:
            _edit(draw, pieces, tokens)
    return encoded("".join(pieces))


@st.composite
def lines_changed(draw, text):
    lines = text.splitlines(keepends=True)
    _edit(draw, lines, tokens.map("{}\n".format))
    return encoded("".join(lines))


def text_changed(text):
    """As bytes."""
    saved = st.sampled_from(["utf-8", "utf-8", "utf-16"]).map(text.encode)
    return st.one_of(tokens_changed(text), saved.flatmap(bytes_changed), lines_changed(text))


@st.composite
def cells_changed(draw, rows, cells=tokens):
    rows = [list(row) for row in rows]
    for _ in range(draw(_EDITS)):
        row = rows[_place_in(draw, rows)] if rows else []
        kind = draw(st.sampled_from(["cell", "cell", "cell", "suffix", "column", "row"]))
        if kind == "row" or not row:
            _edit(draw, rows, st.lists(cells, max_size=3))
        elif kind == "cell":
            _edit(draw, row, cells)
        elif kind == "suffix":
            at = _place_in(draw, row)
            row[at] = f"{row[at]}{draw(texts | st.sampled_from([' (min)', ' h', '-' * 3000]))}"
        else:
            at, cell = _place_in(draw, row), draw(cells)
            for other in rows[1:]:
                other[at : at + 1] = [cell]
    return rows


def _places(node):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(value, dict | list):
            yield from _places(value)


@st.composite
def fields_changed(draw, document):
    """A number most often gets another, so that many documents are accepted and reach the checker."""
    document = copy.deepcopy(document)
    for _ in range(draw(_EDITS)):
        places = list(_places(document))
        if draw(st.booleans()):
            places = [(document, key) for key in document]
        if not places:
            break
        parent, key = places[_place_in(draw, places)]
        kind = draw(st.sampled_from(["like", "like", "like", "any", "shape"]))
        if kind == "like" and isinstance(parent[key], int | float | str):
            names = [node[at] for node, at in _places(document) if isinstance(node[at], str)]
            parent[key] = draw(st.sampled_from(names) | texts if isinstance(parent[key], str) else numbers)
        elif kind != "shape":
            parent[key] = copy.deepcopy(draw(json_values))
        elif isinstance(parent, list):
            _edit(draw, parent, json_values.map(copy.deepcopy))
        else:
            value = parent.pop(key)
            parent.update(dict.fromkeys(draw(st.lists(texts, max_size=1)), value))
    return document


def parts_of(workbook):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


@st.composite
def xml_changed(draw, workbook):
    """Within a sound archive, an attribute or a value changes, or a whole part goes."""
    parts = parts_of(workbook)
    name = draw(st.sampled_from([name for name in parts if name.startswith("xl/") and "theme" not in name]))
    pieces = re.split(r'((?<==")[^"]*(?=")|(?<=>)[^<>]+(?=<))', parts.pop(name).decode())
    spellings = tokens | st.sampled_from(["s", "b", "e", "d", "n", "str", "A0", "XFD1", "A1048577", "A1:B9"])
    for _ in range(count := draw(st.integers(0, 3))):
        pieces[2 * _place_in(draw, pieces[1::2]) + 1] = draw(spellings)
    return zipped(parts | ({name: encoded("".join(pieces))} if count else {}))
