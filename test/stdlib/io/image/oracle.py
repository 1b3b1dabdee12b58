"""Helpers for the programs that make image files, and say what is in them, with other people's codecs."""

import base64
import io
import json
import os
import subprocess
import sys
import tempfile
import warnings

import numpy as np
from PIL import Image, ImageOps

warnings.simplefilter("ignore")
given = json.load(sys.stdin)
cases = []
rng = np.random.default_rng(1)


def _as_text(raw: bytes) -> str:
    return base64.b64encode(raw).decode()


def emit(name: object, data: bytes, pixels: np.ndarray) -> None:
    pixels = np.atleast_3d(pixels)
    samples = _as_text(pixels.astype("<f8").tobytes())
    cases.append({"name": str(name), "file": _as_text(data), "shape": pixels.shape, "samples": samples})


def given_files() -> list[tuple[str, bytes]]:
    return [(name, base64.b64decode(text)) for name, text in given.items()]


def photo(width: int, height: int, channels: int) -> np.ndarray:
    """Smooth waves with some noise and a flat corner, from 0 to 255."""
    y, x, c = np.mgrid[:height, :width, :channels]
    waves = 128 + 100 * np.sin(x / (5 + c) + c) * np.cos(y / (7 - c % 4)) + rng.normal(0, 6, x.shape)
    waves[: height // 3, : width // 2] = 40
    return waves.clip(0, 255).astype("u1")


def picture(mode: str, width: int = 61, height: int = 37) -> Image.Image:
    if mode in ("1", "P"):
        return picture("RGB", width, height).convert(mode)
    return Image.frombytes(mode, (width, height), photo(width, height, Image.getmodebands(mode)).tobytes())


def saved(image: Image.Image, format: str, **options: object) -> bytes:
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def by_pillow(data: bytes, mode: str | None = None) -> np.ndarray:
    image = ImageOps.exif_transpose(Image.open(io.BytesIO(data)))
    return np.asarray(image.convert(mode or {"1": "L", "P": "RGB"}.get(image.mode, image.mode)))


def by_opencv(data: bytes) -> np.ndarray:
    import cv2

    pixels = cv2.imdecode(np.frombuffer(data, "u1"), cv2.IMREAD_UNCHANGED)
    return pixels if pixels.ndim == 2 else pixels[..., [2, 1, 0, 3][: pixels.shape[2]]]


def by_tifffile(data: bytes) -> np.ndarray:
    import tifffile

    page = tifffile.TiffFile(io.BytesIO(data)).pages[0]
    return np.moveaxis(page.asarray(), 0, -1) if page.axes == "SYX" else page.asarray()


def piped(command: str, data: bytes) -> bytes:
    return subprocess.run(command.split(), input=data, capture_output=True, check=True).stdout


def tiffcp(options: str, data: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        source, target = os.path.join(folder, "a.tif"), os.path.join(folder, "b.tif")
        with open(source, "wb") as file:
            file.write(data)
        subprocess.run(["tiffcp", *options.split(), source, target], capture_output=True, check=True)
        with open(target, "rb") as file:
            return file.read()
