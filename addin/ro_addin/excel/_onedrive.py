"""The file behind an https address, which Excel gives for anything in OneDrive or SharePoint."""

from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from ro_addin.excel import windows

_PROVIDERS = r"Software\SyncEngines\Providers\OneDrive"
_PERSONAL = "https://d.docs.live.net"


def _synced_folders() -> Iterator[tuple[str, str]]:
    """Each folder's address, ending in a slash, and where OneDrive keeps it on this computer."""
    for name in windows.subkeys(windows.USER, _PROVIDERS):
        values = windows.registry(windows.USER, rf"{_PROVIDERS}\{name}")
        # The first is there when only a part of a library is synced.
        address = (values.get("fullremotepath") or values.get("urlnamespace") or "").rstrip("/")
        if address == _PERSONAL:
            address += f"/{values.get('cid')}"
        if address and values.get("mountpoint"):
            yield unquote(address) + "/", values["mountpoint"]


def local_path(path: str) -> str:
    """The path on this computer; empty for an address that is not synced to it."""
    if not path.lower().startswith(("https://", "http://")):
        return path
    if not windows.is_windows():
        return ""
    folders = sorted(_synced_folders(), key=lambda pair: -len(pair[0]))
    # Excel writes a space as %20 at some times and not at others, and a name may hold a %.
    found = [
        Path(folder, spelling[len(address) :])
        for spelling in (path, unquote(path))
        for address, folder in folders
        if spelling.lower().startswith(address.lower())
    ]
    usable = [file for file in found if file.exists()] or [
        file for file in found if file.parent.is_dir() and "%20" not in file.name
    ]
    return str(usable[0]) if usable else ""
