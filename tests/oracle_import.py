"""The oracle's scripts, as modules."""
import sys

from harness import ROOT

sys.path.insert(0, str(ROOT / "tests" / "oracle"))
import convex  # noqa: E402, F401
import images  # noqa: E402, F401
import sphere  # noqa: E402, F401
from corrected import CorrectedFlow, correction, smearing  # noqa: E402, F401
from flow import Flow  # noqa: E402, F401
from kernels import KERNELS, interpolation  # noqa: E402, F401
from poisson import Problem  # noqa: E402, F401
