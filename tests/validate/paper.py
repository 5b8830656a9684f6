"""The job of flows.py that sets the paper's published numbers beside ours, on its own grids.

The runs are kept in the folder that PAPER names, so a job that is stopped carries on."""
import os
from pathlib import Path

from findings import show
from harness import BUILD, PUBLISHED, Run, read_table, where
from verdicts import check

FOLDER = Path(os.environ.get("PAPER", BUILD / "paper")).resolve()
NARROW = ["hat", "roma", "cosine"]
ERRORS = ["err_f_filtered", "err_F", "err_u"]
FLOWS = {"Rotating, Re 10": 10, "Rotating, Re 200": 12, "Cross-flow, Re 200": 14}


def show_deviations(run, quantities, kernels):
    """Each quantity is a column of one of the paper's figures."""
    show(["Figure", "Quantity", *kernels],
         [[str(figure), f"`{name}`", *(
             run.table("deviations", figure=f"figure_{figure}", quantity=name,
                       kernel=kernel)[0]["deviation"] for kernel in kernels)]
          for figure, name in quantities])


def show_rotating():
    published, rows = read_table(PUBLISHED / "paper_rotating_errors.csv"), []
    for re in [10, 200]:
        ours = where(read_table(FOLDER / f"rotating_{re}" / "errors.csv"), kernel="gauss:1")
        for row in sorted(ours, key=lambda row: -row["h"]):
            cells = round(5 / row["h"])
            theirs, = where(published, re=re, kernel="gauss:1", cells=cells)
            rows.append([str(re), str(cells), *(r[name] for name in ERRORS for r in [row, theirs])])
    show(["Re", "Cells", "Stress", "Paper", "Moment", "Paper", "Velocity", "Paper"], rows)


def show_orders(run):
    def orders(figure, kernel):
        rows = [run.table("deviations", figure=f"figure_{figure}", kernel=kernel, quantity=name)[0]
                for name in ERRORS]
        return ["none" if row[source] is None else f"{row[source]:.2f}"
                for row in rows for source in ["order", "published_order"]]
    show(["Flow", "Kernel", "Stress", "Paper", "Force", "Paper", "Velocity", "Paper"],
         [[flow, f"`{kernel}`", *orders(figure, kernel)]
          for flow, figure in FLOWS.items() for kernel in [*NARROW, "gauss:1"]])


def paper():
    run = Run("paper --level full", out=FOLDER, figures="svg", timeout=None)
    show_deviations(run, [(1, "f"), (2, "err_f"), (2, "err_F"), (2, "err_psi"), (3, "err_ELinvHf"),
                          (7, "f_filtered"), (8, "err_f_filtered")], [*NARROW, "gauss"])
    for row in run.table("deviations", figure="figure_8", quantity="err_f_filtered"):
        check(f"the paper's filtered error, {row['kernel']}", row["deviation"], 0, 1e-5)
    show_deviations(run, [(11, "cm"), *((figure, name) for figure in [10, 12] for name in ERRORS)],
                    [*NARROW, "gauss:1"])
    show_rotating()
    show_orders(run)
    names = ["st", "cd_mean", "cd_amplitude", "cl_amplitude"]
    wake, = read_table(FOLDER / "shedding" / "shedding.csv")
    show(names, [[f"{wake[name]:.4g}" for name in names]])
