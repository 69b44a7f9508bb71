"""What a user can say about files and tables that leave something open."""

from datetime import date, time
from typing import Annotated, Any

from pydantic import AfterValidator, Field, field_validator

from yardopt.core.records import Document, Id
from yardopt.formats.tables.numbers import DecimalMark
from yardopt.formats.tables.stamps import DateOrder, stamp_of


def _an_encoding(name: str | None) -> str | None:
    try:
        b"text".decode(name or "ascii", "replace")
    except (LookupError, ValueError):
        raise ValueError("should be the name of an encoding, such as cp1250, cp1251 or gbk") from None
    return name


Encoding = Annotated[str | None, AfterValidator(_an_encoding)]


class TableOptions(Document):
    decimal: DecimalMark | None = Field(None, description="The decimal mark, where a table leaves it open")
    time_zero: str | None = Field(
        None, description="The date and time, or time of day, that a table's clock times count from"
    )
    date_order: DateOrder | None = Field(None, description="Where a table's dates leave it open")
    timezone: str | None = Field(None, description="Of a table's dates that name none, as in Europe/Berlin")
    sheet: Id | None = Field(None, description="Of a --table workbook, or else of the work list")
    encoding: Encoding = Field(None, description="Of text files without a byte order mark, as in cp1250")

    @field_validator("time_zero", mode="before")
    @classmethod
    def _a_time(cls, value: Any) -> Any:
        text = value.isoformat() if isinstance(value, date | time) else value
        if text is not None and not (isinstance(text, str) and stamp_of(text)):
            raise ValueError("should be a time such as '2026-03-14 06:00' or 6:00")
        return text
