"""Reading PDFs back with Poppler's tools."""

import io
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from PIL import Image


def _run(tool, *arguments):
    if not shutil.which(tool):
        pytest.skip(f"{tool} (poppler-utils) is not installed")
    done = subprocess.run([tool, *arguments], check=True, capture_output=True)
    assert done.stderr == b""
    return done.stdout


def pdf_text(path):
    return _run("pdftotext", "-raw", "-enc", "UTF-8", path, "-").decode()


def pdf_words(path):
    """The left and the right end of each word, in points."""
    words = ElementTree.fromstring(_run("pdftotext", "-bbox", path, "-")).findall(".//{*}word")
    return {word.text: (float(word.get("xMin")), float(word.get("xMax"))) for word in words}


def pdf_fonts(path):
    return _run("pdffonts", path).decode()


def pdf_picture(path, dpi=300):
    return Image.open(io.BytesIO(_run("pdftoppm", "-r", str(dpi), path)))
