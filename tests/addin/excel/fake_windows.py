"""A Windows account with Excel, for the installer and the doctor. Its registry is read-only."""

import sys
import tempfile
from contextlib import nullcontext
from types import SimpleNamespace

from ro_addin import calc, cli
from ro_addin.excel import settings, windows

APP_PATH = r"HKLM\SOFTWARE\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"


class Machine:
    def __init__(self, root, monkeypatch):
        self.root = root
        self.roaming = root / "Users" / "José রহিম & Co" / "AppData" / "Roaming"
        self.addin = self.roaming / "Microsoft" / "Excel" / "XLSTART" / "realoptions.xlam"
        self.temp, self.python_home = root / "Temp", root / "Python"
        self.registry = {APP_PATH: {"": r"C:\Program Files\Microsoft Office\Office16\EXCEL.EXE"}}
        self.excel_windows = []  # (process, visible)
        for folder in (self.roaming, self.temp, self.python_home):
            folder.mkdir(parents=True)
        for name in settings.libraries().values():
            (self.python_home / name).touch()
        monkeypatch.setenv("APPDATA", str(self.roaming))
        monkeypatch.setattr(tempfile, "tempdir", str(self.temp))
        monkeypatch.setattr(sys, "base_prefix", str(self.python_home))
        if sys.platform == "win32":  # where the real DLLs would be found first
            monkeypatch.setattr(settings, "library_folder", lambda: self.python_home)
        monkeypatch.setattr(windows, "is_windows", lambda: True)
        monkeypatch.setattr(calc, "found", lambda: False)
        monkeypatch.setattr(calc, "uninstall", lambda: None)
        for name, module in self._modules().items():
            monkeypatch.setitem(sys.modules, name, SimpleNamespace(**module))

    def _modules(self):
        return {
            "winreg": {
                "HKEY_CURRENT_USER": "HKCU",
                "HKEY_LOCAL_MACHINE": "HKLM",
                "KEY_READ": 0x20019,
                "KEY_WOW64_64KEY": 0x100,
                "OpenKey": self._open_key,
                "EnumValue": self._value,
                "EnumKey": self._subkey,
            },
            "win32gui": {
                "FindWindowEx": lambda _, after, *__: (after + 1) % (len(self.excel_windows) + 1),
                "IsWindowVisible": lambda window: self.excel_windows[window - 1][1],
            },
            "win32process": {
                "GetWindowThreadProcessId": lambda window: (0, self.excel_windows[window - 1][0])
            },
        }

    def _open_key(self, hive, key, reserved, access):
        assert access == 0x20119, "only reading is allowed"
        paths = {path.lower(): values for path, values in self.registry.items()}
        wanted = f"{hive}\\{key}".lower()
        below = [path.rpartition("\\") for path in paths]
        subkeys = [name for parent, _, name in below if parent == wanted]
        if wanted not in paths and not subkeys:
            raise FileNotFoundError(key)
        return nullcontext((list(paths.get(wanted, {}).items()), subkeys))

    def _value(self, key, index):
        return *self._item(key[0], index), 0

    def _subkey(self, key, index):
        return self._item(key[1], index)

    def _item(self, items, index):
        if index >= len(items):
            raise OSError("No more data is available")
        return items[index]

    def files(self):
        return {path: path.is_file() and path.read_bytes() for path in self.root.rglob("*")}


def run(monkeypatch, capsys, *arguments):
    """Run a command. Gives its exit code and all that it printed."""
    monkeypatch.setattr(sys, "argv", ["realoptions", *map(str, arguments)])
    try:
        cli.main()
    except SystemExit as stop:
        return stop.code, "".join(capsys.readouterr())
