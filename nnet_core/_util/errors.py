"""The one exception and the one warning that are about the user's data or settings."""

import difflib
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# How the command's last line starts, after a user's mistake and after any other failure.
MISTAKE_PREFIX = "nnet: error: "
FAILURE_PREFIX = "nnet: failed: "
WARNING_PREFIX = "nnet: warning: "
_held_warnings: ContextVar[list[str] | None] = ContextVar("held_warnings", default=None)


class InputError(ValueError):
    """A fault in the input or the settings. The message names the cause and the remedy."""


class DataWarning(UserWarning):
    """Something in the data that the user should know of, though the work goes on."""


def last_words(error: BaseException) -> tuple[str, int] | None:
    """The line and the exit status with which the command ends. None for a fault of nnet's own."""
    wrong_path = FileNotFoundError, FileExistsError, NotADirectoryError, IsADirectoryError
    if isinstance(error, InputError):
        return f"{MISTAKE_PREFIX}{error}", 2
    if isinstance(error, OSError):
        message = f"{error.filename}: " * bool(error.filename) + str(error.strerror or error)
        if isinstance(error, (PermissionError, *wrong_path)):
            return MISTAKE_PREFIX + message, 2
        return FAILURE_PREFIX + message, 1
    if isinstance(error, MemoryError):
        return f"{FAILURE_PREFIX}out of memory", 1
    if isinstance(error, KeyboardInterrupt):
        return f"{FAILURE_PREFIX}interrupted", 130
    return None


@contextmanager
def naming(where: object) -> Iterator[None]:
    """Put a file's name, or another place, before any fault found in the block."""
    try:
        yield
    except InputError as error:
        if where is None:
            raise
        raise InputError(f"{where}: {error}") from None


def warn(message: str) -> None:
    if (held := _held_warnings.get()) is None:
        warnings.warn(message, DataWarning, stacklevel=2)
    elif message not in held:
        held.append(message)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Hold back the data warnings of a block, each once. Other threads are not affected."""
    messages: list[str] = []
    token = _held_warnings.set(messages)
    try:
        yield messages
    finally:
        _held_warnings.reset(token)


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
