"""Validated, frozen records, and the field types that all problems use."""

import logging
from collections.abc import Iterator, Mapping
from numbers import Integral
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self, get_args, get_origin

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    ValidationError,
    WithJsonSchema,
    field_validator,
)

from yardopt.core.errors import InputError, plain, shown, suggestion
from yardopt.core.limits import MAX_BAY, MAX_START, MAX_TABLE_ROWS, MAX_TIME
from yardopt.core.validation import explain, record_in, stop_at_first_fault, too_long
from yardopt.core.version import FORMAT

if TYPE_CHECKING:
    import pandas as pd
    from pydantic._internal._model_construction import ModelMetaclass

    class _DocumentType(ModelMetaclass):
        """Under pydantic's own metaclass, mypy makes up a constructor that refuses dicts and DataFrames."""

else:
    _DocumentType = type(BaseModel)


def _number_as_text(value: Any) -> Any:
    if isinstance(value, (str, bool)):  # a union would be made anew for each cell
        return value
    if isinstance(value, Integral) or (isinstance(value, float) and value.is_integer()):
        return str(int(value))
    return str(value) if isinstance(value, float) and value == value else value


def _refuse_truth_value(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


def _null_as_empty(value: Any) -> Any:
    return () if value is None else value


def _table_as_rows(name: str, frame: Any, row_type: type[BaseModel] | None) -> list[Any]:
    """A DataFrame's rows. An empty cell counts as absent, so that the field's default applies."""
    if row_type is None:
        return list(frame.itertuples(index=False, name=None))
    known = row_type.model_fields
    if frame.index.name in known and frame.index.name not in frame.columns:
        frame = frame.reset_index()
    used = [column for column in frame.columns if column in known]
    if repeated := [column for column in used if used.count(column) > 1]:
        raise InputError(f"{name}: column {shown(repeated[0])} is given twice")
    for column in frame.columns:
        if column not in known:
            logging.getLogger("yardopt").warning(
                "%s: column %s is not used; %s", name, shown(column), suggestion(column, known)
            )
    rows = zip(frame[used].to_dict("records"), frame[used].notna().to_numpy(), strict=False)
    return [{k: v for (k, v), keep in zip(row.items(), filled, strict=True) if keep} for row, filled in rows]


def _columns_of(annotation: Any) -> list[str]:
    """None, unless the field is a table."""
    if get_origin(annotation) is not tuple:
        return []
    if row_type := record_in(annotation):
        return list(row_type.model_fields)
    return list(PAIR_COLUMNS) if get_origin(get_args(annotation)[0]) is tuple else []


class _Abridged(str):
    __repr__ = str.__str__


_MOST_ROWS_SHOWN = 4

SECONDS_IN = {"s": 1, "min": 60, "h": 3600}
UNIT_IN_WORDS = {"s": "seconds", "min": "minutes", "h": "hours"}

NUMERIC = BeforeValidator(_refuse_truth_value)
NULL_AS_EMPTY = BeforeValidator(_null_as_empty)

# Marks for the readers of tables: a time in the instance's unit, and text whose leading zeros may be lost.
IN_TIME_UNIT, DIGITS = object(), object()

Id = Annotated[
    str,
    Field(min_length=1),
    BeforeValidator(_number_as_text),
    WithJsonSchema({"type": ["string", "number"], "minLength": 1}),
]
Whole = Annotated[int, NUMERIC]
Number = Annotated[float, Field(allow_inf_nan=False), NUMERIC]
Time = Annotated[float, Field(ge=0, le=MAX_TIME, allow_inf_nan=False), NUMERIC, IN_TIME_UNIT]
Duration = Annotated[float, Field(gt=0, le=MAX_TIME, allow_inf_nan=False), NUMERIC, IN_TIME_UNIT]
Bay = Annotated[int, Field(ge=1, le=MAX_BAY), NUMERIC]
Fleet = Annotated[int, Field(ge=1, le=10**9), NUMERIC]
# In a plan. A start before zero is allowed here, for the checker to name.
Start = Annotated[Number, Field(ge=-MAX_START, le=MAX_START), IN_TIME_UNIT]
PAIR_COLUMNS = ("first", "second")
Pairs = Annotated[tuple[tuple[Id, Id], ...], NULL_AS_EMPTY]


class Record(BaseModel):
    """A row of a table."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler, /) -> Any:
        schema = handler(source)
        stop_at_first_fault(handler.resolve_ref_schema(schema))
        return schema


class Document(Record, metaclass=_DocumentType):
    """A record that users build whole, so that its faults reach them as one `InputError`."""

    def __init__(self, /, **fields: Any) -> None:
        for name, value in fields.items():
            # By its attributes, since importing pandas takes longer than reading a file.
            if hasattr(value, "itertuples") and (field := type(self).model_fields.get(name)):
                fields[name] = _table_as_rows(name, value, record_in(field.annotation))
            if isinstance(rows := fields[name], list | tuple) and len(rows) > MAX_TABLE_ROWS:
                raise InputError(too_long(plain(name), rows, MAX_TABLE_ROWS))
        try:
            super().__init__(**fields)
        except ValidationError as error:
            raise InputError(explain(error, type(self), fields)) from None

    @classmethod
    def from_dict(cls, fields: object) -> Self:
        """Validate plain values, as read from JSON."""
        if not isinstance(fields, Mapping):
            raise InputError(f"expected an object with named fields, found {shown(fields)}")
        # A name with half a surrogate pair would fail before pydantic could call it unknown.
        return cls(**{str(name).encode(errors="backslashreplace").decode(): v for name, v in fields.items()})

    def to_dict(self) -> dict[str, Any]:
        """Plain values, as written to JSON."""
        return self.model_dump(mode="json")

    def to_frames(self) -> dict[str, "pd.DataFrame"]:
        """One DataFrame for each table, as the constructor takes them. An empty one has its columns too."""
        import pandas as pd

        frames = {}
        for name, rows in self.to_dict().items():
            if columns := _columns_of(type(self).model_fields[name].annotation):
                frames[name] = pd.DataFrame(rows, columns=columns)
        return frames

    def __repr_args__(self) -> Iterator[tuple[str | None, Any]]:
        """A long table shows as its length, since a notebook prints whatever a cell ends with."""
        for name, value in super().__repr_args__():
            is_long = isinstance(value, tuple) and len(value) > _MOST_ROWS_SHOWN
            yield name, _Abridged(f"<{len(value):,} rows>") if is_long else value

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return type(self)(**{name: getattr(self, name) for name in type(self).model_fields} | changes)


def _require(schema: dict[str, Any], name: str) -> None:
    schema["required"] = list(dict.fromkeys([name, *schema.get("required", [])]))


class Instance(Document):
    """The fields that open every instance file."""

    jobs_field: ClassVar[str]

    # In Python the class says which problem this is; a file has to.
    model_config = ConfigDict(json_schema_extra=lambda schema: _require(schema, "problem"))

    format: Literal[1] = 1
    problem: str
    name: Id = "unnamed"
    time_unit: Literal["s", "min", "h"] = "s"

    @field_validator("format", mode="before")
    @classmethod
    def _known_format(cls, value: Any) -> Any:
        if isinstance(value, bool) or value not in (FORMAT, str(FORMAT)):
            raise ValueError(f"this version of yardopt reads format {FORMAT}")
        return FORMAT

    @property
    def job_count(self) -> int:
        """How many tasks, containers, vessels or trucks there are to plan."""
        return len(getattr(self, self.jobs_field))

    @property
    def objective_in_words(self) -> str:
        """A sentence for reports, whose readers may not know the problem's page."""
        return "A lower objective is better."


class Plan(Document):
    """What a method decides. Its fields are tables."""


def refuse_repeated_ids(table: str, ids: list[str]) -> None:
    first_row: dict[str, int] = {}
    for row, name in enumerate(ids, 1):
        if first_row.setdefault(name, row) != row:
            raise ValueError(f"{table}, row {row}: id {shown(name)} is already used in row {first_row[name]}")
