"""Real LibreOffice as an oracle. CI sets PVSHEET_REQUIRE_LIBREOFFICE, so a skip fails there."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

# LibreOffice keeps the values saved in a file unless it is told to recalculate on load.
_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""


def soffice():
    """The program's path; skips the test, saying why, where there is none."""
    found = shutil.which("soffice") or shutil.which("libreoffice")
    if found is None and os.environ.get("PVSHEET_REQUIRE_LIBREOFFICE"):
        pytest.fail("LibreOffice is required here, and soffice is not on PATH")
    return found or pytest.skip("LibreOffice is not installed")


def profile(folder):
    """The argument that gives LibreOffice a private profile which recalculates on load."""
    user = Path(folder) / "profile" / "user"
    if not user.exists():
        user.mkdir(parents=True)
        (user / "registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)
    return f"-env:UserInstallation={user.parent.as_uri()}"


def recalculate(paths, folder, to="xlsx"):
    """Copies of the files, recalculated and saved by LibreOffice."""
    out = Path(folder) / "recalculated"
    command = [soffice(), profile(folder), "--headless", "--convert-to", to, "--outdir", out]
    subprocess.run([*command, *paths], check=True, capture_output=True, timeout=900)
    return [out / f"{Path(path).stem}.{to}" for path in paths]
