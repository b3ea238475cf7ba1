"""Run a module as if on Windows: ``python fake_pywin32.py MODULE ARGUMENT ...``.

xlwings is the real one, and so are its server loop, CallUDF and converters. Only pywin32 is faked:
its message pump takes pickled calls from standard input.
"""

import asyncio  # noqa: F401
import ctypes
import os
import pickle
import runpy
import subprocess  # noqa: F401
import sys
from functools import partial
from importlib import import_module
from unittest.mock import MagicMock

MODULES = (
    "pythoncom", "pywintypes", "win32api", "win32con", "win32event", "win32gui", "win32process",
    "win32timezone", "win32com", "win32com.client", "win32com.server", "win32com.server.util",
    "win32com.server.dispatcher", "win32com.server.policy",
)  # fmt: skip


def fake_modules():
    for name in MODULES:
        sys.modules[name] = MagicMock(name=name)
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(sys.modules[parent], child, sys.modules[name])
    win32com = sys.modules["win32com"]
    for name in ("CDispatch", "DispatchBaseClass"):
        setattr(win32com.client, name, type(name, (), {}))
    win32com.server.policy.DefaultPolicy = object
    win32com.server.util.unwrap.side_effect = ValueError
    win32com.server.util.wrap = lambda thing, interface=None: thing
    sys.modules["pywintypes"].configure_mock(TimeType=type("TimeType", (), {}), IID=str)
    sys.modules["win32event"].configure_mock(
        WAIT_OBJECT_0=0, MsgWaitForMultipleObjects=lambda *_: 0
    )
    sys.modules["pythoncom"].configure_mock(PumpWaitingMessages=pump, __file__="")
    ctypes.oledll = ctypes.windll = ctypes.PyDLL = MagicMock()


def pump():
    try:
        method, arguments = pickle.load(sys.stdin.buffer)
    except EOFError:
        return True
    policy = sys.modules["win32com.server.policy"].DefaultPolicy()
    server = policy._CreateInstance_(sys.argv[1], None)
    try:
        reply = True, getattr(server, method)(*arguments)
    except Exception as error:
        reply = False, repr(error)
    pickle.dump(reply, replies)
    replies.flush()
    return False


if __name__ == "__main__":
    assert sys.platform != "win32", "on Windows the tests use the real pywin32"
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    # These would take the faked platform at its word.
    for name in ("numpy", "uuid", "urllib.request"):
        import_module(name)
    fake_modules()
    # The platform is put back once xlwings has loaded and its server is starting.
    sys.modules["pythoncom"].CoResumeClassObjects = partial(setattr, sys, "platform", sys.platform)
    sys.platform = "win32"
    del sys.argv[0]
    runpy.run_module(sys.argv[0], run_name="__main__")
    os._exit(0)  # xlwings' exit handler runs Windows programs
