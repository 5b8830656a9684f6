"""Prints the tables of errors in docs/design.md: design.py [widths|spacings|edges|flow]..."""
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent))
from harness import Run, column  # noqa: E402

FILTER = "regularize --method filter --no-diagnostics"
GRIDS = "1/80,1/160,1/320,1/640,1/1280"
BODIES = {
    "Circle": "",
    "Off-centre circle": "--body circle:0.37 --shift 0.131,-0.073 --domain -1,1,-1,1",
    "Tilted ellipse": "--body ellipse:0.5,0.3 --angle 25 --shift 0.02,0.01 --domain -1,1,-1,1",
}

# Each family at its own width, and smoothed up to the wider ones. A smoothed hat is a B-spline.
# The second list of a width shares one row, which has the least of their errors.
KNOWN = {
    3: ("roma bspline:3 es:3 es:2-s1", ""),
    4: ("roma-s1 bspline:4 peskin cosine m4prime", "es:4 es:3-s1 es:2-s2"),
    5: ("roma-s2 bspline:5 bao5", "peskin-s1 cosine-s1 m4prime-s1 es:5 es:4-s1 es:3-s2 es:2-s3"),
    6: ("roma-s3 bspline:6 bao6 bao5-s1",
        "peskin-s2 cosine-s2 m4prime-s2 es:6 es:5-s1 es:4-s2 es:3-s3 es:2-s4"),
}

# Cases that the designs are not made for, beside a leading known kernel of each width.
RIVALS = {3: ("bspline:3", ""), 4: ("roma-s1", ""), 5: ("roma-s2", ""), 6: ("bao5-s1", "")}
SPACINGS = {f"ds = {ratio} h": f"{BODIES['Tilted ellipse']} --spacing {ratio}"
            for ratio in [0.8, 1.25, 1.6, 2]}
EDGES = {"NACA 0012": "--body naca:0012", "Plate": "--body plate:1 --angle 20"}


def errors(study, kernel, options, grids):
    """The error on each grid after one filter pass."""
    run = Run(f"{study} --kernel {kernel} --dx {grids} {options}")
    return column(run.table("errors"), "err_f_filtered" if study == "flow" else "err_f")


def show(kernels, cases, grids, study=FILTER):
    """A column for each case and grid. The least error of a width is bold."""
    def row(kernel):
        return [error for options in cases.values()
                for error in errors(study, kernel, options, grids)]

    titles = [f"{case}, {h}" if case else f"h = {h}" for case in cases for h in grids.split(",")]
    print("| Cells | Kernel | " + " | ".join(titles) + " |\n" + "| --- " * (len(titles) + 2) + "|")
    for width, (named, others) in kernels.items():
        rows = {f"`{kernel}`": row(kernel) for kernel in [f"designed:{width}", *named.split()]}
        if others:
            rows[f"best of {len(others.split())} more"] = np.min([*map(row, others.split())], 0)
        least = np.min(list(rows.values()), 0)
        for name, values in rows.items():
            cells = (f"**{value:.2g}**" if value == best else f"{value:.2g}"
                     for value, best in zip(values, least))
            print(f"| {width} | {name} | " + " | ".join(cells) + " |")
    print(flush=True)


def widths():
    for body, options in BODIES.items():
        print(body + "\n")
        show(KNOWN, {"": options}, GRIDS)


JOBS = {
    "widths": widths,
    "spacings": lambda: show(RIVALS, SPACINGS, "1/160,1/640"),
    "edges": lambda: show(RIVALS, EDGES, "1/160,1/640",
                          FILTER + " --source exp(x)*(2+sin(4*y))"),
    "flow": lambda: show(RIVALS, {"": "--case rotating --until 1"}, "5/100,5/200,5/400", "flow"),
}


def main(jobs):
    for job in jobs or JOBS:
        JOBS[job]()


if __name__ == "__main__":
    main(sys.argv[1:])
