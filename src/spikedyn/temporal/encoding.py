"""Data as spike times."""

import numpy as np
from nengo.exceptions import ValidationError
from numpy.typing import ArrayLike


def encode_pixels(images: ArrayLike) -> np.ndarray:
    """A row of spike times per image: a pixel fires at ``1 - value / 256``, and never if it is 0.

    Parameters
    ----------
    images
        Integers from 0 to 255, with the images along the first axis.
    """
    images = np.asarray(images)
    whole = images.dtype.kind in "iu" and images.size > 0
    if images.ndim < 2 or not whole or images.min() < 0 or images.max() > 255:
        raise ValidationError("must be a stack of images of integers from 0 to 255", attr="images")
    times = np.append(np.inf, 1 - np.arange(1, 256) / 256)
    return times[images.reshape(len(images), -1)]
