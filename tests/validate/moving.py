"""The job of flows.py for bodies that move, against fixed ones and an exact solution."""
import numpy as np
from scipy.special import jn_zeros

from findings import show
from harness import Run, column
from verdicts import check

CORRECTED = "flow --forcing corrected"


def towed():
    """A cylinder towed through still fluid, against a fixed one in a stream, from t = 0.2 on."""
    rows, offsets = [], []
    for k in [1, 2, 4]:
        line = (f"{CORRECTED} --kernel bspline:6 --re 40 --domain -2,2,-2,2 --dx 1/{24 * k} "
                f"--dt {0.01 / k} --steps {60 * k} --kick 0")
        moved, fixed = (np.array(column(Run(line + options).table("forces"), "cd"))[20 * k:]
                        for options in [" --stream 0 --move-x=-t", ""])
        offsets.append(moved.mean() / fixed.mean() - 1)
        order = np.log2(offsets[-2] / offsets[-1]) if k > 1 else ""
        rows.append([f"1/{24 * k}", offsets[-1], order, abs(np.diff(moved, 3)).max() / 8])
    show(["h", "Offset", "Order", "Wiggle"], rows)
    check("towed, order of the offset", rows[-1][2], 1.85, 2.15)
    check("towed, wiggle at h = 1/24", rows[0][3], 0, 2e-4)


def turned():
    """The exact stress is the jump across the wall. Less the inner fluid's Bessel series, it is
    the outer shear."""
    case = "--body circle:1 --re 10 --domain -2.5,2.5,-2.5,2.5 --until 1"
    jump = Run(f"flow {case} --case rotating --dx 5/20 --kernel hat").table("exact")[-1]["ft"]
    outer = jump + 2 / 10 * np.exp(-jn_zeros(1, 20) ** 2 / 10).sum()
    rows = []
    for cells in [48, 100, 200]:
        run = Run(f"{CORRECTED} --stream 0 {case} --dx 5/{cells} --dt {0.5 / cells} "
                  "--turn=-t*180/pi")
        pairs = [(column(run.table("stress"), "ft"), jump),
                 (column(run.table("surface"), "cf"), 2 * outer),
                 (run.table("forces")[-1]["cm"], 4 * np.pi * outer)]
        rows.append([str(cells), *(abs(np.divide(*pair) - 1).max() for pair in pairs)])
    show(["Cells", "Stress", "C_f", "Moment"], rows)
    check("turned, stress at 200 cells", rows[-1][1], 0, 0.006)


def moving():
    towed()
    turned()
