"""Which columns of a table of cases set which inputs, and the columns of its results."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from pvsheet.api import Workbook
from pvsheet.batch.frame_cases import FrameCases
from pvsheet.batch.inferring import Inference, first_cells
from pvsheet.batch.matching import Match, Matcher, Rank, input_keys, spellings
from pvsheet.batch.readings import Reading, unit_in_force
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import NO_TEXT, NUMERIC_KINDS
from pvsheet.core.text import Text, fold
from pvsheet.headless import Area
from pvsheet.layout import names
from pvsheet.studies import STUDY_NAMES, get_study
from pvsheet.study.declare import Input
from pvsheet.tables.reader import TableFile
from pvsheet.tables.reader.headings import split_period
from pvsheet.tables.reader.vocabulary import OF_INPUTS

WARNINGS, ERROR = "warnings", "error"
_FIRST_INFERRING_FORMAT = 3

_NEAR = Text(
    "A coluna “{header}” parece a entrada {key}, mas não seria lida: todos os casos ficariam com o "
    'valor da planilha. {mend} Se não é, use --keep "{header}" para só copiá-la para os '
    "resultados.",
    "The column “{header}” looks like the input {key}, but would not be read: every case would "
    "take the workbook's value. {mend} If not, use "
    '--keep "{header}" to only copy it to the results.',
)
_ONLY_COPIED = Text(
    "Atenção: a coluna “{header}” parece a entrada {key}, mas foi só copiada: todos os casos ficam "
    "com o valor da planilha. {mend}",
    "Mind: the column “{header}” looks like the input {key}, but was only copied: every case takes "
    "the workbook's value. {mend}",
)
_OF_ANOTHER_STUDY = Text(
    "Atenção: a coluna “{header}” é uma entrada do estudo {study}, e não deste. Ela foi só "
    "copiada, e os resultados não a levam em conta.",
    "Mind: the column “{header}” is an input of the {study} study, and not of this one. It was "
    "only copied, and the results leave it out.",
)
_RENAME = Text(
    "Se é essa entrada, mude o título para {key}{unit}.",
    "If it is that input, rename it {key}{unit}.",
)
_ONE_PERIOD = Text(
    "Se é o consumo de um posto tarifário, acrescente uma coluna {key} com a soma de todos.",
    "If it is one tariff period's consumption, add a column {key} with the sum of them all.",
)
_REMAKE = Text(
    "Se é essa entrada, refaça a planilha, de uma versão anterior, com: pvsheet new --from ARQUIVO",
    "If it is that input, remake the workbook, of an earlier release, with: pvsheet new --from "
    "FILE",
)
_IN_UNIT = Text(", com os valores em {unit}", ", with its values in {unit}")
_ADVICE = {
    "te": Text(
        " A tarifa entra em duas colunas, te e tusd, sem tributos.",
        " A tariff goes in two columns, te and tusd, before tax.",
    ),
    "base_tariff": Text(" Ela é a tarifa sem tributos.", " It is the tariff before tax."),
    "azimuth": Text(" O norte é 0.", " North is 0."),
}
_FROM_RESULTS = Text(
    "Atenção: estes casos são resultados de outro cálculo. Em {names} está o valor usado então, "
    "mesmo que automático, e agora ele fica fixo. Para calculá-lo de novo, acrescente {options}",
    "Mind: these cases are the results of an earlier run. {names} holds the value used then, even "
    "if it was automatic, and now fixes it. To have it worked out again, add {options}",
)
_TWICE = Text(
    "“{first}” e “{second}” dão a mesma entrada, {key}. Deixe só uma, ou use --keep na outra.",
    "“{first}” and “{second}” both set {key}. Leave only one, or name the other in --keep.",
)
_MONTHS = Text(
    "{key} tem colunas para {count} meses. Dê as doze, ou uma só chamada {key}. Se “{first}” é "
    "outra coisa, use --keep nela.",
    "{key} has columns for {count} months. Give all twelve, or a single one named {key}. If "
    "“{first}” is something else, name it in --keep.",
)
_NO_INPUT = Text(
    "Nenhuma coluna ({headers}) é uma entrada desta planilha. Use como títulos as chaves das "
    "entradas, nomes definidos ou endereços como Aba!A1.",
    "No column ({headers}) is an input of this workbook. Head the columns with input keys, "
    "defined names or addresses such as Sheet!A1.",
)
_NO_OUTPUT = Text(
    "Esta planilha não diz quais são os seus resultados. Use --get Aba!A1, ou dê às células "
    "nomes que comecem com out_.",
    "This workbook does not say what its results are. Use --get Sheet!A1, or give the cells "
    "names that start with out_.",
)
_NOT_ONE_CELL = Text(
    "--get {name}: cada resultado ocupa uma coluna, então indique uma célula só.",
    "--get {name}: each result takes one column, so name a single cell.",
)


@dataclass(frozen=True)
class Binding:
    key: str  # as `Workbook.set` takes it
    columns: tuple[int, ...]  # one, or twelve for the months
    item: Input | None  # None for cells that no study declares
    readings: dict[int, Reading] = field(default_factory=dict, compare=False)  # by column


class Bindings(list[Binding]):
    """The bindings of a table, with what the user should be told of its columns."""

    notes: Sequence[Text] = ()

    def unread(self, titles: Sequence[str]) -> list[str]:
        """The titles of the columns that are only copied."""
        read = {column for binding in self for column in binding.columns}
        read.update(at for b in self for reading in b.readings.values() for at in reading.others)
        return [title for column, title in enumerate(titles) if title and column not in read]


def expected_headers(workbook: Workbook) -> list[str]:
    """By these the reader finds the row of headers under a title."""
    if workbook.study is None:
        return [*input_keys(workbook), *workbook.book.names]
    return [*input_keys(workbook), *(word for i in workbook.study.inputs for word in spellings(i))]


def bind(
    workbook: Workbook,
    table: TableFile | FrameCases | None,
    varied: Sequence[str],
    keep: Iterable[str],
    settled: Collection[str] = (),
) -> Bindings:
    """The columns of `varied` follow the table's. `settled` are the keys that `--set` gives."""
    matcher, headers = Matcher(workbook), table.headers if table else []
    everything, spoken_for = [*headers, *varied], {*settled}
    kept, results = {"", *map(fold, keep)}, _result_columns(workbook, headers)
    found = {c: matcher.find(h) for c, h in enumerate(headers) if fold(h) not in kept}
    for column in _summaries_of_months(found, headers):
        del found[column]
    matches = {c: m for c, m in found.items() if m and (m.rank <= Rank.LABEL or c not in results)}
    if table:
        inference = Inference(workbook, matcher, table, {}, settled)
        matches = _sound_matches(matches, inference)
    matches |= {len(headers) + n: Match(key, Rank.KEY) for n, key in enumerate(varied)}
    by_target: dict[Input | Area, dict[int | None, int]] = {}
    keys: dict[Input | Area, str] = {}
    for column, (key, _, month, _) in _strongest(matches, spoken_for, len(headers)):
        target = workbook.target(key)
        taken = by_target.setdefault(target, {})
        keys[target] = target.key if isinstance(target, Input) else key
        if taken and (month is None or month in taken or None in taken):
            first = everything[taken.get(month, min(taken.values()))]
            raise Refusal(_TWICE.format(first=first, second=everything[column], key=key))
        taken[month] = column
    spoken_for.update(keys.values())
    bound = {column for taken in by_target.values() for column in taken.values()}
    free = [
        column
        for column in sorted(found.keys() - bound - results)
        if column not in matches or matches[column].key not in spoken_for
    ]
    bindings: list[Binding] = []
    notes: list[Text] = []
    if table:
        columns_of = {keys[target]: min(taken.values()) for target, taken in by_target.items()}
        inference = Inference(workbook, matcher, table, columns_of, settled)
        bindings, notes = _bind_the_rest(inference, free)
    if not bound and not bindings:
        raise Refusal(_NO_INPUT.format(headers=", ".join(headers[:8])))

    for target, taken in by_target.items():
        if None not in taken and len(taken) != 12:
            first = everything[min(taken.values())]
            raise Refusal(_MONTHS.format(key=keys[target], count=len(taken), first=first))
        columns = tuple(taken[month] for month in sorted(taken, key=lambda month: month or 0))
        item = target if isinstance(target, Input) else None
        own = (column for column in columns if column < len(headers))
        readings = {c: r for c in own if table and (r := _reading(table, c, item, matches[c]))}
        bindings.append(Binding(keys[target], columns, item, readings))
    # Cells first, so that a name is looked up in its table as that will be.
    ordered = Bindings(sorted(bindings, key=lambda b: (b.item is not None, min(b.columns))))
    ordered.notes = notes
    return ordered


