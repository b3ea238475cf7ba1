"""From the address that a dialog gives to the file that OneDrive keeps, on a faked registry."""

import pytest

from ro_addin.excel._onedrive import local_path

PROVIDERS = r"HKCU\Software\SyncEngines\Providers\OneDrive"
PERSONAL = "https://d.docs.live.net/0123abcd"
WORK = "https://bank-my.sharepoint.com/personal/ann_bank_org/Documents"
TEAM = "https://bank.sharepoint.com/sites/Loans/Shared Documents"


@pytest.fixture
def synced(machine):
    accounts = {
        "Personal": {"UrlNamespace": "https://d.docs.live.net", "CID": "0123ABCD"},
        "Work": {"UrlNamespace": f"{WORK}/"},
        "Team": {"UrlNamespace": f"{TEAM}/", "FullRemotePath": f"{TEAM}/Solar"},
    }
    for name, values in accounts.items():
        (machine.root / name / "Field work").mkdir(parents=True)
        machine.registry[rf"{PROVIDERS}\{name}"] = values | {"MountPoint": str(machine.root / name)}
    (machine.root / "Work" / "100%25.csv").touch()
    return machine.root


@pytest.mark.parametrize(
    ("address", "file"),
    [
        (f"{PERSONAL}/new.xlsx", "Personal/new.xlsx"),
        (f"{WORK}/Field work/তাঁতি.xlsx", "Work/Field work/তাঁতি.xlsx"),
        (f"{WORK}/Field%20work/a.xlsx", "Work/Field work/a.xlsx"),
        (f"{WORK}/new%20memo.xlsx", "Work/new memo.xlsx"),
        (f"{WORK}/100%25.csv", "Work/100%25.csv"),
        (f"{TEAM}/Solar/a.xlsx".replace(" ", "%20"), "Team/a.xlsx"),
    ],
)
def test_a_synced_address_gives_its_file(synced, address, file):
    assert local_path(address) == str(synced / file)


@pytest.mark.parametrize(
    "address",
    [
        "https://d.docs.live.net/ffffffff/new.xlsx",
        WORK.replace("ann", "bob") + "/a.xlsx",
        f"{WORK}/Not synced/a.xlsx",
        f"{TEAM}/a.xlsx",
        f"{TEAM}/Solar 2/a.xlsx",
    ],
)
def test_anothers_or_an_unsynced_address_gives_none(synced, address):
    assert local_path(address) == ""


def test_an_ordinary_path_is_kept():
    assert local_path(r"\\server\share\a.csv") == r"\\server\share\a.csv"
