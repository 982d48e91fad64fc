"""The dtypes and sentinels that the stages share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

INDEX = np.int32
NONE = -1

Indices = NDArray[np.int32]
Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

# An (n, 2) array: float64, or objects (int, Fraction, float), each standing for its exact value.
Positions = NDArray[Any]
