"""Every command and snippet runs, and prints what its page shows. `stand_ins.py` lists the exceptions."""

import json
from pathlib import Path

import pytest

from tests.docs.pages import PAGES, RUN, blocks, each_page
from tests.support import shipped

ERRORS = [b for page in PAGES for b in blocks(page) if b.text.startswith("Error:") and not b.is_output]


@each_page([page for page in PAGES if any(block.language in RUN for block in blocks(page))])
def test_the_examples_run_in_order(shell, page):
    shell.follow(page)
    if shell.skipped:
        pytest.skip(f"all ran but {'; '.join(shell.skipped)}")


def misspelt_field():
    ship = shipped("unloading-6-2-2").to_dict()
    ship["tasks"][2]["crane_tme"] = ship["tasks"][2].pop("crane_time")
    Path("ship.json").write_text(json.dumps(ship))
    return "yardopt solve ship.json"


# For an error that is shown without its command: a word of it, and what makes the file and gives the command.
MISTAKES = {"crane_tme": misspelt_field}


@pytest.mark.parametrize("block", ERRORS, ids=str)
def test_an_error_is_worded_as_shown(shell, block):
    mistakes = [make for word, make in MISTAKES.items() if word in block.text]
    if not mistakes:
        pytest.skip(f"{block}: neither the page nor MISTAKES says how to cause this error")
    for make in mistakes:
        done = shell.yardopt(make().split())
        assert done.code == 2 and done.err.splitlines()[-1] in block.text.splitlines()
