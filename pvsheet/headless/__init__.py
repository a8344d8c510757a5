"""Opens any workbook, sets cells, recalculates and writes the values back, without Excel."""

from pvsheet.headless.address import Area
from pvsheet.headless.book import Book
from pvsheet.headless.checking import CheckReport, Difference, check
from pvsheet.headless.problems import Problem

__all__ = ["Area", "Book", "CheckReport", "Difference", "Problem", "check"]
