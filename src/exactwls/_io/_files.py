"""Writing a file so that it appears whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A stream whose bytes replace ``path`` only if the block ends without an exception.

    A file that the user may not write to is refused, although its folder would allow a rename.
    """
    if os.path.exists(path) and not os.path.isfile(path):
        # A device or a pipe must be written to, not renamed over; a folder fails here.
        with open(path, "wb") as stream:
            yield stream
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".exactwls-{secrets.token_hex(8)}.part")
    try:
        _check_writable(target)
        with open(draft, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        _check_writable(target)  # again, since the work may have taken hours
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        if error.errno and error.filename in (None, str(draft), str(target)):
            error.filename = os.fspath(path)
        raise
    finally:
        if draft.exists():
            draft.unlink()


def _check_writable(target: Path) -> None:
    """Opening asks the system itself, whatever its rules are, and changes nothing."""
    with suppress(FileNotFoundError):
        os.close(os.open(str(target), os.O_WRONLY))
