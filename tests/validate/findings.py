"""Prints the tables of docs/regularization.md: findings.py [NAME of a function here]..."""
import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent))
from harness import Run, column, where  # noqa: E402

RULES = ["rgcv", "gcv", "lcurve", "quasiopt", "ncp"]
WITH_LEVEL = ["discrepancy", "upre"]
PROBLEMS = "shaw phillips baart deriv2 gravity foxgood heat wing".split()
SOURCES = ["1", "1+cos(3*theta)/2+sin(7*theta)/4", "exp(x)*(2+sin(4*y))", "cos(theta)"]
CIRCLES = ["", "--body circle:0.3 --shift 0.13,-0.07 --domain -1,1,-1,1"]
RATIOS = ["{ratio_median:.2f}", "{ratio_p90:#.3g}", "{over_10:.1%}"]
PAPER = ["hat", "roma", "cosine", "gauss"]


def show(header, rows):
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(c if isinstance(c, str) else f"{c:.3g}" for c in row) + " |")
    print()


def regularize(options, methods, *words):
    line = f"regularize --no-diagnostics --method {','.join(methods)} {options}"
    return Run(line, *words).table("errors")


def show_ratios(run, families, rules, cells):
    pooled = {row["method"]: row for row in run.table("ensemble", noise=None)}
    for cell in cells:
        show(["Rule", *(f"`{family}`" for family in families)],
             [[f"`{rule}`", *(cell.format_map(pooled[f"{family}:{rule}"]) for family in families)]
              for rule in rules])


def costly():
    """The same ratios as classic(), on fewer and smaller problems."""
    families, rules = ["hybrid", "nonneg", "tv"], ["rgcv", "gcv", *WITH_LEVEL]
    methods = [f"{family}:{rule}" for family in families for rule in rules]
    run = Run(f"regularize --problem {','.join(f'{name}:64' for name in PROBLEMS)} --seeds 2 "
              f"--noise 1e-2,1e-3 --norm 2 --no-diagnostics --method {','.join(methods)}")
    show_ratios(run, families, rules, RATIOS[:2])


def classic():
    """Each rule's error over the best one's, on every problem, noise level and seed; and the
    errors that go with each status."""
    families = ["tikhonov", "tikhonov1", "tsvd", "cgls"]
    methods = [f"{family}:{rule}" for family in families for rule in RULES + WITH_LEVEL]
    run = Run(f"regularize --problem {','.join(PROBLEMS)} --noise 1e-2,1e-3,1e-4 --seeds 30 "
              f"--norm 2 --no-diagnostics --method {','.join(methods)}")
    show_ratios(run, families, RULES + WITH_LEVEL, RATIOS)
    rows = run.table("errors")
    by_status = {status: column(where(rows, status=status), "err_f2")
                 for status in sorted(set(column(rows, "status")))}
    show(["`status`", "Results", "Least error", "Median", "Largest"],
         [[f"`{status}`", str(len(values)), *np.quantile(values, [0, 0.5, 1])]
          for status, values in by_status.items()])


def auto():
    """The worst ratio to tikhonov:best at 1/320 and 1/640, and the range of orders from 1/40."""
    ratios, orders = {k: [] for k in PAPER}, {k: [] for k in PAPER}
    for circle in CIRCLES:
        for source in SOURCES:
            rows = regularize(f"--dx 1/40,1/80,1/160,1/320,1/640 {circle}",
                              ["tikhonov:auto", "tikhonov:best"], "--source", source)
            for kernel in PAPER:
                ours = where(rows, kernel=kernel, method="tikhonov:auto")
                best = where(rows, kernel=kernel, method="tikhonov:best")
                errors = np.array(column(ours, "err_f"))
                ratios[kernel] += list(errors[-2:] / column(best, "err_f")[-2:])
                orders[kernel].append(np.polyfit(np.log(column(ours, "h")), np.log(errors), 1)[0])
    show(["Kernel", "Worst error over best", "Least order", "Greatest order"],
         [[k, *(f"{x:.2f}" for x in [max(ratios[k]), min(orders[k]), max(orders[k])])]
          for k in PAPER])


def bodies():
    """The worst ratio to tikhonov:best on other bodies, over the paper's kernels."""
    pair = "circle:0.3 --body ellipse:0.2,0.1 --shift 0.7,0"
    smooth = ["--source", "exp(x)*(2+sin(4*y))"]
    cases = [(body, smooth) for body in ["ellipse:0.5,0.3", "plate:1", "naca:0012", pair]]
    rows = []
    for body, source in [*cases, ("naca:0012", [])]:
        errors = np.array(column(regularize(f"--dx 1/80,1/160 --body {body}",
                                            ["tikhonov:auto", "tikhonov:best"], *source), "err_f"))
        rows.append([body, "smooth" if source else "default", max(errors[::2] / errors[1::2])])
    show(["Body", "Source", "Worst error over best"], rows)


def kernels():
    """The error after one pass of the filter."""
    names = "hat,es:6,bspline:7,bspline:8,es:8,gauss:1,gauss"
    widths = Run(f"kernels --kernel {names}").table("kernels")
    rows = regularize(f"--dx 1/80,1/160,1/320,1/640 --kernel {names}", ["filter"])
    show(["Kernel", "Width", "h = 1/80", "1/160", "1/320", "1/640"],
         [[k["kernel"], k["width"], *column(where(rows, kernel=k["kernel"]), "err_f")]
          for k in widths])


def rules():
    """Every method and rule at h = 1/640; a star marks a status other than ok."""
    methods = ["none", "filter", "filter:10", "filter:auto",
               *(f"tikhonov:{rule}" for rule in [*RULES, "auto", "best"]),
               "tikhonov1:auto", "tikhonov2:auto", "tsvd:auto", "cgls:auto", "corrected"]
    rows = regularize("--dx 1/640", methods)
    show(["Method", *PAPER], [
        [f"`{m}`", *(f"{r['err_f']:.2g}" + "\\*" * (r["status"] != "ok")
                     for r in where(rows, method=m))] for m in methods])


if __name__ == "__main__":
    for name in sys.argv[1:] or ["kernels", "rules", "auto", "bodies", "classic", "costly"]:
        print(name, flush=True)
        globals()[name]()
