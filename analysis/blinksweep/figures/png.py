"""Writes PNG files. matplotlib's writer tries five filters on each row, which flat colours do not
need, and so takes four times as long."""

import struct
import zlib

import numpy as np
from matplotlib.figure import Figure

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_RGBA = 6  # PNG's colour type
_COMPRESSION = 3  # the highest of zlib's quick levels
_METRES_AN_INCH = 0.0254


def chunk(kind: bytes, content: bytes) -> bytes:
    return (struct.pack(">I", len(content)) + kind + content
            + struct.pack(">I", zlib.crc32(kind + content)))


def png_of(figure: Figure) -> bytes:
    """The figure must have an Agg canvas."""
    figure.canvas.draw()
    pixels = np.asarray(figure.canvas.buffer_rgba())
    height, width, _ = pixels.shape
    rows = np.zeros((height, 1 + 4 * width), np.uint8)  # each starts with its filter: none
    rows[:, 1:] = pixels.reshape(height, -1)
    per_metre = round(figure.dpi / _METRES_AN_INCH)
    return b"".join([
        _SIGNATURE,
        chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, _RGBA, 0, 0, 0)),
        chunk(b"pHYs", struct.pack(">IIB", per_metre, per_metre, 1)),
        chunk(b"IDAT", zlib.compress(rows.data, _COMPRESSION)),
        chunk(b"IEND", b"")])
