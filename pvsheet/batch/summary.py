"""What a batch tells its caller, along the way and at the end."""

from dataclasses import dataclass, field

from pvsheet.core.text import Lang


class Monitor:
    """Override these to follow a run. An exception raised here stops it, and it can resume."""

    def note(self, text: str) -> None:
        """Something that the user should know, such as how the columns were understood."""

    def progress(self, done: int, total: int) -> None:
        """Called at the start, and whenever more rows are safely on disk."""


@dataclass
class Summary:
    rows: int = 0
    failed: int = 0  # rows with an `error`
    warned: int = 0  # rows with `warnings`
    resumed: int = 0  # rows that an interrupted run had done already
    errors: list[str] = field(default_factory=list)  # the first few, each with its row or file
    lang: Lang = "pt"

    @property
    def ok(self) -> bool:
        return not self.failed
