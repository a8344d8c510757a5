"""The tornado, the break-even values and the Monte Carlo."""

import zlib
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from pvsheet.api import Workbook
from pvsheet.api.model import run_model
from pvsheet.core.errors import Refusal
from pvsheet.core.fields import Field
from pvsheet.core.files import StrPath, check_writable, write_result
from pvsheet.core.text import Lang, Text
from pvsheet.layout import names
from pvsheet.models.arrays import Array
from pvsheet.risk.base_case import BaseCase
from pvsheet.risk.findings import Assessment, Sensitivity
from pvsheet.risk.preparation import FEWEST_DRAWS, Options, Setup, set_up
from pvsheet.risk.ranges import Span
from pvsheet.runners import ModelRunner

_DRAWS = Field(
    "draws", Text("Sorteios", "Draws"), "integer", minimum=FEWEST_DRAWS, maximum=1_000_000
)
_SEED = Field("seed", Text("Semente", "Seed"), "integer", minimum=0, maximum=2**32)
_SCAN, _SLOW_SCAN, _REFINEMENTS = 129, 17, 3

_BAD_OUTPUT = Text(
    "{path}: grave a análise num .xlsx que não seja a própria planilha.",
    "{path}: write the analysis to an .xlsx other than the workbook itself.",
)
_MOVES_OTHER = Text(
    "{factor} não muda o resultado, mas leva “{other}” de {low} a {high}.",
    "{factor} does not move the result, but takes “{other}” from {low} to {high}.",
)
_NO_EFFECT = Text(
    "{factor} não muda o resultado nesta faixa.", "{factor} does not move the result in this range."
)


def assess(
    path: StrPath,
    *,
    inputs: Mapping[str, object] | None = None,
    output: StrPath | None = None,
    draws: int | None = None,
    seed: int = 1,
    ranges: Mapping[str, object] | None = None,
    changes: Mapping[str, object] | None = None,
    result: str | None = None,
    at_least: object = None,
    at_most: object = None,
    lang: Lang | None = None,
) -> Assessment:
    """Vary the factors on a workbook's Risk ranges sheet; `output` gets a workbook of charts.

    The arguments are those of `pvsheet risk`. `ranges` and `changes` give a (low, high) for each
    further input or cell. `lang` serves workbooks that have none.
    """
    workbook = Workbook.open(path)
    workbook.lang = workbook.lang if workbook.study else lang or workbook.lang
    options = Options(
        inputs=inputs or {},
        ranges=ranges or {},
        changes=changes or {},
        result=result,
        at_least=at_least,
        at_most=at_most,
    )
    try:
        if output is not None:
            check_writable(output)
            target = Path(output)
            if target.suffix.lower() != ".xlsx" or (target.exists() and target.samefile(path)):
                raise Refusal(_BAD_OUTPUT.format(path=output))
        draws, seed = None if draws is None else _DRAWS.parse(draws), _SEED.parse(seed)
        setup = set_up(workbook, options)
        found = _assess(setup, draws or setup.draws, seed, workbook.lang)
        if output is not None:
            from pvsheet.risk.sheets import render

            is_advised = _is_advised(workbook, options, setup.base)
            write_result(output, lambda: render(found, Path(path).name, is_advised))
    except Refusal as refusal:
        refusal.lang = refusal.lang or (workbook.lang if workbook.study else None)
        raise
    return found


def _is_advised(workbook: Workbook, options: Options, base: BaseCase) -> bool:
    """A study withholds its green from a case that it does not cover, however small the risk."""
    study = workbook.study
    if study is None or names.TONE not in workbook.book.names:
        return True
    if not isinstance(base.runner, ModelRunner):
        workbook.reset()
        workbook.set_all(options.inputs)
        return workbook.calculate().favourable
    # An earlier release's formulas refuse some cases that the model draws, and favour others.
    settings = {item.key: base.inputs[item.key] for item in study.inputs}
    return run_model(study, settings, workbook.tables, workbook.lang).favourable


