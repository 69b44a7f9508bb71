"""Copies the quay crane instances out of bidQCSP's test.zip, under the names that the suites use."""

import argparse
import csv
import re
import sys
import zipfile
from pathlib import Path

REFERENCE = Path(__file__).parent / "reference" / "qcsp.csv"


def as_listed(path: str) -> str:
    """One folder's name ends in bytes of an unknown encoding, for which the table has a placeholder."""
    return re.sub(r"[^\x00-\x7f]+", "<non-UTF8 suffix>", path)


def unpack(archive: Path, folder: Path) -> int:
    with REFERENCE.open(encoding="utf-8") as table, zipfile.ZipFile(archive) as source:
        members = {as_listed(name): name for name in source.namelist()}
        contents = {}
        for row in csv.DictReader(table):
            if (member := members.get(row["file_in_source"])) is None:
                sys.exit(f"{archive} lacks {row['file_in_source']}")
            contents[row["instance"]] = source.read(member)
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in contents.items():
        (folder / f"{name}.txt").write_bytes(content)
    return len(contents)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path, help="test.zip")
    parser.add_argument("data", type=Path, help="the folder that YARDOPT_DATA names")
    arguments = parser.parse_args()
    folder = arguments.data / "qcsp"
    try:
        print(f"Wrote {unpack(arguments.archive, folder)} instances to {folder}")
    except zipfile.BadZipFile as error:
        sys.exit(f"{arguments.archive}: {error}")
    except OSError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
