"""New virtual environments, and commands run in them as a user would type them."""

import os
import re
import shutil
import stat
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from tests.support import ROOT

# Root writes whatever a file's mode says, unless it gives up this capability.
_OBEYING_MODES = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
_NOT_PASSED_ON = ("PYTHON", "YARDOPT_", "XDG_", "MPL", "NUMBA_", "VIRTUAL_ENV", "LOCALAPPDATA", "GIT_")


def documented(heading):
    """The shell blocks under one heading of the page on installing."""
    page = (ROOT / "docs" / "install.md").read_text(encoding="utf-8")
    section = re.search(rf"^#+ {heading}\n(.*?)(?=^#|\Z)", page, re.MULTILINE | re.DOTALL)[1]
    return re.findall(r"^```sh\n(.*?)^```", section, re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Shell:
    """Runs scripts in `folder`, with the environment `env` active. A setting of None is left unset."""

    env: Path
    folder: Path
    settings: dict
    obeys_modes: bool = False

    def but(self, folder=None, **settings):
        return replace(self, folder=folder or self.folder, settings=self.settings | settings)

    def __call__(self, script, code=0):
        variables = {name: value for name, value in os.environ.items() if not name.startswith(_NOT_PASSED_ON)}
        variables["PATH"] = os.pathsep.join([str(self.env / "bin"), os.environ["PATH"]])
        variables |= {name: str(value) for name, value in self.settings.items() if value is not None}
        prefix = _OBEYING_MODES if self.obeys_modes and os.geteuid() == 0 else []
        done = subprocess.run(
            [*prefix, "bash", "-ec", script],
            cwd=self.folder,
            env=variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=1800,
        )
        said = f"{script}\n{done.stdout}\n{done.stderr}"
        assert done.returncode == code and "Traceback" not in done.stderr, said
        return done


def fresh_environment(folder, checkout):
    """Made as the page says, by the Python that runs the tests."""
    (script,) = documented("Installing")
    Shell(Path(sys.prefix), folder, {})(script)
    return _shell_for_installing(folder, checkout)


def environment_with_dependencies_of(other, folder, checkout):
    """Has all the other's packages but yardopt. Linking them is far quicker than installing them."""
    env = folder / "env"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", env], check=True)
    source = site_packages(other.env)
    shutil.copytree(
        source,
        site_packages(env),
        ignore=lambda at, names: [name for name in names if Path(at) == source and "yardopt" in name],
        copy_function=os.link,
        dirs_exist_ok=True,
    )
    for copied, _, _ in os.walk(site_packages(env)):
        Path(copied).chmod(0o755)
    shell = _shell_for_installing(folder, checkout)
    shell("python -m pip show yardopt", code=1)
    return shell


def _shell_for_installing(folder, checkout):
    # Bytecode for every dependency would take a minute. Python compiles just what is imported, and keeps it
    # outside the environments, which will be read-only.
    bytecode = {"PIP_COMPILE": 0, "PYTHONPYCACHEPREFIX": folder.parent / "bytecode"}
    return Shell(folder / "env", folder, {"CHECKOUT": checkout} | bytecode)


def site_packages(env):
    (folder,) = env.glob("lib/python*/site-packages")
    return folder


def set_writable(folder, writable):
    for path in (folder, *folder.rglob("*")):
        # The links lead to the interpreter, which is not ours to change.
        if not path.is_symlink():
            mode = path.stat().st_mode
            path.chmod(mode | stat.S_IWUSR if writable else mode & ~0o222)


def fingerprint(folder):
    return {
        path: (found.st_size, found.st_mtime_ns) for path in folder.rglob("*") for found in [path.lstat()]
    }
