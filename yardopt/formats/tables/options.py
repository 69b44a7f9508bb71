"""What a user can say about tables that leave something open."""

from pydantic import Field

from yardopt.core.records import Document, Id
from yardopt.formats.tables.numbers import DecimalMark
from yardopt.formats.tables.stamps import DateOrder


class CellOptions(Document):
    decimal: DecimalMark | None = Field(None, description="The decimal mark, where a table leaves it open")
    time_zero: str | None = Field(
        None, description="The date and time, or time of day, that a table's clock times count from"
    )
    date_order: DateOrder | None = Field(None, description="Where a table's dates leave it open")
    timezone: str | None = Field(None, description="Of a table's dates that name none, as in Europe/Berlin")


class TableOptions(CellOptions):
    sheet: Id | None = Field(None, description="Of a --table workbook in which several have the columns")
