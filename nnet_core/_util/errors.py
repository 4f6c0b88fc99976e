"""The one exception and the one warning that are about the user's data or settings."""

import difflib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

# How the command's last line starts, after a user's mistake and after any other failure.
MISTAKE_PREFIX = "nnet: error: "
FAILURE_PREFIX = "nnet: failed: "


class InputError(ValueError):
    """A fault in the input or the settings. The message names the cause and the remedy."""


class DataWarning(UserWarning):
    """Something in the data that the user should know of, though the work goes on."""


@contextmanager
def naming(where: object) -> Iterator[None]:
    """Put a file's name, or another place, before any fault found in the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def warn(message: str) -> None:
    warnings.warn(message, DataWarning, stacklevel=2)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Hold back the data warnings of a block. The list has each one once when the block ends."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        yield messages
    messages += dict.fromkeys(str(w.message) for w in caught if w.category is DataWarning)
    for other in caught:
        if other.category is not DataWarning:
            warnings.warn_explicit(other.message, other.category, other.filename, other.lineno)


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the closest known one, if any is close.

    >>> suggestion("homo", ["Pan", "Homo"])
    ' (did you mean Homo?)'
    """
    spelling = {name.lower(): name for name in known}
    close = difflib.get_close_matches(word.lower(), spelling, n=1)
    return f" (did you mean {spelling[close[0]]}?)" if close else ""


def short_list(items: Iterable[object], most: int = 10) -> str:
    """A list short enough for a message.

    >>> short_list("abcde", most=3)
    'a, b, c and 2 more'
    """
    names = [str(item) for item in items]
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
