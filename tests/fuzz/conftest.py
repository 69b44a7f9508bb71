import sys

import pytest

from tests.fuzz.capped import capped_commands
from tests.fuzz.promise import assert_readable


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """For all of a module's examples, each of which writes over the files of the last."""
    return tmp_path_factory.mktemp("fuzz")


@pytest.fixture(scope="session")
def capped():
    if sys.platform != "linux":
        pytest.skip("only Linux enforces a cap on memory")
    with capped_commands() as run:
        yield run


@pytest.fixture
def refusal(capped):
    """The one line of error with which a command ends, within the caps and with exit code 2."""

    def run(*arguments, **caps):
        code, errors = capped(*arguments, **caps)
        assert code == 2, errors[-1000:]
        *notices, error = errors.splitlines()
        assert all(notice.startswith("Notice: ") for notice in notices) and error.startswith("Error: ")
        assert_readable(error)
        return error

    return run


@pytest.fixture
def refusal_of(refusal, folder):
    """As an instance. The line names the file."""

    def run(content, *options, **caps):
        (path := folder / "input").write_bytes(content if isinstance(content, bytes) else content.encode())
        error = refusal("convert", path, "--out", folder / "out.json", *options, **caps)
        assert error.startswith(f"Error: {path}: ")
        return error

    return run
