import io
import os
import shutil
import subprocess
import zipfile

import pytest
from hypothesis import settings

# Several test processes share few cores, where threaded linear algebra only slows them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="module")
def released_source(tmp_path_factory):
    """A folder with the first release's files, and an environment in which Python imports them."""
    from tests.support import ROOT, missing_tool

    if not (shutil.which("git") and (ROOT / ".git").exists()):
        missing_tool("the release is read from git's history")
    folder = tmp_path_factory.mktemp("release")
    command = ["git", "archive", "--format=zip", "cdac3d8b13a690ce64d069b47ad301cb0690d8ca"]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    path = os.pathsep.join(str(folder / root) for root in ("udfs", "workbooks", "addin"))
    return folder, os.environ | {"PYTHONPATH": path}
