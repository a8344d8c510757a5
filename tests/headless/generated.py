"""Seeded random formulas over a small table, for comparison with LibreOffice.

The grammar keeps to where LibreOffice means to agree with Excel. Where it does not (TRUE is a
number there, and text turns into numbers by other rules), test_functions.py has Excel's answers.
"""

import random
import re

from xlsxwriter.utility import xl_col_to_name

ROWS = 30
WORDS = ["sol", "Sol", "vento", "rede", "Água", "painel solar", "kWp", "b1", "inversor"]

# @n is a number, @p a positive one, @k a row of the table, @t text, @b a test, @r a range of
# numbers, @a an array, @c a criterion. A § stands for the formula's own row.
LEAVES = {
    "n": ["D!A§", "D!B§", "D!C§", "D!$A$3", "rate", "2", "0", "0.5", "-3", "12.25", "10%", "D!F§"],
    "p": ["D!B§", "D!$B$7", "3", "1.5"],
    "k": ["1", "2", "7", "D!G§", "12"],
    "t": ["D!E§", '"sol"', "D!$E$4", '"a b  c"', '"Rede"'],
    "b": ["D!A§>0", 'D!E§="SOL"', 'D!C§=""', "ISBLANK(D!C§)", "D!B§<=D!A§"],
    "r": ["D!$A$1:$A$30", "D!$B$1:$B$30", "D!$C$1:$C$30", "flows", "D!$F$1:$F$30"],
    "a": ["D!$A$1:$A$30", "D!$B$1:$B$30", "D!$C$1:$C$30", "ROW(D!$A$1:$A$30)", "flows"],
    "c": ['">0"', '"<="&D!G§', '"<>3"', "D!G§", '">=2.5"', '"<>"'],
}
RULES = {
    "n": """@n+@n | @n-@n | @n*@n | @n/@n | (@n+@n)*@n | -@n | @p^2 | -@p^2 | @p^(1/@k) | (@n)%
    | ABS(@n) | SIGN(@n) | INT(@n) | ROUND(@n,1) | ROUND(@n,-1) | ROUNDUP(@n,2) | ROUNDDOWN(@n,0)
    | MOD(@k*@k-20,@k) | SQRT(@p) | LN(@p) | EXP(-@p) | POWER(@p,@k/4) | IF(@b,@n,@n)
    | IFERROR(@n,@n) | CHOOSE(MOD(@k,3)+1,@n,@n,@n) | MAX(@n,@n) | MIN(@n,@n,@n) | MAX(@r,@n)
    | SUM(@r) | SUM(D!A$1:A§) | AVERAGE(@r) | MEDIAN(@r) | COUNT(@r) | STDEV(@r) | SMALL(@r,@k)
    | LARGE(@r,@k) | RANK(D!A§,D!$A$1:$A$30) | INDEX(@r,@k) | INDEX(D!B$1:B§,MIN(@k,ROW()))
    | INDEX(D!$A$1:$C$30,@k,2) | SUM(D!$A$1:INDEX(D!$A$1:$A$30,@k)) | SUM(OFFSET(D!$A$1,@k,0,@k,2))
    | MATCH(@p,D!$F$1:$F$30) | MATCH(D!E§,D!$E$1:$E$30,0) | MATCH("*e*",D!$E$1:$E$30,0)
    | VLOOKUP(D!E§,D!$E$1:$G$30,3,FALSE) | VLOOKUP(@p,D!$F$1:$G$30,2) | LOOKUP(@p,D!$F$1:$F$30,@r)
    | COUNTIF(@r,@c) | SUMIF(@r,@c) | SUMIF(D!$G$1:$G$30,@c,@r) | SUMIF(D!$E$1:$E$30,"s*",@r)
    | AVERAGEIF(D!$G$1:$G$30,@c,D!$B$1:$B$30) | SUMIFS(@r,D!$G$1:$G$30,@c,D!$E$1:$E$30,"<>sol")
    | COUNTIFS(D!G:G,">"&@k,D!E:E,D!E§) | SUMPRODUCT(@a) | SUMPRODUCT(@a,@a) | LEN(@t)
    | NPV(rate,@r) | PMT(rate,@k,@n) | FV(rate,@k,@n,@n) | PV(rate,@k,@n) | (@b)*@n
    | MONTH(DATE(2024,@k*@k,@k*9)) | EOMONTH(D!H§,@k) | EDATE(D!H§,-@k) | WEEKDAY(D!H§+@k,2)
    | YEARFRAC(D!H§,D!$H$9,MOD(@k,5))""",
    "p": "@p+@p | @p*@p | @p/@p | ABS(@n)+1 | MAX(@n,1) | @k",
    "k": "MIN(@k+@k,12) | MOD(@k,5)+1 | IF(@b,@k,@k)",
    "t": """@t&@t | @t&@k | LEFT(@t,@k) | RIGHT(@t,@k) | MID(@t,@k,2) | UPPER(@t) | TRIM(@t)
    | SUBSTITUTE(@t,"o","00") | IF(@b,@t,@t) | FIXED(@n,2) | TEXT(@p,"#,##0.00") | REPT(@t,2)
    | TEXT(D!H§,"yyyy-mm-dd") | INDEX(D!$E$1:$E$30,@k) | ROUND(@n,3)&"" | TEXT(@p,"0.0%")""",
    "b": """@n>@n | @n<=@n | @n=@n | @k<>@k | @t=@t | AND(@b,@b) | OR(@b,@b) | NOT(@b)
    | ISNUMBER(@n) | ISERROR(@n) | ISNUMBER(SEARCH("o",@t)) | @n>0 | EXACT(@t,@t)""",
    "a": """@a*@a | (@a+@p) | (@a>@k)*@a | ABS(@a) | ROUND(@a,1) | @a/(1+rate)^ROW(D!$A$1:$A$30)
    | ISNUMBER(D!$C$1:$C$30)*1 | MOD(D!$G$1:$G$30,@k) | YEAR(D!$H$1:$H$30) | POWER(D!$B$1:$B$30,2)
    | LEN(D!$E$1:$E$30) | --(D!$E$1:$E$30="sol") | SUMIF(D!$G$1:$G$30,D!$G$1:$G$30,@r)
    | COUNTIF(D!$E$1:$E$30,D!$E$1:$E$30)""",
}
ARRAY_FORMS = """SUM(IF(@a>2,@a,0)) | MAX(IF(D!$E$1:$E$30="sol",@a)) | AVERAGE(@a*2) | SMALL(@a+0,3)
    | MATCH(1,(D!$G$1:$G$30>2)*(D!$A$1:$A$30>0),0) | SUM(IFERROR(1/@a,0)) | INDEX(@a+0,4)
    | SUM(MMULT(TRANSPOSE(D!$A$1:$A$30),D!$B$1:$B$30)) | NPV(rate,@a+0) | SUM(@a*{1,2,3})"""


