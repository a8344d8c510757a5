"""What a report leaves out: the installer's costs, topics not asked for, and idle inputs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from pvsheet.api import Result
from pvsheet.core.fields import NO_RESULT
from pvsheet.core.notices import Message, Notice
from pvsheet.core.text import Lang, Text
from pvsheet.report.client_wording import bill_notes_for_a_client, for_a_client
from pvsheet.study.declare import Study, Tables, Topic
from pvsheet.tables.table import Provenance

# No figure of a report comes from the first, and it names the models taken from the others.
_UNCITED = ("risk_ranges", "module_models", "inverter_models")
_NOTHING_ON = Notice(
    "topic_is_empty",
    Text(
        "--{name} não acrescentou nada ao relatório: a planilha não tem o que mostrar sobre isso.",
        "--{name} added nothing to the report: the workbook has nothing to show for it.",
    ),
)


def select(
    study: Study, result: Result, tables: Tables, asked: Mapping[str, bool | None]
) -> tuple[Study, Result]:
    """The study and its result without the unwanted topics, or inputs that do not apply.

    `asked` says yes or no to a topic by name; with None, it is wanted if the user set it up.
    """

    def wanted(topic: Topic) -> bool:
        if (answer := asked.get(topic.name)) is None:
            return topic.is_set_up(result.inputs, result.outputs)
        return answer and bool(result.outputs[topic.table])

    dropped = [topic for topic in _topics(study) if not wanted(topic)]
    unused = {item.key for topic in dropped for item in (*topic.terms, *topic.other_inputs)}
    unused |= {item.key for item in study.inputs if item.wording}
    private = [table.title for table in study.tables if table.confidential]
    public = (table for table in study.output_tables if table.sheet not in private)
    kept = {table.key: table for table in public if table.topic not in dropped}
    narrowed = replace(
        study,
        inputs=tuple(i for i in study.applicable(result.inputs, tables) if i.key not in unused),
        outputs=tuple(item for item in study.outputs if item.topic not in dropped),
        output_tables=tuple(kept.values()),
        charts=tuple(c for c in study.charts if all(s.table in kept for s in c.series)),
    )
    silenced = [notice for topic in dropped for notice in topic.notices]
    labels = {item.key: item.label[result.lang] for item in study.inputs}
    said = [m for m in result.notices if not any(_is_from(m, n, result.lang) for n in silenced)]
    worded = dict.fromkeys(for_a_client(message, labels, result.lang) for message in said)
    warnings = list(filter(None, worded))
    bill_notes = bill_notes_for_a_client(result.bill_notes, labels, result.lang)
    return narrowed, replace(result, warnings=warnings, notices=said, bill_notes=bill_notes)


def sources(
    study: Study, found: Sequence[Provenance], tables: Tables, proposes: bool
) -> list[Provenance]:
    """Those worth citing. A proposal's price is the installer's, whichever table it came from."""
    left_out = [*_UNCITED, *(table.key for table in study.tables if table.confidential)]
    left_out += ["prices"] if proposes else []
    dated_or_used = (one for one in found if one.date.strip(NO_RESULT) or tables[one.key])
    return [one for one in dated_or_used if one.key not in left_out]


def unmet(study: Study, result: Result, asked: Mapping[str, bool | None]) -> list[Message]:
    """A warning for each topic that was asked for, but of which there is nothing to print."""
    present = {topic.name for topic in _topics(study) if result.outputs[topic.table]}
    missing = (name for name, answer in asked.items() if answer and name not in present)
    return [_NOTHING_ON(name=name) for name in missing]


def _topics(study: Study) -> list[Topic]:
    return [table.topic for table in study.output_tables if table.topic]


def _is_from(message: Message, notice: Notice, lang: Lang) -> bool:
    """A workbook of 0.2.0 does not record a warning's key, so there its opening words tell."""
    if message.key:
        return message.key == notice.key
    return message[lang].startswith(notice.text[lang].partition("{")[0])
