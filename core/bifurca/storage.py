"""Reading and writing whole files safely."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bifurca.errors import ModelError

# A lattice of 50,000 bars takes 2 MB.
MAX_INPUT_BYTES = 20_000_000


def read_bytes(path: Path, limit: int = MAX_INPUT_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise ModelError(f"The file can't be read: {error.strerror}.", source=str(path)) from None
    if len(content) > limit:
        raise ModelError(f"The file is larger than the limit of {limit // 10**6} MB.", source=path.name)
    return content


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft file to write. It takes the place of `path` only once it is whole and on disk."""
    target = path.resolve()  # Write through a link instead of replacing it.
    draft = target.with_name(f".{uuid.uuid4().hex[:12]}{path.suffix}")
    try:
        draft.touch()
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        if draft.exists():
            draft.unlink()


def write_failure(error: OSError) -> str:
    return f"{error.filename} can't be written: {error.strerror}. Choose another folder, or make room."
