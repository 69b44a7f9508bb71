"""Runs a page's blocks in order in the working folder, as a reader would."""

import os
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.docs.pages import DATA_LANGUAGES, blocks
from tests.docs.printed import agrees
from tests.docs.stand_ins import stand_in_for
from tests.support import DATA, ROOT
from yardopt.cli.main import main

# A test must not run whatever a page may come to name, such as an installer.
PROGRAMS = (
    "yardopt",
    "python",
    "python3",
    "cat",
    "cp",
    "echo",
    "grep",
    "head",
    "ls",
    "mkdir",
    "printf",
    "sed",
)


@dataclass(frozen=True)
class Done:
    words: list[str]
    code: int
    out: str
    err: str


def commands(text):
    """A command goes on after a backslash, within quotes, and to the end of a here-document."""
    lines = iter(text.splitlines())
    for command in lines:
        if not command.strip() or command.lstrip().startswith("#"):
            continue
        while _is_unfinished(command):
            command += "\n" + next(lines)
        if mark := re.search(r"<<-? *['\"]?(\w+)", command):
            command = "\n".join([command, *iter(lines.__next__, mark[1]), mark[1]])
        yield command.strip()


def _is_unfinished(command):
    try:
        shlex.split(command, comments=True)
    except ValueError:
        return True
    return False


class Shell:
    """`names` are those of the page's Python, and `skipped` the commands that lack something."""

    def __init__(self, monkeypatch, capsys):
        self.monkeypatch, self.capsys, self.home = monkeypatch, capsys, Path.cwd()
        self.names, self.skipped, self.unmade, self.block = {"__name__": "example"}, [], set(), None
        monkeypatch.setenv("YARDOPT_DATA", str(DATA))

    def follow(self, page):
        found = blocks(page)
        for block in found:
            _save_if_named(block, found)
        for self.block in found:
            if self.block.language == "sh":
                self._run_commands(self.block)
            elif self.block.language == "python":
                self._run_python(self.block)

    def _run_commands(self, block):
        skipped_before, is_shown = len(self.skipped), block.printed is None
        outputs = []
        for command in commands(block.text):
            if done := self.run(command, may_fail=True):
                texts = done.out, done.err, done.err + done.out, done.out + done.err
                is_this = bool(block.printed) and any(agrees(block.printed, t, done.words) for t in texts)
                # A command may fail if the page shows that output, or has a comment such as "exits with 1".
                stated = re.search(r"#.*\bexit\D*(\d+)", command)
                wanted = int(stated[1]) if stated else done.code if is_this else 0
                assert done.code == wanted, f"{block}: {command}\n{done.out}{done.err}"
                is_shown |= is_this
                outputs.append(done.out + done.err)
        if len(self.skipped) == skipped_before and not is_shown:
            real = "".join(outputs)
            assert agrees(block.printed, real), f"{block} shows\n{block.printed}\nbut prints\n{real}"

    def _run_python(self, block):
        self.capsys.readouterr()
        # The empty lines make a traceback name the page's own line.
        exec(compile("\n" * block.line + block.text, str(block.page), "exec"), self.names)
        real = self.capsys.readouterr().out
        if block.printed is not None:
            assert agrees(block.printed, real), f"{block} shows\n{block.printed}\nbut prints\n{real}"

    def run(self, command, may_fail=False):
        first_line = command.replace("\\\n", " ").split("\n")[0] if "<<" in command else command
        lexer = shlex.shlex(first_line.replace("\\\n", " "), posix=True, punctuation_chars=True)
        lexer.whitespace_split = True
        typed = list(lexer)
        has_operator = any(set(word) <= set("|&;<>()") for word in typed if word)
        if (re.search(r"\$\{?YARDOPT_DATA", command) and self._lacks_data()) or self.unmade & set(typed):
            self.skipped.append(f"{command} (no public data: set YARDOPT_DATA to its folder)")
            self.unmade |= set(re.findall(r"--out (\S+)", command))
            return None
        stand_in = stand_in_for(" ".join(typed))
        if stand_in and (typed[-1] == "&" or not has_operator):
            done = stand_in(self, self._expanded(command.replace(" &", "") if has_operator else command))
        elif typed[0] == "export" and not has_operator:
            done = self.monkeypatch.setenv(*self._expanded(command)[1].split("=", 1))
        elif typed[0] == "cd" and not has_operator:
            done = self.monkeypatch.chdir(self._expanded(command)[1])
        elif typed[0] == "yardopt" and not has_operator:
            done = self.yardopt(self._expanded(command))
        else:
            starts = [word for before, word in zip([";", *typed], typed, strict=False) if before in _JOINTS]
            assert set(starts) <= set(PROGRAMS), f"{self.block}: neither PROGRAMS nor STAND_INS has {command}"
            done = self.bash(command)
        assert may_fail or not done or done.code == 0, f"{self.block}: {command}\n{done.err}"
        return done

    def yardopt(self, words):
        """In this process, since a new one takes a second to load the kernels."""
        self.capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            main(words[1:])
        return Done(words, ended.value.code, *self.capsys.readouterr())

    def bash(self, command):
        variables = {
            "HOME": str(self.home),
            "XDG_CACHE_HOME": os.environ.get("XDG_CACHE_HOME") or str(Path.home() / ".cache"),
            "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
            "PYTHONPATH": str(ROOT),
        }
        words = ["bash", "-e", "-o", "pipefail", "-c", command]
        done = subprocess.run(words, env=os.environ | variables, capture_output=True, text=True, input="")
        return Done(command.split(), done.returncode, done.stdout, done.stderr)

    def _expanded(self, command):
        done = self.bash(f"printf '%s\\0' {command}")
        assert done.code == 0, f"{self.block}: {command}\n{done.err}"
        return done.out.split("\0")[:-1]

    def _lacks_data(self):
        return os.environ["YARDOPT_DATA"] == str(DATA) and not DATA.is_dir()


_JOINTS = (";", "|", "&", "&&", "||", "(")


def is_whole_suite(block):
    return block.language == "toml" and "[[instances]]" in block.text and "[[variants]]" in block.text


def _save_if_named(block, all_blocks):
    """A block of data is the file that its paragraph names. A suite is also any that the page runs."""
    if block.language in DATA_LANGUAGES and not block.is_output:
        names = re.findall(rf"`([\w/-]+\.{block.language})`", block.lead)[-1:]
        if is_whole_suite(block):
            names += re.findall(r"bench ([\w-]+\.toml)", "".join(other.text for other in all_blocks))
        for path in map(Path, names):
            if not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(block.text, encoding="utf-8")
