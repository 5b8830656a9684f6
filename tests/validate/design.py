"""Prints the tables of errors in docs/design.md: design.py [3|4|5|6|others]..."""
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
from harness import Run, column  # noqa: E402

SOLVE = "solve --source 1+cos(3*theta)/2+sin(7*theta)/4"
GRIDS = "1/80,1/160,1/320,1/640,1/1280"
BODIES = {
    "Circle": "",
    "Off-centre circle": "--body circle:0.37 --shift 0.131,-0.073 --domain -1,1,-1,1",
    "Tilted ellipse": "--body ellipse:0.5,0.3 --angle 25 --shift 0.02,0.01 --domain -1,1,-1,1",
}

# Each family at its own width, and smoothed up to the wider ones. A smoothed hat is a B-spline.
KNOWN = {
    3: "roma bspline:3 es:3 es:2-s1",
    4: "roma-s1 bspline:4 peskin cosine m4prime es:4 es:3-s1 es:2-s2",
    5: "roma-s2 bspline:5 bao5 peskin-s1 cosine-s1 m4prime-s1 es:5 es:4-s1 es:3-s2 es:2-s3",
    6: "roma-s3 bspline:6 bao6 bao5-s1 peskin-s2 cosine-s2 m4prime-s2 es:6 es:5-s1 es:4-s2 es:3-s3 "
       "es:2-s4",
}

# Cases that the designs are not made for, beside the best known kernel of each width.
RIVALS = "designed:3 bspline:3 designed:4 roma-s1 designed:5 roma-s2 designed:6 bao5-s1".split()
SPACINGS = {f"ds = {ratio} h": f"{BODIES['Tilted ellipse']} --spacing {ratio}"
            for ratio in [0.8, 1.25, 1.6, 2]}
EDGES = {"NACA 0012": "--body naca:0012", "Plate": "--body plate:1 --angle 20"}
FLOWS = {"Spinning cylinder": "--case rotating --until 1"}


def errors(study, kernel, options, grids):
    """The error on each grid after one filter pass, as `regularize --method filter` has it."""
    run = Run(f"{study} --kernel {kernel} --dx {grids} {options}")
    return column(run.table("errors"), "err_f_filtered")


def show(kernels, cases, grids, study=SOLVE):
    """A row for each kernel and a column for each case. The least error on a grid is bold."""
    results = {kernel: [errors(study, kernel, options, grids) for options in cases.values()]
               for kernel in kernels}
    print("| Kernel | " + " | ".join(cases) + " |\n" + "| --- " * (len(cases) + 1) + "|")
    for kernel in kernels:
        cells = []
        for case, values in enumerate(results[kernel]):
            least = map(min, zip(*(results[other][case] for other in kernels)))
            cells.append(", ".join(f"**{value:.2g}**" if value == best else f"{value:.2g}"
                                   for value, best in zip(values, least)))
        print(f"| `{kernel}` | " + " | ".join(cells) + " |")
    print(flush=True)


def main(jobs):
    for job in jobs or [*KNOWN, "others"]:
        if job == "others":
            show(RIVALS, SPACINGS, "1/160,1/640")
            show(RIVALS, EDGES, "1/160,1/640", "solve --source exp(x)*(2+sin(4*y))")
            show(RIVALS, FLOWS, "5/100,5/200,5/400", "flow")
        else:
            show([f"designed:{job}", *KNOWN[int(job)].split()], BODIES, GRIDS)


if __name__ == "__main__":
    main(sys.argv[1:])
