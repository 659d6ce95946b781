"""Open a picture, whatever made it, and work out the size of its pixels."""

import io
import warnings
from typing import Any

import numpy as np
from PIL import Image, ImageOps

from sfm_teach._checks import points, positive

MAX_BYTES = 100_000_000
MAX_PIXELS = 50_000_000
FORMATS = ["PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"]


def decoded(data: bytes) -> Image.Image:
    """In RGB, the right way up, and on white paper where it is transparent."""
    too_large = ValueError(
        f"The picture is over the limit of {MAX_PIXELS / 1e6:.0f} million pixels. "
        "Shrink it: 2,000 pixels across are plenty."
    )
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            image: Image.Image = Image.open(io.BytesIO(data), formats=FORMATS)
        if image.width * image.height <= MAX_PIXELS:
            image = ImageOps.exif_transpose(image) or image
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError, EOFError):
        raise ValueError(
            f"This picture is damaged, or is none of {', '.join(FORMATS)}. Save it again as PNG."
        ) from None
    if image.width * image.height > MAX_PIXELS:
        raise too_large
    if image.mode.startswith("I"):  # 16 bits of grey, which `convert` would cut off at 255
        image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    if "A" in image.mode or "transparency" in image.info:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image.convert("RGB")


def pixel_size(length: Any, between: Any) -> float:
    """In m, if two pixels are `length` m apart."""
    ends = points("between", between)
    if len(ends) != 2 or (ends[0] == ends[1]).all():
        raise ValueError(f"between must be two different pixels, as in [(40, 25), (640, 25)]; got {between}.")
    return positive("length", length) / float(np.hypot(*(ends[1] - ends[0])))
