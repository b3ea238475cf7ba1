"""Writing files so that a failure loses nothing."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ro_workbooks.refusal import Refusal


def check_target(path: Path, force: bool) -> None:
    """Refuse a path that cannot be written. Call it before long work, so none is wasted."""
    try:
        if path.is_dir():
            raise Refusal(f"{path} is a folder. Give a file name.")
        if not path.parent.is_dir():
            raise Refusal(f"The folder {path.parent} does not exist. Create it or choose another.")
        if path.exists() and not force:
            raise Refusal(
                f"{path} already exists. Add --force to replace it, or choose another name."
            )
    except OSError as error:
        raise Refusal(f"Cannot write {path}: {error.strerror}. Choose another name.") from error


@contextmanager
def replacing(path: Path, force: bool) -> Iterator[Path]:
    """A temporary file beside ``path``, which takes its place once it is whole."""
    check_target(path, force)
    temporary = path.with_name(f".ro-{os.urandom(4).hex()}.tmp")
    try:
        yield temporary
        os.replace(temporary, path)
    except OSError as error:
        raise Refusal(
            f"Cannot write {path}: {error.strerror}. Close it if it is open, or use another name."
        ) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_bytes(path: Path, data: bytes, force: bool) -> None:
    with replacing(path, force) as temporary:
        temporary.write_bytes(data)
