"""A proposal as pages of blocks, whose words are terms: a sheet and a PDF both show them.

A block's room is fixed, since a sheet cannot grow a row for computed text.
"""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from importlib import import_module
from typing import TypeAlias

from pvsheet.core.fields import Choice
from pvsheet.core.text import Text
from pvsheet.layout.verdict import Term
from pvsheet.study.declare import Chart, Study

COLUMNS = 28  # across a page: it divides into four tiles, and into a label and twelve months
Words: TypeAlias = Term | Text


@dataclass(frozen=True, kw_only=True)
class Letterhead:
    """The sender beside the logo, over a band with the title."""

    sender: Term
    details: tuple[Term, Term]
    title: Text
    reference: Term


@dataclass(frozen=True)
class Heading:
    words: Words


@dataclass(frozen=True)
class Paragraph:
    words: Words
    lines: int = 1


@dataclass(frozen=True)
class Finding:
    """The study's verdict, in its colour."""

    words: Term


@dataclass(frozen=True)
class Tiles:
    """Four labels, each over its figure."""

    tiles: Sequence[tuple[Words, Term]]


@dataclass(frozen=True)
class Rows:
    """A row whose first cell is empty is left out. Without headings, that cell is a label."""

    rows: Sequence[Sequence[Words]]
    _: KW_ONLY
    spans: Sequence[int] = (6, COLUMNS - 6)
    headings: Sequence[Words] = ()
    texts: int = 2  # how many columns hold words; those after them hold figures
    lines: int = 1  # of each row


@dataclass(frozen=True)
class Figure:
    """Where it `is_empty`, the PDF leaves it out, and the sheet, which cannot, says so."""

    chart: Chart
    height: int  # in points
    is_empty: Term | None = None


@dataclass(frozen=True)
class Signatures:
    names: tuple[Term, Term]


Block: TypeAlias = Letterhead | Heading | Paragraph | Finding | Tiles | Rows | Figure | Signatures


@dataclass(frozen=True, kw_only=True)
class Proposal:
    pages: Sequence[Sequence[Block]]
    colour: Term  # one of the choices of `colours`
    colours: Mapping[Choice, str]


def proposal_of(study: Study) -> Proposal:
    """That of a study which `has_proposal` is the `PROPOSAL` of its `proposal` module."""
    proposal: Proposal = import_module(f"pvsheet.studies.{study.name}.proposal").PROPOSAL
    return proposal
