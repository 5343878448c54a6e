"""The unit vectors that Voja is shown."""

import numpy as np

CORNERS = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) / np.sqrt(2)
FACES = np.vstack([np.eye(3), -np.eye(3)])
