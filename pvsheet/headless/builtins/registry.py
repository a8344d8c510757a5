"""How a spreadsheet function is declared.

A signature has a letter for each argument, which says how it is converted before the call:

    n  number        d  number, not TRUE or FALSE    i  whole number, truncated
    k  whole number, not TRUE or FALSE
    t  text          b  TRUE or FALSE                v  any value but an error    e  or an error
    r  a range, an array or a value                  x  the same, or an error
    a  the same, worked out as an array formula      p  a range whose values are not read

Given an array, the first three lines apply to each element. Letters after `|` repeat. An argument
left empty is a blank, or None where the letter is a capital.
"""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

F = TypeVar("F", bound=Callable[..., Any])

# "cell" is any one value; "range" may be a reference as well; "many" may be an array.
Kind: TypeAlias = Literal["number", "text", "truth", "cell", "range", "many"]


class Builtin(NamedTuple):
    function: Callable[..., Any]
    letters: str
    repeats: str
    returns: Kind
    fewest: int
    context: str = ""  # "env", or "task" for the formula's task and row, as first arguments
    volatile: bool = False
    lifts: bool = True

    @property
    def most(self) -> int:
        return 255 if self.repeats else len(self.letters)

    def letters_for(self, count: int) -> str:
        """Of a call with that many arguments."""
        return (self.letters + self.repeats * count)[:count]


BUILTINS: dict[str, Builtin] = {}


def builtin(
    names: str, signature: str, returns: Kind = "number", volatile: bool = False, lifts: bool = True
) -> Callable[[F], F]:
    """Register a function under each of `names`. Its defaults say which arguments are optional."""
    letters, _, repeats = signature.partition("|")

    def register(function: F) -> F:
        context, fewest = "", len(letters)
        if code := getattr(function, "__code__", None):
            first = code.co_varnames[0] if code.co_argcount else ""
            context = first if first in ("env", "task") else ""
            given = code.co_argcount - ("", "env", "task").index(context)
            fewest = given - len(function.__defaults__ or ()) or len(repeats)
        for name in names.split():
            BUILTINS[name] = Builtin(
                function, letters, repeats, returns, fewest, context, volatile, lifts
            )
        return function

    return register
