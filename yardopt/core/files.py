"""Writing files whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from yardopt.core.errors import InputError

PathLike = str | os.PathLike[str]


def require_writable(path: PathLike) -> None:
    """Find a bad destination before a solve rather than after it."""
    target = Path(path)
    try:
        if target.is_dir():
            raise InputError(f"{path}: cannot write: it is a folder")
        if _is_stream(target):
            return
        if not target.resolve().parent.is_dir():
            raise InputError(f"{path}: cannot write: the folder {target.parent} does not exist")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"{path}: cannot write: the file is read-only")
        probe = _draft_for(target.resolve())
        probe.touch()
        probe.unlink()
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror or error}") from None
    except RuntimeError:  # how `resolve` reports a loop before Python 3.13
        raise InputError(f"{path}: cannot write: its symbolic links form a loop") from None


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a draft path with the same ending. It becomes `path` only if the block succeeds."""
    require_writable(path)
    is_stream = _is_stream(Path(path))
    target = Path(path) if is_stream else Path(path).resolve()
    draft = target if is_stream else _draft_for(target)
    try:
        yield draft
        if not is_stream:
            with draft.open("rb+") as written:
                os.fsync(written.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror or error}") from None
    finally:
        if not is_stream:
            draft.unlink(missing_ok=True)


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8")


def _is_stream(path: Path) -> bool:
    """Pipes and devices, such as standard output, are written to and never replaced."""
    return path.exists() and not path.is_file()


def _draft_for(target: Path) -> Path:
    return target.with_name(f".yardopt-{secrets.token_hex(6)}{target.suffix}")
