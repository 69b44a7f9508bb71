"""What holds for the pages without running them: tags, data, links, and the names of flags and functions."""

import csv
import json
import re
import tomllib
from urllib.parse import unquote, urlsplit

import pytest

import yardopt
from tests.docs.pages import DATA_LANGUAGES, PAGES, PLAIN, RUN, anchors, blocks, each_page, links
from tests.docs.shell import PROGRAMS, is_whole_suite
from tests.docs.stand_ins import COMMANDS, stand_in_for
from tests.support import ROOT
from yardopt.bench.experiment import prepare
from yardopt.bench.suite import Source, Target, Variant
from yardopt.problems import PROBLEMS

_CODE = re.compile(
    rf"(\$|>>>|export|cd|git|import|{'|'.join(PROGRAMS)}) (?! )|from \S+ import |.*yardopt\.\w+\("
)


def unrun(page):
    """The blocks that no test would run, though they may need it."""
    return [
        str(block)
        for block in blocks(page)
        if block.language not in (*RUN, *DATA_LANGUAGES, *PLAIN)
        or (block.language in PLAIN and not block.is_output and _looks_like_code(block.text))
    ]


def _looks_like_code(text):
    return any(_CODE.match(line) or stand_in_for(line) for line in map(str.strip, text.splitlines()))


def broken_links(page):
    broken = []
    for link in links(page):
        parts = urlsplit(link)
        target = page.parent / unquote(parts.path) if parts.path else page
        if not parts.scheme and not (target.exists() and _has_anchor(target, unquote(parts.fragment))):
            broken.append(link)
    return broken


def _has_anchor(target, anchor):
    return not anchor or (target.suffix == ".md" and anchor in anchors(target))


@each_page()
def test_each_block_is_tagged_with_a_language_that_is_tested(page):
    assert unrun(page) == []


@each_page()
def test_links_and_anchors_resolve(page):
    assert broken_links(page) == []


def test_untested_blocks_and_broken_links_are_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# A `b`: c\n```bash\nls\n```\n```\nyardopt solve x\n```\n```\nx = y + 1\n```\n\n    make test\n\n"
        "[1](#a-b-c) [2](page.md#a) [3](gone.md) [4](https://example.org/gone)\n"
    )
    assert unrun(page) == ["page.md:2", "page.md:5", "page.md:12"]
    assert broken_links(page) == ["page.md#a", "gone.md"]


@pytest.mark.parametrize(
    "block", [block for page in PAGES for block in blocks(page) if block.language in DATA_LANGUAGES], ids=str
)
def test_data_loads(block, tmp_path):
    path = tmp_path / f"example.{block.language}"
    path.write_text(block.text, encoding="utf-8")
    if block.language == "csv":
        assert list(csv.reader(block.text.splitlines(), strict=True))
    elif block.language == "json":
        document = json.loads(f"{{{block.text}}}" if block.text.lstrip().startswith('"') else block.text)
        if "problem" in document:
            (yardopt.read_result if "plan" in document else yardopt.read)(path)
    elif is_whole_suite(block):
        assert prepare(path).jobs
    else:
        document = tomllib.loads(block.text)
        for name, row_type in {"instances": Source, "variants": Variant, "targets": Target}.items():
            for row in document.get(name, ()):
                row_type(**row)


def _flags(command, path="yardopt"):
    """Of the two flags of a switch, one is enough."""
    own = {path: [[*p.opts, *p.secondary_opts] for p in command.params if p.opts[0].startswith("-")]}
    for name, below in getattr(command, "commands", {}).items():
        own |= _flags(below, f"{path} {name}")
    return own


@pytest.mark.parametrize(("command", "flags"), _flags(COMMANDS).items(), ids=list(_flags(COMMANDS)))
def test_each_command_and_flag_is_named(command, flags):
    """On a page that names the command, or on one of those about the files that several commands read."""
    texts = {page.stem: page.read_text(encoding="utf-8") for page in PAGES if page.parent.name == "docs"}
    about_it = "".join(text for name, text in texts.items() if command in text or name in ("files", "tables"))
    assert command in about_it
    assert [names for names in flags if not re.search(rf"({'|'.join(names)})(?![\w-])", about_it)] == []


def test_each_public_function_and_chart_is_on_the_python_page():
    text = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    functions = [name for name in yardopt.__all__ if name.islower() and not name.startswith("_")]
    assert [name for name in functions if f"`{name}(" not in text] == []
    for problem in PROBLEMS:
        row = re.search(rf"^\| `{problem}` \|.*", text.partition("## Charts")[2], re.MULTILINE)[0]
        assert [chart for chart in yardopt.charts(problem) if f"`{chart}`" not in row] == ["progress"]
