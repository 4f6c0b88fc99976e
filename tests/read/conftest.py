import pytest

from nnet_core._read import dendropy_readers, read
from nnet_core._settings import Settings
from nnet_core._util.errors import InputError, collected_warnings


@pytest.fixture
def write(tmp_path):
    def write(content):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def load(write):
    """Read a text or bytes. The warnings are left in `load.warnings`."""

    def load(content, **settings):
        with collected_warnings() as load.warnings:
            return read(write(content), Settings.of(settings))

    return load


@pytest.fixture
def refusal(load, tmp_path):
    """The message that an input is refused with, after the file's name."""

    def refusal(content, **settings):
        with pytest.raises(InputError) as caught:
            load(content, **settings)
        path, _, message = str(caught.value).partition(": ")
        assert path == str(tmp_path / "input")
        return message

    return refusal


@pytest.fixture(params=["dendropy", "streaming"])
def either_reader(request, monkeypatch):
    if request.param == "streaming":
        monkeypatch.setattr(dendropy_readers, "MOST_CHARACTERS", 0)


@pytest.fixture
def open_as(tmp_path):
    """Read a file with this name, after writing it if `text` is given. It keeps `.warnings`."""

    def open_as(name, text=None, **settings):
        if text is not None:
            (tmp_path / name).write_text(text, encoding="utf-8")
        with collected_warnings() as open_as.warnings:
            return read(tmp_path / name, Settings.of(settings))

    return open_as
