"""The two ends of a route or a move."""

from typing import TYPE_CHECKING

from pydantic import create_model

from yardopt.core.records import Id, Record

if TYPE_CHECKING:

    class _Ends(Record):
        to: str

else:
    # A class body cannot name a field `from`.
    _Ends = create_model("_Ends", __base__=Record, **{"from": (Id, ...), "to": (Id, ...)})


class Way(_Ends):
    """Has the fields `from` and `to`. In Python, give it as a dict, and read `from` as `origin`."""

    @property
    def origin(self) -> str:
        return str(getattr(self, "from"))

    @property
    def ends(self) -> tuple[str, str]:
        return self.origin, self.to