def table(seed):
    """A signed, B positive, C with blanks, E words, F rising, G small whole numbers, H dates."""
    draw = random.Random(seed)
    cells = {"D!J1": 0.08}
    for row in range(1, ROWS + 1):
        cells[f"D!A{row}"] = round(draw.uniform(-100, 100), 2)
        cells[f"D!B{row}"] = round(draw.uniform(0.5, 20), 3)
        if row % 4:
            cells[f"D!C{row}"] = draw.randint(-3, 9)
        cells[f"D!E{row}"] = draw.choice(WORDS)
        cells[f"D!F{row}"] = (row - 1) * 1.25
        cells[f"D!G{row}"] = draw.randint(1, 6)
        cells[f"D!H{row}"] = draw.randint(43000, 47000)
    return cells


NAMES = {"rate": "=D!$J$1", "flows": "=D!$A$1:$A$30"}


def _options(text):
    return [option.strip() for option in text.split("|")]


def expand(draw, pattern, depth):
    def replace(found):
        kind = found[1]
        if depth == 0 or kind not in RULES or draw.random() < 0.2:
            return draw.choice(LEAVES[kind])
        options = _options(RULES[kind])
        text = expand(draw, draw.choice(options), depth - 1)
        return f"({text})" if kind != "t" or "&" in text else text

    return re.sub(r"@(\w)", replace, pattern)


def formulas(seed, filled, single, arrays):
    """Some fill a column, which is compiled another way than a formula that stands alone."""
    draw = random.Random(seed)
    cells = {}
    for index in range(filled):
        formula = expand(draw, draw.choice(["@n", "@n", "@n", "@t", "@b", "@r*@n"]), 3)
        for row in range(1, ROWS + 1):
            cells[f"{xl_col_to_name(index)}{row}"] = "=" + formula.replace("§", str(row))
    for index in range(single + arrays):
        row, letters = index % ROWS + 1, xl_col_to_name(filled + index // ROWS)
        pattern = draw.choice(["@n", "@n", "@t", "@b"] if index < single else _options(ARRAY_FORMS))
        formula = expand(draw, pattern, 3 if index < single else 1).replace("§", str(row))
        cells[f"{letters}{row}"] = f"={formula}" if index < single else f"{{={formula}}}"
    return cells
