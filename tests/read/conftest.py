import pytest

import eddies


@pytest.fixture
def read(tmp_path):
    """Read a text, in which " / " ends a line, or bytes, from a file of some name."""

    def read(content, name="data.txt", **options):
        if isinstance(content, str):
            content = content.replace(" / ", "\n").encode()
        (tmp_path / name).write_bytes(content)
        return eddies.read(tmp_path / name, **options)

    return read
