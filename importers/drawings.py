"""A drawing from a PDF or a picture, and the sketches in a gauging firm's workbook."""

import io
import math
import threading
from collections import Counter
from contextlib import closing
from pathlib import PurePath
from typing import TYPE_CHECKING

from importers.files.limits import MB
from monitor.vocabulary.files import DrawingFile, Source
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Problem, Refused, Severity

if TYPE_CHECKING:
    from PIL.Image import Image

LARGEST_MB, MOST_MEGAPIXELS = 25, 80
# What is kept of it. A browser and a PDF take no more.
_KEPT_SIDE_PX, _KEPT_PIXELS = 8000, 16_000_000
_PDF_DPI = 200
_LEAST_SKETCH_PX = 300, 200  # a smaller picture is a logo or a stamp
_LARGEST_PNG = 3 * MB
_FORMATS = ["PNG", "JPEG", "TIFF", "GIF", "BMP"]
_PDFIUM = threading.Lock()  # it cannot be used by two threads at once


def read_drawing(source: Source, page: int = 1) -> DrawingFile:
    """`page` is that of a PDF. Raises Refused."""
    if len(source.content) > LARGEST_MB * MB:
        raise _refused(source, f"The drawing is over {LARGEST_MB} MB. Save the one sheet alone.")
    name = PurePath(source.name).stem
    if b"%PDF-" in source.content[:1024]:
        return _kept(_page(source, page), name + f", page {page}" * (page > 1))
    return _kept(_picture(source), name)


def read_sketches(source: Source) -> tuple[list[DrawingFile], list[Problem]]:
    """With a warning for each picture that cannot be kept. A survey is never refused for one."""
    from importers.files.pictures import pictures_in

    try:
        pictures = pictures_in(source)
    except Refused as refusal:
        said = f"Its sketches were not kept. {refusal.problems[0].message}"
        return [], [Problem(said, source.name, severity=Severity.WARNING, code="picture-ignored")]
    sheets_with = Counter(picture.content for picture in pictures)
    sketches, problems, seen = [], [], Counter[str]()
    # A picture that heads several sheets is the firm's letterhead.
    for picture in (one for one in pictures if sheets_with[one.content] == 1):
        try:
            image = _picture(Source(source.name, picture.content))
        except Refused as refusal:
            said = f"A picture was not kept. {refusal.problems[0].message}"
            problems.append(
                Problem(
                    said,
                    source.name,
                    picture.sheet,
                    severity=Severity.WARNING,
                    code="picture-ignored",
                )
            )
            continue
        if max(image.size) >= _LEAST_SKETCH_PX[0] and min(image.size) >= _LEAST_SKETCH_PX[1]:
            seen[picture.sheet] += 1
            number = f" ({seen[picture.sheet]})" * (seen[picture.sheet] > 1)
            sketches.append(_kept(image, f"{PurePath(source.name).stem}: {picture.sheet}{number}"))
    return sketches, problems


def _refused(source: Source, message: str) -> Refused:
    return Refused([Problem(message, source.name, code="bad-picture")])


def _shrinking(width: float, height: float) -> float:
    return min(_KEPT_SIDE_PX / max(width, height), math.sqrt(_KEPT_PIXELS / (width * height)))


def _picture(source: Source) -> "Image":
    from PIL import Image, ImageOps

    too_large = f"The picture is over {MOST_MEGAPIXELS} megapixels. Shrink it."
    try:
        # Its size is known from its first bytes, before any pixel is read.
        with Image.open(io.BytesIO(source.content), formats=_FORMATS) as image:
            if image.width * image.height > MOST_MEGAPIXELS * 1_000_000:
                raise _refused(source, too_large)
            upright = ImageOps.exif_transpose(image)
    except Image.DecompressionBombError:
        raise _refused(source, too_large) from None
    except (OSError, ValueError, SyntaxError):
        message = "This is not a whole PDF, PNG, JPEG, TIFF, GIF or BMP file. Save it as PNG."
        raise _refused(source, message) from None
    if not upright.has_transparency_data:
        return upright.convert("L" if upright.mode in ("1", "L") else "RGB")
    paper = Image.new("RGBA", upright.size, "white")
    return Image.alpha_composite(paper, upright.convert("RGBA")).convert("RGB")


def _page(source: Source, number: int) -> "Image":
    import pypdfium2

    try:
        with _PDFIUM, closing(pypdfium2.PdfDocument(source.content)) as document:
            if not 1 <= number <= len(document):
                pages = counted(len(document), "page")
                raise _refused(source, f"The PDF has {pages}, and no page {number}.")
            page = document[number - 1]
            scale = min(_PDF_DPI / 72, _shrinking(*page.get_size()))
            image: Image = page.render(scale=scale).to_pil().convert("RGB")
            return image
    except (pypdfium2.PdfiumError, ValueError, ZeroDivisionError):
        message = "The PDF is damaged, or needs a password. Print it to a new PDF."
        raise _refused(source, message) from None


def _kept(image: "Image", name: str) -> DrawingFile:
    if (share := _shrinking(*image.size)) < 1:
        image.thumbnail((math.ceil(image.width * share), math.ceil(image.height * share)))
    content = io.BytesIO()
    image.save(content, "PNG")
    if content.tell() > _LARGEST_PNG:  # a scan or a photograph
        content = io.BytesIO()
        image.save(content, "JPEG", quality=80)
    return DrawingFile(Source(name, content.getvalue()), *image.size)
