import os
import stat
import threading

import pytest

import eddies
from eddies._atomic import atomic_write

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def write(path, content):
    with atomic_write(path) as file:
        file.write(content)


def test_an_interrupted_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "result"
    write(path, b"old")
    with pytest.raises(KeyboardInterrupt), atomic_write(path) as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_bad_place_is_named_as_given(tmp_path):
    with pytest.raises(FileNotFoundError, match="result"):
        write(tmp_path / "absent" / "result", b"")
    with pytest.raises(eddies.InputError, match="folder"):
        write(tmp_path, b"")


@posix_only
def test_links_and_permissions_are_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(mode=0o600)
    link.symlink_to(target)
    write(link, b"new")
    assert link.is_symlink()
    assert target.read_bytes() == b"new"
    assert stat.S_IMODE(target.stat().st_mode) == 0o600


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=write, args=(pipe, b"through"), daemon=True).start()
    assert pipe.read_bytes() == b"through"
    assert pipe.is_fifo()
