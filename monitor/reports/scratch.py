"""The temporary files that writing a report needs."""

import gc
import sys
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from monitor.vocabulary.problems import Refused


@contextmanager
def needing_room() -> Iterator[None]:
    """A full disk is refused in one line."""
    try:
        yield
    except OSError as error:
        _drop_writers(error)
        raise Refused(
            f"The document could not be written: {error.strerror or error}. Nothing was stored. "
            f"Make room in {tempfile.tempdir or 'the temporary folder'}, and try again."
        ) from None


def _drop_writers(error: OSError) -> None:
    """A half-written sheet fails once more as it is collected, and would print a traceback."""
    hook, sys.unraisablehook = sys.unraisablehook, lambda _: None
    try:
        cause: BaseException | None = error
        while cause:
            traceback.clear_frames(cause.__traceback__)
            cause = cause.__context__
        gc.collect()
    finally:
        sys.unraisablehook = hook
