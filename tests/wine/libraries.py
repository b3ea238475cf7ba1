"""What Windows has and Wine 8 lacks, compiled into a prefix's system folder."""

import re
import subprocess
import tempfile
from pathlib import Path

COMPILER = "x86_64-w64-mingw32-gcc"
_WINES_C_LIBRARY = Path("/usr/lib/x86_64-linux-gnu/wine/x86_64-windows/ucrtbase.dll")

# Wheels built with Rust take their random numbers from here.
_RANDOM = """
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) {
    return SystemFunction036(data, (ULONG)size);
}
"""
# numpy's exp of a complex number. Wine's own ends the process, as its other complex functions do.
_COMPLEX = """
double exp(double), cos(double), sin(double);
typedef struct { double re, im; } pair;
pair cexp(pair z) {
    double size = exp(z.re);
    return (pair){size ? size * cos(z.im) : 0, size && z.im ? size * sin(z.im) : 0};
}
"""


def _compile(target, source, *options):
    command = [COMPILER, "-shared", "-o", target, "-x", "c", "-", "-x", "none", *options]
    subprocess.run(command, input=source.encode(), check=True)


def add(system):
    _compile(system / "bcryptprimitives.dll", _RANDOM, "-ladvapi32")

    # Wine's C library goes under another name, and ours passes every other function on to it.
    renamed = system / "ucrtwine.dll"
    renamed.write_bytes(_WINES_C_LIBRARY.read_bytes().replace(b"Wine builtin DLL", bytes(16), 1))
    listing = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", renamed], text=True)
    names = re.findall(
        r"\] (\S+)\n", listing.split("Name Pointer] Table")[1].split("\n\n")[0] + "\n"
    )
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs, stubs = (Path(folder, name) for name in ("a.def", "b.def", "b.a"))
        passed = [f'"{name}" = "ucrtwine.{name}"' for name in names if name != "cexp"]
        ours.write_text("\n".join(["EXPORTS", "cexp", *passed]), encoding="ascii")
        theirs.write_text("LIBRARY ucrtwine.dll\nEXPORTS\nexp\ncos\nsin\n", encoding="ascii")
        subprocess.run(["x86_64-w64-mingw32-dlltool", "-d", theirs, "-l", stubs], check=True)
        options = ("-nostdlib", "-fno-builtin", "-Wl,--entry=0", ours, stubs)
        _compile(system / "ucrtbase.dll", _COMPLEX, *options)
