"""Photographs are stored as they came, and turned into JPEG to be shown."""

import io

from PIL import Image, ImageOps

from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Problem

LARGEST_MB = 25
LARGEST_PIXELS = 80_000_000


def _opened(content: bytes) -> Image.Image:
    from pi_heif import register_heif_opener

    register_heif_opener()
    return Image.open(io.BytesIO(content), formats=["JPEG", "PNG", "HEIF"])


def faults_of(source: Source) -> list[Problem]:
    try:
        with _opened(source.content) as image:
            small = image.width * image.height <= LARGEST_PIXELS
            if small and len(source.content) <= LARGEST_MB << 20:
                image.load()
                return []
        message = f"The photograph is over {LARGEST_MB} MB or 80 megapixels. Shrink it."
    except (OSError, EOFError, ValueError, RuntimeError, SyntaxError, Image.DecompressionBombError):
        message = "This is not a whole JPEG, PNG or HEIC picture. Save it as one, and add it again."
    return [Problem(message, source.name)]


def as_jpeg(content: bytes, longest_px: int | None = None) -> bytes:
    """Upright, and without the camera's record of where it was taken."""
    with _opened(content) as image:
        if longest_px:
            image.draft("RGB", (longest_px, longest_px))
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    if longest_px:
        upright.thumbnail((longest_px, longest_px))
    paper = Image.new("RGB", upright.size, "white")
    paper.paste(upright, mask=upright)
    buffer = io.BytesIO()
    paper.save(buffer, "JPEG", quality=85)
    return buffer.getvalue()
