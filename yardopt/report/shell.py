"""The frame of every page: styles inside, no scripts, nothing fetched."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from yardopt.core.version import __version__


def render(template: str, title: str, **values: Any) -> str:
    """Fill a file from `templates/` that extends `shell.html`. Values are escaped unless marked `safe`."""
    return _environment().get_template(template).render(title=title, version=__version__, **values)


@cache
def _environment() -> Environment:
    return Environment(
        loader=PackageLoader("yardopt.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
