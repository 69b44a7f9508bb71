"""These tests take minutes and need a package index, so only `make test-install` collects them."""

import os
import shutil
import subprocess
from contextlib import contextmanager
from dataclasses import replace

import pytest

from tests.install.environments import (
    documented,
    environment_with_dependencies_of,
    fingerprint,
    fresh_environment,
    set_writable,
)
from tests.support import ROOT
from yardopt.core.kernel_folder import user_cache

collect_ignore_glob = [] if os.environ.get("YARDOPT_TEST_INSTALL") else ["test_*.py"]


@pytest.fixture(scope="session")
def scratch(tmp_path_factory):
    """Makes named folders. They are removed at the end, since pytest would keep gigabytes."""
    root = tmp_path_factory.mktemp("install")

    def folder(name):
        (root / name).mkdir()
        return root / name

    yield folder
    set_writable(root, True)
    shutil.rmtree(root)


@pytest.fixture(scope="session")
def sources():
    """The working tree's files that git does not ignore, committed or not."""
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.run(listing, cwd=ROOT, capture_output=True, text=True, check=True).stdout.split("\0")
    return {name for name in names if (ROOT / name).is_file()}


@pytest.fixture(scope="session")
def repository(scratch, sources):
    """Those files as one commit, so that a git URL also tests work that is not committed yet."""
    folder = scratch("repository")
    for name in sources:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    # A git hook's variables would lead to the real repository.
    variables = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "Snapshot"]):
        subprocess.run([*git, *arguments], cwd=folder, env=variables, capture_output=True, check=True)
    return folder


@pytest.fixture(scope="session")
def dist(scratch):
    """The sdist of the checkout, with whatever lies about in it, and the wheel built from that sdist."""
    builder = fresh_environment(scratch("builder"), ROOT)
    builder(documented("From a wheel")[0])
    return builder.folder / "dist"


@pytest.fixture(scope="session")
def from_wheel(scratch, dist):
    shell = fresh_environment(scratch("wheel"), ROOT)
    shutil.copytree(dist, shell.folder / "dist")
    shell(documented("From a wheel")[1])
    with _read_only(shell) as user:
        yield user


@pytest.fixture(scope="session")
def from_git(scratch, from_wheel, repository):
    shell = environment_with_dependencies_of(from_wheel, scratch("git"), repository)
    shell(*documented("From a git URL"))
    with _read_only(shell) as user:
        yield user


@pytest.fixture
def wheel(from_wheel, tmp_path):
    """The wheel's install, used from an empty folder."""
    return from_wheel.but(tmp_path)


@pytest.fixture(params=["from_wheel", "from_git"])
def installed(request, tmp_path):
    return request.getfixturevalue(request.param).but(tmp_path)


@contextmanager
def _read_only(shell):
    home = shell.folder / "home"
    home.mkdir()
    set_writable(shell.env, False)
    before = fingerprint(shell.env)
    # The checkout's own tests have compiled the same kernels into this cache.
    yield replace(shell.but(HOME=home, YARDOPT_CACHE=user_cache().absolute()), obeys_modes=True)
    assert fingerprint(shell.env) == before, "the install has changed"
