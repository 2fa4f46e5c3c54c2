"""Made-up tables for each item that a finding needs, as the runs of the `paper` scale would give.

A module per paper has a function per item. It takes the plan, and the name of one part of a
finding, such as "M1 barrel", that its data must contradict. With "" they are as the paper says.
"""

import numpy as np


def scatter(repeat, size=1.0):
    """Return a fixed deviation for each repeat, within ± `size`."""
    return size * np.cos(2.4 * repeat)
