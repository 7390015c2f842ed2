"""Names for the arrays that sound is kept in."""

import numpy as np
from numpy.typing import NDArray

# Samples between -1 and 1, times in seconds, or pitches.
Floats = NDArray[np.float64]
Pcm = NDArray[np.int16]
Indices = NDArray[np.intp]
