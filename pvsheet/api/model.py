"""A study's Python model on one case, with its verdict."""

from datetime import date
from typing import Any

from pvsheet.api.result import Result
from pvsheet.core.notices import Message
from pvsheet.core.text import Lang, Text
from pvsheet.layout.verdict import Facts, verdict_of
from pvsheet.study.declare import NameFinder, Settings, Study, Tables
from pvsheet.study.run import answer


def run_model(study: Study, settings: Settings, tables: Tables, lang: Lang) -> Result:
    solved = answer(study, settings, tables)
    if study.dated_warnings:
        solved.warnings += study.dated_warnings(date.today(), settings, solved.in_use, tables)
    outputs, in_use = _spoken(solved.outputs, lang), _spoken(solved.in_use, lang)
    as_listed = NameFinder(study, tables).find_all(settings)  # as a workbook spells the names
    verdict = verdict_of(study)
    facts = Facts.of(study, as_listed, in_use, outputs, map(Message.of, solved.warnings), lang)
    result = Result(
        settings,
        outputs,
        [],
        in_use=in_use,
        verdict=verdict.words.value(facts),
        favourable=verdict.favourable.value(facts) if verdict.favourable else True,
        subtitle=verdict.subtitle.value(facts),
        remark=verdict.remark.value(facts) if verdict.remark else "",
        study=study.name,
        lang=lang,
    )
    result.warn(*solved.warnings)
    return result


def _spoken(value: Any, lang: Lang) -> Any:
    if isinstance(value, dict):
        return {key: _spoken(item, lang) for key, item in value.items()}
    if isinstance(value, list):
        return [_spoken(item, lang) for item in value]
    return value[lang] if isinstance(value, Text) else value
