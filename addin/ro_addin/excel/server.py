"""The process that Excel starts: ``python -m ro_addin.excel.server CLSID``."""

import os
import sys


def main() -> None:
    # xlwings' DLL hands on the environment in the ANSI code page, which can garble a user's name
    # in these, and pywin32 cannot load without a temporary folder.
    for name in ("TEMP", "TMP"):
        if not os.path.isdir(os.environ.get(name, "")):
            os.environ[name] = sys.prefix
    # xlwings loads these if it can, which takes seconds, and no formula needs them.
    for name in ("pandas", "matplotlib", "plotly", "PIL"):
        sys.modules.setdefault(name, None)  # type: ignore[arg-type]
    import xlwings

    xlwings.serve(sys.argv[1])  # type: ignore[call-arg]  # a stub, off Windows


if __name__ == "__main__":
    main()
