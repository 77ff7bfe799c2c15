"""Whether two generated files are the same. Figures may differ by the rounding of another processor."""

import io
import re
import zlib
from base64 import b64decode
from pathlib import Path

import nbformat
import numpy as np

SHADES = 8  # of 255; an edge that moves by a twentieth of a pixel changes more
POINTS = 1e-3  # on a PDF page
_NUMBER = re.compile(rb"(-?\d+(?:\.\d+)?)")
_OBJECT = re.compile(rb"(?s)(\d+) 0 obj\n(<<.*?>>)\n(?:stream\n(.*?)\nendstream\n)?endobj")


def _same_png(a: bytes, b: bytes) -> bool:
    from matplotlib.image import imread  # slow to load, and equal bytes never get here

    try:
        first, second = imread(io.BytesIO(a)), imread(io.BytesIO(b))
    except (OSError, SyntaxError, ValueError):
        return False
    alike = first.shape == second.shape and np.abs(first - second).max() <= SHADES / 255
    return bool(alike) and a[-12:] == b[-12:]  # the closing chunk


def _drawing(pdf: bytes) -> bytes:
    """The page, its markers and its images, without the fonts: those differ between builds of a library."""
    contents = re.findall(rb"/Contents (\d+)", pdf)
    parts = [pdf.rstrip()[-5:]]  # the mark of a whole file
    for number, head, stream in _OBJECT.findall(pdf):
        if number in contents or re.search(rb"/Type /(Page|XObject|ExtGState)\b", head):
            parts.append(re.sub(rb"\d+ 0 R|/Length \d+|/Filter /FlateDecode|\s", b"", head))
            parts.append(zlib.decompress(stream) if b"/FlateDecode" in head else stream)
    return b" ".join(parts)


def _same_pdf(a: bytes, b: bytes) -> bool:
    try:
        first, second = (_NUMBER.split(_drawing(content)) for content in (a, b))
    except zlib.error:
        return False
    if first[::2] != second[::2]:  # what stands between the numbers
        return False
    numbers = zip(first[1::2], second[1::2], strict=True)
    return all(u == v or abs(float(u) - float(v)) <= POINTS for u, v in numbers)


def _same_text(a: bytes, b: bytes) -> bool:
    return a.splitlines() == b.splitlines()  # git may have given a checkout Windows' line ends


def same(a: Path, b: Path) -> bool:
    """Whether both files exist and are the same, as far as their kind of file allows."""
    if not (a.is_file() and b.is_file()):
        return False
    first, second = a.read_bytes(), b.read_bytes()
    alike = {".png": _same_png, ".pdf": _same_pdf}.get(a.suffix, _same_text)
    return first == second or alike(first, second)


def pictures(notebook: Path) -> list[bytes]:
    """The PNG images in a notebook's outputs, in order."""
    outputs = (output for cell in nbformat.read(notebook, 4).cells for output in cell.get("outputs", ()))
    images = (output.get("data", {}).get("image/png") for output in outputs)
    return [b64decode(image) for image in images if image]


def same_pictures(first: list[bytes], second: list[bytes]) -> bool:
    pairs = zip(first, second, strict=True)
    return len(first) == len(second) and all(a == b or _same_png(a, b) for a, b in pairs)
