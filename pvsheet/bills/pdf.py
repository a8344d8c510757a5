"""The words of a PDF and their positions, as PDFium finds them."""

import ctypes
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from pvsheet.bills import refusals
from pvsheet.bills.page import Word
from pvsheet.core.errors import Refusal

# PDFium reports a hyphen that ends a line as U+0002, and on a bill that is a minus sign.
_HYPHENS = dict.fromkeys(map(ord, "\x02\xad\u2010\u2011\u2013\u2212\ufffe"), "-")
_LARGEST_GAP = 0.16  # between the letters of a word, in ems; a narrow font's space is 0.22
_LARGEST_TRACKING = 0.6  # the same, within one piece of text


@dataclass
class _Run:
    """Letters that follow each other, in a frame turned so that they read from left to right."""

    text: str
    degrees: int
    left: float
    right: float
    baseline: float
    size: float
    invisible: bool
    drawn_in: int | None  # the address of the PDF's text object

    def is_continued_by(self, letter: "_Run") -> bool:
        if letter.drawn_in == self.drawn_in:  # PDFium has put in the spaces, whatever the font
            return letter.left - self.right < _LARGEST_TRACKING * max(self.size, letter.size)
        return (
            letter.degrees == self.degrees
            and math.isclose(letter.size, self.size, rel_tol=0.1)
            and abs(letter.baseline - self.baseline) < 0.15 * self.size
            and -0.35 * self.size < letter.left - self.right < _LARGEST_GAP * self.size
        )


def read_words(content: bytes, password: str | None) -> list[list[list[Word]]]:
    """For each page, the words of each direction of writing, the commonest direction first."""
    try:
        document = pdfium.PdfDocument(content, password=password)
    except pdfium.PdfiumError as error:
        if error.err_code == raw.FPDF_ERR_PASSWORD:
            why = refusals.WRONG_PASSWORD if password else refusals.NO_PASSWORD
            raise Refusal(refusals.LOCKED(why=why)) from None
        raise Refusal(refusals.DAMAGED) from None
    with document:
        if len(document) > refusals.PAGES:
            raise Refusal(refusals.TOO_MANY_PAGES)
        try:
            return [_page_words(page) for page in document]
        except pdfium.PdfiumError:
            raise Refusal(refusals.DAMAGED) from None


def _page_words(page: pdfium.PdfPage) -> list[list[Word]]:
    text = page.get_textpage()
    if text.count_chars() > refusals.PAGE_CHARACTERS:
        raise Refusal(refusals.TOO_MUCH_TEXT)
    runs = list(_runs(text))
    visible = [run for run in runs if not run.invisible]
    # Hidden text over a picture is a scanner's guess, whose digits cannot be trusted.
    if 2 * len(visible) > len(runs) or _is_picture(page):
        runs = visible
    page.close()
    by_direction = defaultdict(list)
    for run in runs:
        by_direction[run.degrees].append(
            Word(run.text, run.left, run.right, run.baseline, run.size)
        )
    return sorted(by_direction.values(), key=len, reverse=True)


def _is_picture(page: pdfium.PdfPage) -> bool:
    width, height = page.get_size()
    boxes = (image.get_bounds() for image in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
    return any((right - left) * (top - low) > width * height / 3 for left, low, right, top in boxes)


def _runs(text: pdfium.PdfTextPage) -> Iterator[_Run]:
    run = None
    for letter in _letters(text):
        if run and letter and run.is_continued_by(letter):
            run.text += letter.text
            run.right, run.size = max(run.right, letter.right), max(run.size, letter.size)
            continue
        if run:
            yield run
        run = letter
    if run:
        yield run


def _letters(text: pdfium.PdfTextPage) -> Iterator[_Run | None]:
    """Each character as a run of its own, and None for a space."""
    x, y, matrix, box = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX(), raw.FS_RECTF()
    handle = text.raw
    for index in range(text.count_chars()):
        letter = chr(min(raw.FPDFText_GetUnicode(handle, index), 0x10FFFF)).translate(_HYPHENS)
        if letter.isspace():
            yield None
            continue
        raw.FPDFText_GetCharOrigin(handle, index, x, y)
        raw.FPDFText_GetMatrix(handle, index, matrix)
        raw.FPDFText_GetLooseCharBox(handle, index, box)
        points = raw.FPDFText_GetFontSize(handle, index)
        angle = math.atan2(matrix.b * points, matrix.a * points)
        cos, sin = math.cos(angle), math.sin(angle)
        left = x.value * cos + y.value * sin
        right = max(box.left * cos, box.right * cos) + max(box.top * sin, box.bottom * sin)
        size = abs(points) * math.hypot(matrix.c, matrix.d)
        if not math.isfinite(left + right + size):
            continue
        if not 0.05 * size < right - left < 2 * size:  # a bitmap font's nominal size says nothing
            size = max(box.top - box.bottom, box.right - box.left, 0.1)
        drawn_in = raw.FPDFText_GetTextObject(handle, index)
        mode = raw.FPDFTextObj_GetTextRenderMode(drawn_in)
        yield _Run(
            # A glyph without a meaning must spoil its word, not shorten it.
            text=letter if letter.isprintable() else "\ufffd",
            degrees=round(math.degrees(angle)) % 360,
            left=left,
            right=max(left, right),
            baseline=x.value * sin - y.value * cos,
            size=size,
            invisible=mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE,
            drawn_in=ctypes.cast(drawn_in, ctypes.c_void_p).value,
        )
