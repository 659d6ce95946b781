"""Write a file whole or not at all."""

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
