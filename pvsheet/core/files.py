"""Reading and writing whole files, so that a failure never harms one."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pvsheet.core.errors import Refusal
from pvsheet.core.text import Text

StrPath = str | os.PathLike[str]

_MISSING = Text(
    "O arquivo {path} não existe. Confira o nome e a pasta.",
    "The file {path} does not exist. Check its name and folder.",
)
_NO_FOLDER = Text(
    "A pasta de {path} não existe. Crie-a ou escolha outra.",
    "The folder of {path} does not exist. Create it or choose another.",
)
_IS_FOLDER = Text("{path} é uma pasta. Indique um arquivo.", "{path} is a folder. Name a file.")
_LOCKED = Text(
    "{path} está bloqueado ou é somente leitura. Feche-o no Excel ou no LibreOffice, "
    "confira as permissões ou use outro nome.",
    "{path} is locked or read-only. Close it in Excel or LibreOffice, "
    "check its permissions or use another name.",
)
_OPEN_ELSEWHERE = Text(
    "{path} está aberto em outro programa. Feche-o ou grave com outro nome; "
    "se já estiver fechado, apague {lock}.",
    "{path} is open in another program. Close it or write to another name; "
    "if it is closed already, delete {lock}.",
)
_EXISTS = Text(
    "{path} já existe. Escolha outro nome ou use --force para substituí-lo.",
    "{path} exists already. Choose another name, or use --force to replace it.",
)
_FAILED = Text("Não foi possível usar {path}: {cause}.", "Could not use {path}: {cause}.")


def explain(error: OSError, path: StrPath) -> Refusal:
    """The refusal for a file that the system would not open."""
    if Path(path).is_dir():
        message = _IS_FOLDER
    elif isinstance(error, FileNotFoundError):
        message = _MISSING
    else:
        message = _LOCKED if isinstance(error, PermissionError) else _FAILED
    return Refusal(message.format(path=path, cause=error.strerror or error))


def read_bytes(path: StrPath) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise explain(error, path) from error


def check_writable(path: StrPath, overwrite: bool = True) -> None:
    """Refuse before the work is done, where the result could not be saved."""
    target = Path(path)
    try:
        if target.is_dir():
            raise Refusal(_IS_FOLDER.format(path=path))
        if not target.parent.is_dir():
            raise Refusal(_NO_FOLDER.format(path=path))
        if not target.exists():
            return
        if not overwrite:
            raise Refusal(_EXISTS.format(path=path))
        # A rename would replace a read-only or open file without complaint.
        if not target.stat().st_mode & 0o222 or not os.access(target, os.W_OK):
            raise Refusal(_LOCKED.format(path=path))
        for lock in (f"~${target.name}", f".~lock.{target.name}#"):
            if os.path.lexists(target.with_name(lock)):
                raise Refusal(_OPEN_ELSEWHERE.format(path=path, lock=lock))
    except OSError as error:
        raise explain(error, path) from error


@contextmanager
def replacing(path: StrPath, overwrite: bool = True) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block ends well."""
    check_writable(path, overwrite)
    target = Path(path).resolve()
    scratch = target.with_name(f".pvsheet-{secrets.token_hex(6)}.tmp")
    try:
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        raise explain(error, path) from error
    finally:
        scratch.unlink(missing_ok=True)


def write_bytes(path: StrPath, content: bytes, overwrite: bool = True) -> None:
    with replacing(path, overwrite) as scratch:
        scratch.write_bytes(content)
