"""Finding LibreOffice and running its programs."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from ro_addin.calc.bundled.client import NO_WINDOW, clean_environment
from ro_workbooks.refusal import Refusal

MOST_SECONDS = 300

# Without this Calc keeps a file's cached values.
_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>
"""


@dataclass(frozen=True)
class Office:
    folder: Path  # holds soffice and unopkg
    profile: Path | None = None  # None is the user's own

    def with_new_profile(self, profile: Path) -> "Office":
        """The same LibreOffice with settings of its own, which recalculate each file it opens."""
        (profile / "user").mkdir(parents=True)
        (profile / "user" / "registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)
        return replace(self, profile=profile)

    def program(self, name: str) -> Path:
        # Windows' .exe forms print nothing, and show their messages in boxes.
        return self.folder / (f"{name}.com" if sys.platform == "win32" else name)

    def run(self, program: str, *arguments: str | Path) -> tuple[bool, str]:
        """Whether it succeeded, and what it printed."""
        command = [self.program(program), *arguments]
        if self.profile:
            command.append(f"-env:UserInstallation={self.profile.resolve().as_uri()}")
        return _run(command)

    @cached_property
    def version(self) -> tuple[int, ...]:
        """Such as (25, 2, 3); empty if it will not say."""
        number = re.search(r"Office\D*(\d+)\.(\d+)\.(\d+)", self.run("soffice", "--version")[1])
        return tuple(map(int, number.groups())) if number else ()

    @property
    def name(self) -> str:
        return f"LibreOffice {'.'.join(map(str, self.version))}".strip()

    def save_as_xlsx(self, workbook: Path, folder: Path) -> Path:
        saved = folder / f"{workbook.stem}.xlsx"
        _, printed = self.run(
            "soffice", "--headless", "--convert-to", "xlsx", "--outdir", folder, workbook
        )
        if not saved.is_file():
            raise Refusal(
                f"The LibreOffice in {self.folder} could not open a workbook. "
                f"Check that Calc is installed. It said: {printed or 'nothing'}"
            )
        return saved


def _run(command: list[str | Path]) -> tuple[bool, str]:
    # A file, since a pipe would be held open by whatever the program leaves running.
    with tempfile.TemporaryFile() as output:
        try:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                env=clean_environment(),
                start_new_session=True,
                creationflags=NO_WINDOW,
            )
        except OSError as error:
            raise Refusal(
                f"Cannot run {command[0]}: {error.strerror}. Repair LibreOffice, or ask IT to."
            ) from error
        try:
            process.wait(MOST_SECONDS)
        except subprocess.TimeoutExpired:
            raise Refusal(
                f"{command[0]} did not finish in {MOST_SECONDS} seconds. "
                "Close LibreOffice and try again."
            ) from None
        finally:
            if process.poll() is None:
                _end_with_children(process.pid)
                process.kill()  # in case taskkill would not
                process.wait()
        output.seek(0)
        # On Windows, unopkg may print in UTF-16.
        printed = output.read().replace(b"\0", b"").decode(errors="replace")
    lines = [line for line in printed.splitlines() if line.strip() and "javaldx" not in line]
    return process.returncode == 0, "\n".join(lines)


def _end_with_children(number: int) -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(number)], capture_output=True)
    else:
        os.killpg(number, signal.SIGKILL)


def _folders() -> Iterator[Path]:
    for name in ("soffice", "libreoffice"):
        if path := shutil.which(name):
            yield Path(path).resolve().parent
    if sys.platform == "win32":
        import winreg

        for root in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with suppress(OSError):
                yield Path(winreg.QueryValue(root, r"SOFTWARE\LibreOffice\UNO\InstallPath"))
        for variable in ("PROGRAMW6432", "PROGRAMFILES", "PROGRAMFILES(X86)"):
            if variable in os.environ:
                yield Path(os.environ[variable], "LibreOffice", "program")
    elif sys.platform == "darwin":
        for applications in (Path("/Applications"), Path.home() / "Applications"):
            yield applications / "LibreOffice.app" / "Contents" / "MacOS"
    else:
        yield from sorted(Path("/opt").glob("libreoffice*/program"), reverse=True)


def find() -> Office | None:
    for office in map(Office, _folders()):
        if all(os.path.isfile(office.program(name)) for name in ("soffice", "unopkg")):
            return office
    return None


def found() -> bool:
    """Whether this computer has a LibreOffice that takes extensions."""
    return find() is not None
