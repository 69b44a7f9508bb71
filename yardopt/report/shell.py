"""The frame of every page: styles and script inside, nothing fetched."""

import hashlib
from base64 import b64encode
from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from yardopt.core.spreadsheets import fit_for_xml
from yardopt.core.version import __version__


def render(package: str, template: str, title: str, script: str = "", **values: Any) -> str:
    """Fill one of the package's templates, which extends `shell.html`. Values are escaped unless `safe`.

    The browser is told to run `script` and no other.
    """
    digest = b64encode(hashlib.sha256(script.encode()).digest()).decode()
    frame = {"title": title, "version": __version__, "script": script, "script_digest": digest}
    return _environment(package).get_template(template).render(frame | values)


def _printable(value: Any) -> Any:
    """A browser drops control characters, which would make different names look alike."""
    return fit_for_xml(value) if isinstance(value, str) and not isinstance(value, Markup) else value


@cache
def _environment(package: str) -> Environment:
    return Environment(
        loader=ChoiceLoader([PackageLoader(package), PackageLoader("yardopt.report")]),
        autoescape=True,
        finalize=_printable,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
