"""Reads what `pvsheet.evaluate` gives."""

import re


def notice_keys(result):
    return {notice.key for notice in result.notices}


def option(result, key):
    return next(row for row in result.outputs["options"] if row["option"] == key)


def sentences(text):
    return len(re.findall(r"\.(?: |$)", text))