def _sound_matches(matches: dict[int, Match], inference: Inference) -> dict[int, Match]:
    """Of the headings that an earlier release copied, drop those that cannot set their input.

    They clash, give only some months, head cells that do not fit, or name what the workbook lacks.
    """
    matcher = inference.matcher

    def was_copied(match: Match) -> bool:
        if match.key in matcher.added_later:
            return match.rank > Rank.KEY or match.key not in matcher.items
        return inference.workbook.format_version == 1 and match.rank == Rank.SYNONYM

    doubtful = {c: match for c, match in matches.items() if was_copied(match)}

    def is_sound(column: int, match: Match) -> bool:
        months = sorted(other.month or 0 for other in doubtful.values() if other.key == match.key)
        is_whole = match.key in matcher.items and months in ([0], [*range(1, 13)])
        return is_whole and inference.fits(column, match.key, match.unit)

    return {c: match for c, match in matches.items() if c not in doubtful or is_sound(c, match)}


def _bind_the_rest(inference: Inference, free: Sequence[int]) -> tuple[list[Binding], list[Text]]:
    """Bind the columns that their cells explain, unless an old batch's results would move."""
    inferred, unclear = inference.infer(free)
    if inferred and inference.taken and inference.workbook.format_version < _FIRST_INFERRING_FORMAT:
        with suppress(Refusal):  # a list that its release refused has no results to keep
            warnings = _about_unread(inference, free, (), unclear)
            for item, column, *_ in inferred:
                header = inference.table.headers[column]
                warnings[column] = _ONLY_COPIED.format(header=header, key=item.key, mend=_REMAKE)
            return [], [*warnings.values()]
    bindings = [
        Binding(item.key, (column,), item, {column: reading} if reading else {})
        for item, column, reading, _ in inferred
    ]
    unread = sorted({*free} - {one.column for one in inferred})
    warnings = _about_unread(inference, unread, [binding.key for binding in bindings], unclear)
    return bindings, [*(one.note for one in inferred if one.note), *warnings.values()]


