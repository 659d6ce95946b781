"""Say what each pixel of a painted plan stands for."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

Mask = NDArray[np.bool_]

WORKING_PIXELS = 4_000_000
DARK = 0.6  # of the paper's brightness. Over a half, as a thin smooth line shares its ink between two pixels
FAINT = 0.78  # a wall that JPEG has blurred into a colour goes on while it is this dark
EIGHT = np.ones((3, 3), dtype=bool)  # pixels that touch at a corner are neighbours


class Paint(NamedTuple):
    wall: Mask
    green: Mask
    blue: Mask
    red: Mask
    other: Mask  # neither paper nor any of those
    step: int  # how many of the picture's pixels go along one of these


def sort(image: Image.Image) -> Paint:
    step = int(np.ceil(np.sqrt(image.width * image.height / WORKING_PIXELS)))
    r, g, b = np.moveaxis(_darkest(np.asarray(image), step), 2, 0).astype(np.int16)
    bright, least = np.maximum(np.maximum(r, g), b), np.minimum(np.minimum(r, g), b)
    paper = max(float(np.percentile(bright[::2, ::2], 99)), 150)
    coloured = (bright - least > 35) & (bright > 0.3 * paper)
    coloured &= ~_bled((3 * r + 6 * g + b) // 10, coloured, paper)
    nearby = ndimage.maximum_filter(bright * coloured, 5)  # JPEG also dims the edge of a dark colour
    coloured |= (nearby > 0) & (bright - least > 20) & (bright > 0.3 * nearby) & (bright <= 0.3 * paper)
    green = _patches(coloured & (g >= b) & (g - r > 0.15 * (bright - least)) & (g - b > 0.1 * (g - r)))
    blue = _patches(coloured & ~green & (b > r) & (b - r > 0.4 * (bright - least)) & (b >= 0.9 * g))
    red = (r > DARK * paper) & (r - np.maximum(g, b) > 90) & (abs(g - b) < 0.3 * (r - least))

    # A thin wall over green or blue takes on the colour, but is darker than the paint on both sides of it.
    paint = np.where(green | blue, np.minimum(g + b - least, 255), 0)
    beside = ndimage.grey_closing(paint, 7)
    wall = np.where(
        green | blue, paint < np.minimum(DARK * beside, beside - 0.2 * paper), bright < DARK * paper
    )
    wall = ndimage.binary_propagation(wall, EIGHT, wall | (green | blue) & (paint < FAINT * beside))
    green, blue = _patches(green & ~wall), _patches(blue & ~wall)
    other = ~(wall | green | blue) & ((bright - least > 60) | (bright < 0.8 * paper))
    return Paint(wall, green, blue, red, other, step)


def _darkest(pixels: NDArray[np.uint8], step: int) -> NDArray[np.uint8]:
    """Fewer pixels. Each is the darkest of its block, since an average would lose thin walls."""
    kept = pixels[::step, ::step].copy()
    for row, column in list(np.ndindex(step, step))[1:]:
        others = pixels[row::step, column::step]
        ours = kept[: others.shape[0], : others.shape[1]]
        darker = _brightness(others) < _brightness(ours)
        ours[darker] = others[darker]
    return kept


def _brightness(pixels: NDArray[np.uint8]) -> NDArray[np.uint8]:
    return np.maximum(np.maximum(pixels[..., 0], pixels[..., 1]), pixels[..., 2])


def _bled(grey: NDArray[np.int16], coloured: Mask, paper: float) -> Mask:
    """JPEG lets a colour bleed into the paper beside it, but keeps light and dark where they are."""
    pure = coloured & ~ndimage.maximum_filter(~coloured & (grey < DARK * paper), 5)  # not mixed with a wall
    inside = ndimage.minimum_filter(np.where(pure, ndimage.grey_closing(grey, 3), 255), 7)
    by_paper = ndimage.maximum_filter(~coloured & (grey > DARK * paper), 9)
    return by_paper & (grey > (inside + paper) / 2) & (inside < 0.7 * paper)


def _patches(mask: Mask) -> Mask:
    """Without the specks that JPEG scatters along edges, and the whiskers that it puts round a patch."""
    body = ndimage.maximum_filter(ndimage.minimum_filter(mask, 3), 3)
    mask = body | mask & ~ndimage.maximum_filter(body, 25)
    labels, _ = ndimage.label(mask, EIGHT)
    return mask & (np.bincount(labels.ravel()) >= 6)[labels]
