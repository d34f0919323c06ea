import pytest


@pytest.fixture
def write(tmp_path):
    """write(content, name) makes a file, and returns its path. Text is written as UTF-8, with its own line ends."""

    def make(content, name="input.csv"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return make
