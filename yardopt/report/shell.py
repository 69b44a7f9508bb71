"""The frame of every page: styles inside, no scripts, nothing fetched."""

from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from yardopt.core.version import __version__


def render(package: str, template: str, title: str, **values: Any) -> str:
    """Fill one of the package's templates, which extends `shell.html`. Values are escaped unless `safe`."""
    return _environment(package).get_template(template).render(title=title, version=__version__, **values)


@cache
def _environment(package: str) -> Environment:
    return Environment(
        loader=ChoiceLoader([PackageLoader(package), PackageLoader("yardopt.report")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
