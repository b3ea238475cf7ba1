"""Fail if a public Python name of the latest release is gone, or is called differently.

This is ``griffe check``, less its report of every constant whose value has changed.
"""

import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path

import griffe

RELEASE = "cdac3d8b13a690ce64d069b47ad301cb0690d8ca"
ROOT = Path(__file__).resolve().parent.parent
FOLDERS = ("udfs", "workbooks", "addin")
PACKAGES = ("realoptions", "ro_udfs", "ro_workbooks", "ro_addin")


def load(root: Path) -> list[griffe.Object | griffe.Alias]:
    loader = griffe.GriffeLoader(search_paths=[root / folder for folder in FOLDERS])
    packages = [loader.load(package, try_relative_path=False) for package in PACKAGES]
    loader.resolve_aliases(external=False)
    return packages


def main() -> int:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True)
    with (
        tempfile.TemporaryDirectory() as folder,
        tarfile.open(fileobj=BytesIO(archive.stdout)) as tar,
    ):
        tar.extractall(folder)
        breaks = [
            found
            for old, new in zip(load(Path(folder)), load(ROOT), strict=True)
            for found in griffe.find_breaking_changes(old, new)
            if found.kind is not griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE
        ]
    for found in breaks:
        print(f"{found.obj.path}: {found.kind.value}")
    print(f"{len(breaks)} breaks of the Python names in {RELEASE[:7]}")
    return 1 if breaks else 0


if __name__ == "__main__":
    sys.exit(main())