def _about_unread(
    inference: Inference, columns: Sequence[int], inferred: Iterable[str], unclear: dict[int, Text]
) -> dict[int, Text]:
    """Refuse a column that looks like an input, or add a warning of it to the `unclear` ones."""
    matcher, table, warnings = inference.matcher, inference.table, dict(unclear)
    spoken_for = {*inference.settled, *inference.taken, *inferred}
    for column in columns:
        header, cells = table.headers[column], first_cells(table, column)
        for key in [key for key in matcher.lookalikes(header, cells) if key not in spoken_for][:1]:
            is_misspelt = matcher.misspelt(header, cells) == key
            if key in matcher.added_later:  # refused only where its key was plainly meant
                is_refused = is_misspelt and "_" in header and key in matcher.items
            else:  # release 0.1.0 copied whatever was not a key, a label or a slip for one
                is_refused = is_misspelt or inference.workbook.format_version > 1
            if is_refused:
                raise Refusal(_about_lookalike(_NEAR, header, key, matcher))
            warnings[column] = _about_lookalike(_ONLY_COPIED, header, key, matcher)
        if column not in warnings and (other := _other_study(inference.workbook, header)):
            warnings[column] = _OF_ANOTHER_STUDY.format(header=header, study=other)
    return warnings


def _other_study(workbook: Workbook, header: str) -> str | None:
    """Name a study that has an input of this key, where the workbook's has none."""
    is_like_a_key = header.isidentifier() and ("_" in header or header in OF_INPUTS)
    if workbook.study is None or not is_like_a_key or header in workbook.study.input_by_key:
        return None
    return next((name for name in STUDY_NAMES if header in get_study(name).input_by_key), None)


def _summaries_of_months(found: dict[int, Match | None], headers: Sequence[str]) -> list[int]:
    """Beside twelve months, their total or mean is only copied, unless the input's key heads it."""
    months = Counter(match.key for match in found.values() if match and match.month)
    whole = {key for key, count in months.items() if count == 12}
    return [
        column
        for column, match in found.items()
        if (whole and fold(headers[column]) == "total")
        or (match and match.key in whole and not match.month and match.rank > Rank.KEY)
    ]


def _strongest(
    matches: dict[int, Match], settled: set[str], width: int
) -> Iterator[tuple[int, Match]]:
    """The columns that set their inputs. The others are copied, or refused as lookalikes."""
    best = dict.fromkeys(settled, Rank.LABEL)
    for match in matches.values():
        best[match.key] = min(match.rank, best.get(match.key, Rank.VAGUE))
    # `Valor` may be a bill's. Beside a size it is the price, as in a table of quotes.
    own = (match for column, match in matches.items() if column < width)
    priced = any(match.key == "size_kwp" and match.rank < Rank.VAGUE for match in own)
    for column, match in matches.items():
        is_clear = match.rank < Rank.VAGUE or (priced and match.key == "project_cost")
        if match.rank == best[match.key] and is_clear:
            yield column, match


def _reading(
    table: TableFile | FrameCases, column: int, item: Input | None, match: Match
) -> Reading | None:
    if isinstance(table, TableFile) and column in table.survey.month_first:
        return Reading(item=item, unit="", mark=table.mark, month_first=True)
    if item and item.kind not in NUMERIC_KINDS:
        return None
    mark = table.mark_of(column)
    unit = unit_in_force(item, match.unit, first_cells(table, column), mark) if item else ""
    if not unit and mark == table.mark:
        return None
    return Reading(item=item, unit=unit, mark=mark, one_month=match.month is not None)


