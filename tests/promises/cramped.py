"""Runs command lines while files can hardly grow, and prints what each did as JSON."""

import gc
import io
import json
import resource
import sys
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from yardopt.cli.main import main


def contents():
    paths = [*Path().rglob("*"), *Path(tempfile.gettempdir()).iterdir()]
    return {str(path): path.is_file() and path.read_bytes() for path in paths}


def run(most_bytes, line):
    out, err, before = io.StringIO(), io.StringIO(), contents()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with redirect_stdout(out), redirect_stderr(err):
        resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, limits[1]))
        try:
            main(line.split())
        except SystemExit as ending:
            code = ending.code
        except Exception as error:
            code = repr(error)
        gc.collect()  # a library may complain only as its objects go
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    changed = sorted({name for name, _ in before.items() ^ contents().items()})
    return {"code": code, "out": out.getvalue(), "err": err.getvalue(), "changed": changed}


if __name__ == "__main__":
    print(json.dumps([run(*case) for case in json.loads(sys.argv[1])]))
