"""Instance files with a fault, and what the command line says to them."""

import json

import pytest

from yardopt.cli.main import main


def edited(instance, **changes):
    """A name such as `containers__1__yard_bay` is a path into the file, and `...` removes what is there."""
    document = instance.to_dict()
    for path, value in changes.items():
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("__"))
        parent = document
        for step in steps:
            parent = parent[step]
        if value is ...:
            del parent[last]
        else:
            parent[last] = value
    return document


def refusal(document, folder, capsys):
    """The one line of error, which names the file and comes with exit code 2."""
    (path := folder / "instance.json").write_text(json.dumps(document))
    with pytest.raises(SystemExit) as ended:
        main(["solve", str(path)])
    out, err = capsys.readouterr()
    assert (ended.value.code, out, err.count("\n")) == (2, "", 1)
    assert err.startswith(f"Error: {path}: ")
    return err
