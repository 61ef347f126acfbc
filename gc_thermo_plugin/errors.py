"""The package's errors and warnings."""


class EstimationError(ValueError):
    """An input cannot be used. The message names the input, the cause and what to do."""


class EstimationWarning(UserWarning):
    """A result stands, but needs a look."""


def shown(value: object, limit: int = 60) -> str:
    """A user's input, quoted and short enough for a one-line message."""
    text = str(value)
    return repr(text if len(text) <= limit else text[: limit - 3] + "...")
