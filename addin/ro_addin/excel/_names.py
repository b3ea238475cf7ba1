"""The names of the add-in's files and parts."""

FILE_NAME = "realoptions.xlam"
SHEET = "realoptions.conf"


def libraries() -> dict[str, str]:
    """The names of xlwings' DLLs, for 32- and 64-bit Excel."""
    from importlib.metadata import version

    return {bits: f"xlwings{bits}-{version('xlwings')}.dll" for bits in ("32", "64")}
