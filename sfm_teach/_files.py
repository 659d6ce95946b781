"""Write a file whole or not at all."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(file: Path) -> Iterator[Path]:
    """Gives a draft beside the file to write to, and moves it into place only when all is on the disk."""
    file = file.resolve()
    draft = file.with_name(f".{uuid.uuid4().hex}.part{file.suffix}")
    try:
        if file.exists() and _protected(file):
            raise PermissionError(errno.EACCES, "the file is write-protected: choose another name")
        draft.touch(exist_ok=False)
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if file.exists():
            shutil.copymode(file, draft)
        os.replace(draft, file)
    except OSError as error:
        cause = f"Cannot save, and nothing was changed ({error.strerror})"
        raise OSError(error.errno, cause, str(file)) from None
    finally:
        draft.unlink(missing_ok=True)


def _protected(file: Path) -> bool:
    """To replace a file takes only the right to its folder, so the file's own protection must be asked for.

    One that nobody may write is protected even from an administrator, which in a container everyone is.
    """
    allowed = os.access(file, os.W_OK, effective_ids=os.access in os.supports_effective_ids)
    return not allowed or not file.stat().st_mode & 0o222
