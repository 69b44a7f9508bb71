"""The examples in the docs run as printed, and the docs name every flag."""

import re
import shutil

import pytest

from tests.support import DATA, INSTANCES, ROOT


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", ["commands.md", "paper-methods.md"])
def test_each_command_succeeds(run, folder, page):
    shutil.copytree(INSTANCES, folder / "instances")
    lines = "".join(blocks(page, "sh")).splitlines()
    assert lines
    for line in lines:
        if DATA.is_dir() or "$YARDOPT_DATA" not in line:
            done = run(line.removeprefix("yardopt ").replace("$YARDOPT_DATA", DATA.as_posix()))
            assert done.code == 0, f"{line}\n{done.err}"


def test_the_python_examples_give_checked_results(folder):
    shutil.copytree(INSTANCES, folder / "instances")
    names = {}
    for example in blocks("python.md", "python"):
        exec(example, names)
    assert names["loaded"].bottleneck == "trucks" and (folder / "stages.png").exists()
    assert list(names["slots"]["bay"]) == [2, 2] and (folder / "block.png").exists()
    assert names["judged"].findings["waiting_saved"] > 0 and (folder / "day.png").exists()
    assert list(names["moves"]["to_stack"]) == [2, 3] and (folder / "bay.png").exists()
    # Two trucks leave by 240, and the third load waits for the first to return at 420.
    assert names["result"].objective == 420 + 0.4 * 720
    assert names["held"].objective == 600 + 0.4 * 900


@pytest.mark.parametrize(
    "command",
    [
        "solve",
        "check",
        "compare",
        "convert",
        "generate unloading",
        "generate loading",
        "generate relay",
        "generate appointments",
        "generate pickup",
        "export",
        "replay",
    ],
)
def test_each_flag_is_described(run, command):
    text = "".join((ROOT / "docs" / page).read_text(encoding="utf-8") for page in ("commands.md", "files.md"))
    flags = re.findall(r"^  --([a-z-]+)", run(f"{command} --help").out, re.MULTILINE)
    assert flags
    assert [flag for flag in flags if not re.search(rf"--(no-)?{flag}\b", text)] == []


def test_the_printed_verdicts_are_what_check_prints(run, folder):
    shutil.copytree(INSTANCES, folder / "instances")
    text = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    shown = re.findall(
        r"^yardopt (check instances/\S+ instances/\S+)\n```\n\n```\n(.*?)```", text, re.M | re.S
    )
    assert len(shown) >= 3
    for line, printed in shown:
        assert run(line).out == printed
