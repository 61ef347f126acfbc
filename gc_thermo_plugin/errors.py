"""The package's errors and warnings."""


class EstimationError(ValueError):
    """An input cannot be used. The message names the input, the cause and what to do. It is a `ValueError`.

    >>> from gc_thermo_plugin import resolve
    >>> try:
    ...     resolve("toluene", known={"Tb": 600, "Tc": 500})
    ... except EstimationError as error:
    ...     print(error)
    known Tb = 600 K is not below known Tc = 500 K: correct or drop one
    """


class EstimationWarning(UserWarning):
    """A result stands, but needs a look. The message says what to do.

    >>> import warnings
    >>> from gc_thermo_plugin import resolve
    >>> with warnings.catch_warnings(record=True, action="always", category=EstimationWarning) as caught:
    ...     values = resolve("toluene", known={"Tc": 450})
    >>> print(caught[0].message)
    'toluene': Tc = 450 K is far from the measured 591.75 K (HEOS): check your Tc, and the units
    """


def shown(value: object, limit: int = 60) -> str:
    """A user's input, quoted and short enough for a one-line message."""
    text = str(value)
    return repr(text if len(text) <= limit else text[: limit - 3] + "...")