def _assess(setup: Setup, draws: int, seed: int, lang: Lang) -> Assessment:
    own = setup.scenario.results({})
    has_rival = not np.isnan(own.margins[0])
    tornado = _tornado(setup, has_rival)
    drawn = setup.scenario.results({s.factor.key: _draw(s, draws, seed) for s in setup.spans})
    idle = (bar for bar in tornado if bar.low < bar.high and not bar.swing)
    return Assessment(
        inputs=setup.base.inputs,
        npv=float(own.judged[0]),
        discounted_payback=float(own.beside[0]) if np.isfinite(own.beside[0]) else None,
        tornado=sorted(tornado, key=lambda bar: -bar.swing),
        npv_draws=drawn.judged,
        payback_draws=drawn.beside,
        seed=seed,
        warnings=[*setup.warnings, *filter(None, (_about_idle(setup, bar, lang) for bar in idle))],
        lang=lang,
        criterion=setup.criterion,
        margins=drawn.margins if has_rival else None,
    )


def _about_idle(setup: Setup, bar: Sensitivity, lang: Lang) -> str:
    """A factor with no bar may still matter, or be a cell that the user took for another."""
    beside, label = setup.criterion.beside, bar.factor.label
    no_effect = "" if bar.factor.key in setup.offered else _NO_EFFECT.format(factor=label)[lang]
    if beside is None:
        return no_effect
    ends = setup.scenario.results({bar.factor.key: np.array([bar.low, bar.high])}).beside
    low, high = (beside.show(end, lang) for end in ends.tolist())
    if low == high or not np.isfinite(ends).all():
        return no_effect
    return _MOVES_OTHER.format(factor=label, other=beside.label, low=low, high=high)[lang]


def _draw(span: Span, draws: int, seed: int) -> Array:
    """Each factor has a stream of its own, so that editing one row leaves the others' draws."""
    if span.low == span.high:
        return np.full(draws, span.low)
    stream = np.random.default_rng([seed, zlib.crc32(span.factor.key.encode())])
    return stream.triangular(span.low, span.factor.base, span.high, draws)


def _tornado(setup: Setup, has_rival: bool) -> list[Sensitivity]:
    ends = setup.scenario.one_at_a_time(
        {s.factor.key: np.array([s.low, s.high]) for s in setup.spans}
    )
    break_evens = _break_evens(setup) if has_rival else {}
    bars = []
    for span in setup.spans:
        at_low, at_high = ends[span.factor.key].judged.tolist()
        break_even = break_evens.get(span.factor.key)
        bars.append(Sensitivity(span.factor, span.low, span.high, at_low, at_high, break_even))
    return bars


def _break_evens(setup: Setup) -> dict[str, float]:
    """Each factor's value, nearest the workbook's, at which a loss begins or ends, if any."""
    points = _SLOW_SCAN if setup.slow else _SCAN
    factors = {span.factor.key: span.factor for span in setup.spans}
    scans = {k: np.union1d(np.linspace(*f.limits, points), [f.base]) for k, f in factors.items()}
    for _ in range(_REFINEMENTS):
        roots, narrower = {}, {}
        for key, results in setup.scenario.one_at_a_time(scans, strict=False).items():
            values, margins = scans[key], results.margins
            known = np.isfinite(margins[:-1] + margins[1:])
            crossings = np.flatnonzero(known & ((margins[:-1] < 0) != (margins[1:] < 0)))
            if not crossings.size:
                continue
            middles = (values[crossings] + values[crossings + 1]) / 2
            at = crossings[np.abs(middles - factors[key].base).argmin()]
            left, right = values[at : at + 2]
            share = margins[at] / (margins[at] - margins[at + 1])
            roots[key] = float(left + (right - left) * share)
            narrower[key] = np.linspace(left, right, points)
        scans = narrower
    return roots
