"""How a model says that a question has no answer."""


class ModelError(ValueError):
    """`code` names the cause; the layers above put it into words for users."""

    def __init__(self, code: str, **details: object) -> None:
        super().__init__(code)
        self.code = code
        self.details = details

    def __str__(self) -> str:
        return " ".join([self.code, *(f"{name}={value}" for name, value in self.details.items())])