def _about_lookalike(message: Text, header: str, key: str, matcher: Matcher) -> Text:
    item = matcher.items.get(key)
    in_unit = item and item.kind != "rate" and item.unit_text.en
    unit = _IN_UNIT.format(unit=item.unit_text) if item and in_unit else NO_TEXT
    mend = _RENAME.format(key=key, unit=unit) + _ADVICE.get(key, NO_TEXT)
    if key in ("consumption_kwh", "daily_load_kwh") and split_period(header)[0]:
        mend = _ONE_PERIOD.format(key=key)
    elif item is None and key in matcher.added_later:
        mend = _REMAKE
    return message.format(header=header, key=key, mend=mend)


def _result_columns(workbook: Workbook, headers: Sequence[str]) -> set[int]:
    """Those that an earlier run wrote. On its own, `investment` is the user's word for a price."""
    inputs = set(input_keys(workbook))
    results = {fold(key) for key in (*output_keys(workbook), WARNINGS, ERROR) if key not in inputs}
    places = {place for place, header in enumerate(headers) if fold(header) in results}
    return places if len(places) > 1 else {p for p in places if fold(headers[p]) != "investment"}


def notes_on_results(workbook: Workbook, headers: Sequence[str], bindings: Bindings) -> list[Text]:
    """Return the bindings' notes, and a warning where the cases are an earlier run's results.

    There an override's column shows the value in use, which as a case would pin it.
    """
    if len(_result_columns(workbook, headers)) < 2:
        return [*bindings.notes]
    outputs = output_keys(workbook)
    overrides = (b for b in bindings if b.item and b.item.optional and b.key in outputs)
    pinned = [b.key for b in overrides if headers[b.columns[0] :][:1] == [b.key]]
    options = " ".join(f"--keep {key}" for key in pinned)
    warning = _FROM_RESULTS.format(names=", ".join(pinned), options=options)
    return [*bindings.notes, warning] if pinned else [*bindings.notes]


def own_outputs(workbook: Workbook) -> list[str]:
    """The single cells that the user named `out_*`."""
    named = (name for name in workbook.own_names if name.lower().startswith("out_"))
    return [name[4:] for name in named if _is_one_cell(workbook, name)]


def _is_one_cell(workbook: Workbook, reference: str) -> bool:
    area = workbook.area(reference)
    return area.height == area.width == 1


def output_keys(workbook: Workbook, get: Sequence[str] = ()) -> list[str]:
    for reference in get:
        if not _is_one_cell(workbook, reference):
            raise Refusal(_NOT_ONE_CELL.format(name=reference))
    outputs = workbook.study.outputs if workbook.study else ()
    # A workbook of an earlier release lacks the outputs added since.
    present = (item for item in outputs if names.of_output(item.key) in workbook.book.names)
    declared = [item.key for item in present if not item.needs_python]
    return list(dict.fromkeys([*declared, *own_outputs(workbook), *get]))


@dataclass(frozen=True)
class ResultColumns:
    """Results hold the cases' columns, then the outputs, `warnings` and `error`."""

    headers: list[str]
    outputs: list[str]
    shared: dict[int, str]  # columns of the cases that an output of the same key fills in
    numeric: dict[int, Input]  # columns of the cases that hold one number


def result_columns(
    workbook: Workbook, headers: Sequence[str], bindings: Sequence[Binding], get: Sequence[str]
) -> ResultColumns:
    outputs = output_keys(workbook, get)
    if not outputs:
        raise Refusal(_NO_OUTPUT)
    declared = {column: b.item for b in bindings for column in b.columns if b.item}
    shared = {c: item.key for c, item in declared.items() if headers[c] == item.key in outputs}
    added = [key for key in outputs if key not in shared.values()] + [WARNINGS, ERROR]
    added = unique(added, ())
    own = unique(headers, added)
    numeric = {column: item for column, item in declared.items() if item.kind in NUMERIC_KINDS}
    return ResultColumns(headers=[*own, *added], outputs=outputs, shared=shared, numeric=numeric)


def unique(headers: Sequence[str], reserved: Iterable[str]) -> list[str]:
    """A column of the user's that bears a result's name is kept, as NAME_given."""
    reserved = set(reserved)
    taken, result = set(reserved), []
    for position, header in enumerate(headers, start=1):
        stem = f"{header}_given" if header in reserved else header or f"column_{position}"
        name, copy = stem, 1
        while name in taken or (name != header and name in headers):
            copy += 1
            name = f"{stem}_{copy}"
        taken.add(name)
        result.append(name)
    return result
