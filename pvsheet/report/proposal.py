"""A study's `Proposal` with every term spelt out, as the Proposal sheet shows it."""

from collections.abc import Mapping
from datetime import date

from pvsheet.api import Result
from pvsheet.layout import document, names
from pvsheet.layout.verdict import Facts, term
from pvsheet.report.brand import Colours
from pvsheet.report.pictures import Picture, proposal_chart
from pvsheet.study.declare import Study

Spelt = dict[str, object]  # a block as the template reads it


def pages(
    study: Study, result: Result, named: Mapping[str, str], loan: bool | None, colours: Colours
) -> tuple[list[list[Spelt]], list[Picture]]:
    """`named` holds the names to print by their inputs' keys. A blank date is today's."""
    given = result.inputs | {key: name or None for key, name in named.items()}
    given["proposal_date"] = given["proposal_date"] or date.today()
    outputs = result.outputs | ({} if loan else {"loan_amount": 0})
    facts = Facts.of(study, given, result.in_use, outputs, result.notices, result.lang)
    said = {names.VERDICT: result.verdict}
    facts, pictures = Facts({**facts.named, **said}, result.lang), list[Picture]()

    def spell(words: document.Words) -> str:
        return str(term(words).value(facts))

    def spelt(block: document.Block) -> Spelt:
        match block:
            case document.Letterhead():
                lines = {
                    key: spell(getattr(block, key)) for key in ("sender", "title", "reference")
                }
                return {**lines, "details": list(filter(None, map(spell, block.details)))}
            case document.Heading() | document.Paragraph() | document.Finding():
                return {"words": spell(block.words)}
            case document.Tiles():
                return {"tiles": [[spell(label), spell(figure)] for label, figure in block.tiles]}
            case document.Rows():
                return {
                    "headings": list(map(spell, block.headings)),
                    "rows": [list(map(spell, row)) for row in block.rows if spell(row[0])],
                    "spans": list(block.spans),
                    "texts": block.texts,
                }
            case document.Figure():
                file = f"proposal{len(pictures)}.svg"
                pictures.append(proposal_chart(study, result, block, file, colours.band))
                return {"file": file, "title": block.chart.title[result.lang]}
            case document.Signatures():
                return {"names": list(map(spell, block.names))}

    def is_shown(block: document.Block) -> bool:
        is_empty = block.is_empty if isinstance(block, document.Figure) else None
        return not (is_empty and is_empty.value(facts))

    blocks = [
        [{"kind": type(one).__name__.lower(), **spelt(one)} for one in filter(is_shown, page)]
        for page in document.proposal_of(study).pages
    ]
    return blocks, pictures
