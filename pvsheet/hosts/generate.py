"""The files in udfs/, for people who set a host up by hand."""

from pvsheet.functions import REGISTRY
from pvsheet.functions.user import LOADED
from pvsheet.hosts import lite, vba

_XLWINGS_MODULE = '''\
"""pvsheet's functions for the xlwings add-in. Generated: name it under UDF Modules."""

from pvsheet.hosts.xlwings_udfs import *  # noqa: F403
'''


def udf_files() -> dict[str, str]:
    """Each file's name and text. They depend on pvsheet's source alone."""
    users = {name for names in LOADED.values() for name in names}
    functions = [REGISTRY[name] for name in sorted(REGISTRY.keys() - users)]
    return {
        "pvsheet_udfs.py": _XLWINGS_MODULE,
        "pvsheet.bas": vba.module(functions, "en", "ascii"),
        "lite/main.py": lite.script("pt"),
        "lite/requirements.txt": lite.requirements(),
    }
