"""The long flows of docs/validation.md: flows.py [shedding|steady|rotating|airfoil|...]...

A check against a published number prints its verdict, and a miss makes the exit status 1."""
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
from findings import show  # noqa: E402
from harness import PUBLISHED, Run, column, read_table, where  # noqa: E402
from moving import moving  # noqa: E402
from oscillating import oscillating  # noqa: E402
from paper import paper  # noqa: E402
from stresses import (airfoil, default_kernel, impulsive, sides, spinning, started,  # noqa: E402
                      steady, tail, wing)
from verdicts import check, verdicts  # noqa: E402


def shedding():
    roma, gauss = Run("flow --kernel roma,gauss:1").table("shedding")
    for name, value, within in [("st", 0.198, 0.003), ("cd_mean", 1.35, 0.02),
                                ("cd_amplitude", 0.046, 0.005), ("cl_amplitude", 0.70, 0.03)]:
        check(f"Re 200, roma, {name}", roma[name], value - within, value + within)
        print(f"     gauss:1 gives {gauss[name]}")


def rotating():
    """An order counts as first if it rounds to 1.0."""
    published = read_table(PUBLISHED / "paper_rotating_errors.csv")
    for re in [10, 200]:
        run = Run(f"flow --case rotating --re {re} --dx 5/100,5/200,5/400")
        for name in ["err_f_filtered", "err_u"] + ["err_F"] * (re == 10):
            check(f"Re {re}, order of {name}", run.table("orders")[0][name], 0.95, 9)
        for row in run.table("errors") * (re == 10):
            theirs, = where(published, re=re, kernel="gauss:1", cells=round(5 / row["h"]))
            for name in ["err_f_filtered", "err_F"]:
                check(f"Re 10, {theirs['cells']:.0f} cells, {name}", row[name],
                      0.85 * theirs[name], 1.15 * theirs[name])


def forcings():
    """The rotating cylinder at Re 10 and t = 1."""
    rows = []
    for forcing in ["projection", "explicit", "direct"]:
        run = Run(f"flow --case rotating --kernel roma,gauss:1 --dx 5/100,5/400 --until 1 "
                  f"--forcing {forcing}")
        for row in run.table("errors"):
            final, = run.table("final", kernel=row["kernel"], h=row["h"])
            rows.append([forcing, row["kernel"], 5 / row["h"], final["slip"],
                         *(row[name] for name in ["err_F", "err_f", "err_f_filtered"])])
    show(["Forcing", "Kernel", "Cells", "Slip", "Moment", "Stress", "Filtered"], rows)


def rescue():
    """The error of the same cylinder's stress, under other regularizers than the filter."""
    line = "flow --case rotating --kernel hat,roma,cosine --dx 5/100,5/200,5/400 --until 1 --resume"
    first, rows = Run(line), []
    for method in ["filter", "filter:auto", "tikhonov:auto", "tikhonov2:auto", "tsvd:auto"]:
        run = Run(f"{line} --regularize {method}", out=first.out)
        for kernel in ["hat", "roma", "cosine"]:
            errors = column(run.table("errors", kernel=kernel), "err_f_filtered")
            rows.append([f"`{kernel}`", f"`{method}`", *(f"{error:.2g}" for error in errors)])
    show(["Kernel", "Method", "100 cells", "200", "400"], sorted(rows, key=lambda row: row[0]))


JOBS = [shedding, rotating, forcings, rescue, spinning, started, steady, wing, tail, airfoil,
        impulsive, default_kernel, sides, moving, oscillating, paper]

if __name__ == "__main__":
    named = {job.__name__: job for job in JOBS}
    for name in sys.argv[1:] or named:
        named[name]()
    print(f"{sum(verdicts)} passed, {verdicts.count(False)} failed")
    sys.exit(not all(verdicts))
