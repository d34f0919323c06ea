"""What earlier runs found, by a hash of the source that it depends on."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

Memory = dict[str, Any]


def digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]


@contextmanager
def remembered_in(file: Path) -> Iterator[Memory]:
    """It is written back even if the run is interrupted."""
    memory = json.loads(file.read_text()) if file.exists() else {}
    try:
        yield memory
    finally:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.with_suffix(".part").write_text(json.dumps(memory))
        file.with_suffix(".part").replace(file)
