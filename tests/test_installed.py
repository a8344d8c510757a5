"""pvsheet as users get it: installed outside the checkout, from a wheel or a git URL."""

import json
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from pvsheet.studies import STUDY_NAMES
from tests.cells import thorough

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.slow


def run(*command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(requirement, folder):
    """The `pvsheet` command of a new environment, which borrows only the dependencies."""
    home = {"base": folder / "env", "platbase": folder / "env"}
    scripts, packages = (
        Path(sysconfig.get_path(part, "venv", home)) for part in ("scripts", "purelib")
    )
    venv.create(folder / "env")
    python = shutil.which("python", path=scripts)
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation"]
    run(*pip, "--target", packages, requirement, folder=folder)
    (packages / "dependencies.pth").write_text("\n".join(site.getsitepackages()))
    assert str(packages) in run(
        python, "-c", "import pvsheet; print(pvsheet.__file__)", folder=folder
    )
    return python, shutil.which("pvsheet", path=packages / "bin")


def main_job(pvsheet, folder):
    sets = ["--set", "city=Campinas-SP", "--set", "consumption_kwh=450"]
    run(*pvsheet, "new", "rooftop", *sets, "-o", "casa.xlsx", folder=folder)
    sets = ["--set", "project_cost=14000", "--set", "discount_rate=8%"]
    printed = run(*pvsheet, "calc", "casa.xlsx", *sets, "-o", "casa2.xlsx", "--json", folder=folder)
    return json.loads(printed)["outputs"]


@pytest.mark.parametrize("studies", [["estimate", "offgrid"], thorough(STUDY_NAMES)], ids=len)
def test_the_wheel_makes_and_reports_studies(tmp_path, studies):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation"]
    run(*build, "-o", tmp_path, ROOT, folder=tmp_path)
    pvsheet = install(next(tmp_path.glob("*.whl")), tmp_path)
    for study in studies:
        run(*pvsheet, "new", study, folder=tmp_path)
        run(*pvsheet, "report", f"{study}.xlsx", "-o", f"{study}.pdf", folder=tmp_path)
        assert (tmp_path / f"{study}.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.thorough
def test_a_git_url_runs_the_main_job(tmp_path):
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("this is not a git checkout")
    assert main_job(install(f"git+{ROOT.as_uri()}", tmp_path), tmp_path)["investment"] == 14_000
