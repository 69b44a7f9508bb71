"""What is asked of an output file before any work is done."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from yardopt.api.writing import names_a_folder, refuse_one_csv
from yardopt.core.errors import InputError
from yardopt.core.files import require_writable, require_writable_folder
from yardopt.formats.instance_tables.layout import is_table_name

# No ending at all is for pipes and devices.
JSON_ENDINGS = (".json", "")


def require_output(
    flag: str, path: str | None, endings: Sequence[str], others: Iterable[str | None] = ()
) -> None:
    """`others` are the command's remaining files, none of which the output may replace."""
    if path is None:
        return
    if not path:
        raise InputError(f"{flag} needs the name of a file")
    require_writable(path)
    for other in filter(None, others):
        if _same_file(Path(path), Path(other)):
            raise InputError(f"{path}: {flag} would overwrite {other}, which this command also uses")
    if Path(path).suffix.lower() not in endings:
        raise InputError(f"{path}: {flag} should end in {' or '.join(filter(None, endings))}")


def require_instance_output(path: str | None, others: Sequence[str] = ()) -> None:
    if path and names_a_folder(path):
        require_writable_folder(path)
        for other in others:
            is_within = Path(other).suffix == ".csv" and is_table_name(Path(other).stem)
            if _same_file(Path(path) / Path(other).name, Path(other)) and is_within:
                raise InputError(f"{path}: --out would overwrite {other}, which this command also uses")
        return
    refuse_one_csv(path or "")
    require_output("--out", path, (*JSON_ENDINGS, ".xlsx"), others)


def _same_file(output: Path, other: Path) -> bool:
    try:
        if output.exists():
            return output.is_file() and output.samefile(other)
        return output.resolve() == other.resolve()
    except (OSError, RuntimeError):  # reading or writing the other file will say what is wrong with it
        return False
