"""What the archives and the installs hold."""

import json
import tarfile
import zipfile
from pathlib import Path

from tests.install.environments import documented, environment_with_dependencies_of, site_packages
from tests.support import ROOT
from yardopt import __version__


def package_files(sources):
    return {name: (ROOT / name).read_bytes() for name in sources if name.startswith("yardopt/")}


def installed_files(shell):
    site = site_packages(shell.env)
    paths = (path for path in (site / "yardopt").rglob("*") if path.is_file() and path.suffix != ".pyc")
    return {path.relative_to(site).as_posix(): path.read_bytes() for path in paths}


def test_the_sdist_holds_the_sources_and_nothing_else(dist, sources):
    with tarfile.open(dist / f"yardopt-{__version__}.tar.gz") as archive:
        names = {member.name.partition("/")[2] for member in archive if not member.isdir()}
    assert names == sources | {"PKG-INFO"}


def test_the_wheel_holds_the_package_and_nothing_else(dist, sources):
    with zipfile.ZipFile(dist / f"yardopt-{__version__}-py3-none-any.whl") as archive:
        names = {
            name for name in archive.namelist() if not name.startswith(f"yardopt-{__version__}.dist-info/")
        }
    assert names == set(package_files(sources))
    assert {"yardopt/py.typed", "yardopt/report/templates/plan.html"} <= names


def test_an_install_is_the_whole_package(installed, sources):
    assert installed_files(installed) == package_files(sources)
    installed("python -m pip check")


def test_commands_and_imports_reach_the_install_and_not_the_checkout(installed):
    assert installed("command -v yardopt").stdout.strip() == str(installed.env / "bin" / "yardopt")
    probe = "import json, sys, yardopt; print(json.dumps([yardopt.__file__, sys.path]))"
    file, search_path = json.loads(installed(f"python -c '{probe}'").stdout)
    assert Path(file).samefile(site_packages(installed.env) / "yardopt" / "__init__.py")
    assert not [folder for folder in search_path if Path(folder).is_relative_to(ROOT)]
    assert (
        installed("yardopt --version; python -m yardopt --version").stdout == f"yardopt {__version__}\n" * 2
    )


def test_the_git_install_came_through_git(from_git, repository):
    record = site_packages(from_git.env) / f"yardopt-{__version__}.dist-info" / "direct_url.json"
    origin = json.loads(record.read_text())
    assert (origin["url"], origin["vcs_info"]["vcs"]) == (f"file://{repository}", "git")


def test_an_install_cannot_be_written(installed):
    package = site_packages(installed.env) / "yardopt"
    for path in (package / "new.py", package / "__init__.py", package / "core" / "new.py"):
        assert "Permission denied" in installed(f"LC_ALL=C; echo >> '{path}'", code=1).stderr
    installed("echo >> elsewhere")


def test_no_extra_is_installed_unasked(installed):
    listed = {package["name"] for package in json.loads(installed("python -m pip list --format json").stdout)}
    assert "yardopt" in listed and not listed & {"pytest", "hypothesis", "distributed", "mypy", "build"}


def test_every_module_imports_with_the_declared_dependencies(wheel, sources):
    """An import inside a rarely used module would otherwise lean on the developers' tools unnoticed."""
    paths = (Path(name) for name in package_files(sources) if name.endswith(".py"))
    modules = {".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in paths}
    wheel(f"python -c 'import {', '.join(sorted(modules - {'yardopt.bench.cluster'}))}'")


def test_a_checkout_installs_and_takes_the_cluster_extra(scratch, from_wheel, sources):
    shell = environment_with_dependencies_of(from_wheel, scratch("checkout"), ROOT)
    shell(*documented("From a checkout"))
    assert installed_files(shell) == package_files(sources)
    shell(*documented("Extras"))
    shell("python -c 'import yardopt.bench.cluster'")
