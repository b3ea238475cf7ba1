"""What is read from Windows. Nothing here changes it."""

import os
import sys
from contextlib import suppress
from importlib import import_module
from itertools import count
from pathlib import Path
from typing import Any

USER, MACHINE = "HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"


def is_windows() -> bool:
    return sys.platform == "win32"


def registry(hive: str, key: str) -> dict[str, Any]:
    """A key's values by lower-case name; none if it is absent or may not be read."""
    winreg = import_module("winreg")
    values = {}
    try:
        access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
        with winreg.OpenKey(getattr(winreg, hive), key, 0, access) as handle:
            for index in count():
                name, value, _ = winreg.EnumValue(handle, index)
                values[name.lower()] = value
    except OSError:  # which is also how the list ends
        pass
    return values


def subkeys(hive: str, key: str) -> list[str]:
    winreg, names = import_module("winreg"), []
    access = winreg.KEY_READ | winreg.KEY_WOW64_64KEY
    with suppress(OSError), winreg.OpenKey(getattr(winreg, hive), key, 0, access) as handle:
        for index in count():
            names.append(winreg.EnumKey(handle, index))
    return names


def excel_program() -> str:
    """The path of Excel; empty if it is not installed."""
    key = r"SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
    return registry(MACHINE, key).get("") or registry(USER, key).get("") or ""


def is_from_store(program: str) -> bool:
    return "windowsapps" in program.lower()


def startup_folder() -> Path:
    """Excel loads and trusts what is here, so there is no need of the registry or of IT."""
    roaming = os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"
    return Path(roaming, "Microsoft", "Excel", "XLSTART")


def hidden_excel_processes() -> list[int]:
    """The processes that hold Excel windows and show none of them."""
    gui, process = import_module("win32gui"), import_module("win32process")
    shown: dict[int, bool] = {}
    window = 0
    while window := gui.FindWindowEx(0, window, "XLMAIN", None):
        owner = process.GetWindowThreadProcessId(window)[1]
        shown[owner] = shown.get(owner, False) or bool(gui.IsWindowVisible(window))
    return [owner for owner, visible in shown.items() if not visible]
