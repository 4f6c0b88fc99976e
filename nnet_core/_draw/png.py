"""A page as PNG."""

import struct
import zlib

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from nnet_core._draw.fallback import Fonts
from nnet_core._draw.page import Page
from nnet_core._draw.pixels import paint

DPI = 300
MAX_SIDE = 10_000  # pixels; only a very large page gets fewer dots an inch
MAX_PIXELS = 50e6


def to_png(page: Page, fonts: Fonts) -> bytes:
    width, height = page.size.real / 72, page.size.imag / 72
    dpi = min(DPI, MAX_SIDE / max(width, height), (MAX_PIXELS / width / height) ** 0.5)
    return _packed(paint(page, fonts, dpi), dpi)


def _packed(rgba: NDArray[np.uint8], dpi: float) -> bytes:
    """`rgba` is rows × columns × 4. The fourth channel is left out.

    A figure is mostly white, so it packs as well without PNG's filters. Pillow always tries them
    all, which takes longer than composing and painting the figure.
    """
    height, width, _ = rgba.shape
    image = Image.frombuffer("RGBX", (width, height), rgba, "raw", "RGBX", 0, 1)
    # Each row starts with a 0, for no filter. Here it is the padding of the row before.
    rows = image.tobytes("raw", "RGB", 3 * width + 1)
    packer = zlib.compressobj(3)
    data = packer.compress(b"\0") + packer.compress(memoryview(rows)[:-1]) + packer.flush()
    per_metre = round(dpi / 0.0254)
    chunks = {
        b"IHDR": struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0),  # 8 bits a channel, RGB
        b"tEXt": b"Software\0nnet",
        b"pHYs": struct.pack(">IIB", per_metre, per_metre, 1),
        b"IDAT": data,
        b"IEND": b"",
    }
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
        for kind, body in chunks.items()
    )
