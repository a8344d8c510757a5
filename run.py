"""Runs pvsheet from a clone, setting up its own environment in .venv the first time.

python run.py serve
python run.py new rooftop --set city=Campinas-SP -o casa.xlsx
python run.py test [pytest's arguments]
python run.py lint
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CHECKERS = (["ruff", "check"], ["ruff", "format", "--check"], ["lint-imports"], ["mypy"])


def prepare(extras: str) -> None:
    """Install again only when pyproject.toml has changed."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = ENVIRONMENT / f"installed{extras.strip('[]')}.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Preparando o ambiente, uma só vez / Setting up, just once…", file=sys.stderr)
    pip = PYTHON.with_stem("pip")  # it is missing if the first attempt was cut short
    if not (PYTHON.exists() and pip.exists()):
        venv.create(ENVIRONMENT, with_pip=True)
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", f".{extras}"]
    if subprocess.run(install, cwd=ROOT, stdout=sys.stderr, check=False).returncode:
        sys.exit("A instalação falhou; veja acima. / The installation failed; see above.")
    stamp.write_text(wanted)


def lint() -> int:
    """Run every checker, even after one fails, so that one run shows all there is to mend."""
    statuses = [
        subprocess.call([str(PYTHON.with_name(program)), *options], cwd=ROOT)
        for program, *options in CHECKERS
    ]
    return int(any(statuses))


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an old Python meets first
        sys.exit(
            "pvsheet precisa do Python 3.11 ou mais novo. / pvsheet needs Python 3.11 or later."
        )
    if arguments[:1] == ["test"]:
        prepare("[test]")
        os.environ.setdefault("OMP_NUM_THREADS", "1")  # each core has its own worker already
        return subprocess.call(
            [str(PYTHON), "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT
        )
    if arguments == ["lint"]:
        prepare("[test]")
        return lint()
    prepare("")
    command = [str(PYTHON), "-m", "pvsheet", *arguments]
    if os.name == "posix":  # so that whatever stops this process stops a server too
        os.execv(command[0], command)
    # Ctrl+C reaches pvsheet too, which must be left to stop in its own way.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
