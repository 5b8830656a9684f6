"""The jobs of flows.py that measure surface stresses, for the manual."""
import numpy as np

from findings import show
from harness import Run, column
from verdicts import check

CORRECTED = "flow --forcing corrected"
PAPER = "flow --forcing projection"
ROMA = f"{PAPER} --kernel roma"
WING = "--body naca:0012 --angle 4 --kick 0"

# Li et al. (2016), at Re 40: degrees from the front, and C_p. Digitized by the PetIBM project.
PRESSURES = [(0.9, 1.134), (24.8, 0.721), (51.3, -0.233), (75.0, -0.807), (89.3, -0.893),
             (110.7, -0.791), (141.2, -0.598), (179.1, -0.491)]

# Koumoutsakos and Leonard (1995): U t / R, and C_D. Digitized by the PetIBM project.
DRAGS = {
    40: [(0.478, 2.593), (0.964, 2.184), (1.987, 2.027),
         (4.067, 1.906), (6.454, 1.804), (9.98, 1.755)],
    550: [(0.449, 0.754), (1.065, 0.753), (2.013, 1.119),
          (3.099, 1.287), (3.953, 1.212), (5.841, 1.07)],
    3000: [(0.478, 0.314), (1.042, 0.399), (1.967, 0.945),
           (2.953, 1.182), (3.679, 1.423), (5.895, 1.04)],
}


def columns(rows, names):
    return np.array([column(rows, name) for name in names.split()])


def spinning():
    """The raw stress of the spinning cylinder at Re 10 and t = 1."""
    run = Run(f"{CORRECTED} --case rotating --kernel designed:4,roma,bspline:6,hat --until 1 "
              "--dx 5/48,5/100,5/200,5/400")
    errors = {kernel: column(run.table("errors", kernel=kernel), "err_f")
              for kernel in ["designed:4", "roma", "bspline:6", "hat"]}
    show(["Cells", "48", "100", "200", "400"], [[kernel, *row] for kernel, row in errors.items()])
    for kernel in ["designed:4", "roma"]:
        check(f"spinning, {kernel}, 200 cells", errors[kernel][2], 0, 0.006)


def error_along(rows, reference, name, reference_name):
    """The largest error along a closed body, over the reference's peak."""
    s, ds, exact = columns(reference, f"s ds {reference_name}")
    expected = np.interp(column(rows, "s"), s, exact, period=ds.sum())
    return abs(column(rows, name) - expected).max() / abs(exact).max()


def started():
    """The shear on a cylinder at Re 200 and t = 1, against the corrected one at h = 1/192."""
    line = "--domain -1,1,-1,1 --cfl 0.2 --until 1 --kick 0 --dx 1/24,1/48,1/96"
    corrected, paper = Run(f"{CORRECTED} {line},1/192"), Run(f"{PAPER} {line}")
    spacings = [1 / 24, 1 / 48, 1 / 96]

    def errors(run, table, name, reference_name):
        reference = corrected.table(table, h=1 / 192)
        return [error_along(run.table(table, h=h), reference, name, reference_name)
                for h in spacings]

    raw = errors(corrected, "stress", "ft", "ft")
    show(["h", "1/24", "1/48", "1/96"],
         [["corrected, `ft`", *raw],
          ["corrected, `cf`", *errors(corrected, "surface", "cf", "cf")],
          ["corrected, `cp`", *errors(corrected, "surface", "cp", "cp")],
          ["the paper's, `ft_filtered`", *errors(paper, "stress", "ft_filtered", "ft")],
          ["the paper's, `cf`", *errors(paper, "surface", "cf", "cf")],
          ["the paper's, `cp`", *errors(paper, "surface", "cp", "cp")]])
    check("started, shear at h = 1/96", raw[-1], 0, 0.012)
    check("started, order of the shear", np.polyfit(np.log(spacings), np.log(raw), 1)[0], 1.7, 9)


def steady():
    """Re 40. Gautier et al. give C_D 1.493 and separation at 126.4 degrees, and Fornberg 1.498."""
    line = "--re 40 --kick 0 --cfl 0.3 --until 300"
    rows = []
    for forcing, cells, levels in [(ROMA, 32, 8), (CORRECTED, 32, 4), (CORRECTED, 16, 8),
                                   (CORRECTED, 32, 8)]:
        run = Run(f"{forcing} {line} --dx 1/{cells} --levels {levels}", timeout=None)
        final, = run.table("final")
        angle, cp = columns(run.table("surface", upper=1)[::-1], "angle cp")
        order = np.argsort(angle)
        miss = max(abs(np.interp(at, angle[order], cp[order]) - value) for at, value in PRESSURES)
        found = [np.degrees(np.arctan2(row["y"], -row["x"]))
                 for row in run.table("separation", kind="separation") if row["y"] > 0]
        separation = found[0] if len(found) == 1 else None
        rows.append([forcing[15:], f"1/{cells}", levels, f"{final['cd']:.4f}",
                     f"{final['cd_friction']:.4f}", f"{separation:.1f}" if separation else "",
                     miss])
        if (forcing, cells, levels) == (CORRECTED, 32, 8):
            check("Re 40, cd", final["cd"], 0.99 * 1.496, 1.01 * 1.496)
            check("Re 40, separation", separation, 126.4 - 1.5, 126.4 + 1.5)
            check("Re 40, cp", miss, 0, 0.06)
    show(["Forcing", "h", "Levels", "C_D", "Friction's", "Separation", "Worst C_p"], rows)


def wing():
    """NACA 0012 at Re 500 and t = 2."""
    run = Run(f"{CORRECTED} {WING} --re 500 --until 2 --cfl 0.25 --dx 1/48,1/96,1/192")
    rows = []
    for final in run.table("final")[::-1]:
        surface = run.table("surface", h=final["h"])
        cp, cf, nx, ny, ds, trusted = columns(surface, "cp cf nx ny ds trusted")
        force = (-cp + 1j * cf) * (nx + 1j * ny) @ ds
        gap = abs(np.diff(cp[trusted == 1][[0, -1]])[0])
        misses = [force.real / final["cd"] - 1, force.imag / final["cl"] - 1]
        rows.append([f"1/{1 / final['h']:.0f}", f"{final['cl']:.4f}", f"{final['cd']:.4f}",
                     *misses, gap])
        check(f"wing at h = {rows[-1][0]}, the integrals", np.abs(misses).max(), 0, 0.01)
    show(["h", "C_L", "C_D", "Integral's miss of C_D", "Of C_L", "C_p's gap at the tail"], rows)
    lift = column(run.table("final"), "cl")
    check("wing, change of the lift", max(lift) / min(lift) - 1, 0, 0.005)


def tail():
    """Errors on a cambered airfoil, against the corrected forcing at h = 1/384, over its peak."""
    line = ("--body naca:4412 --angle 4 --re 500 --until 1 --cfl 0.25 --kick 0 "
            "--domain -0.25,1.25,-0.375,0.375 --nest-about 0.5,0 --levels 5")
    reference = Run(f"{CORRECTED} {line} --dx 1/384").table("surface")
    s, ds, cp, cf, trusted = columns(reference, "s ds cp cf trusted")
    rows = []
    for options in [CORRECTED, PAPER, f"{PAPER} --own-side", ROMA]:
        run = Run(f"{options} {line} --dx 1/48,1/96,1/192")
        for h in [1 / 48, 1 / 96, 1 / 192]:
            ours = run.table("surface", h=h)
            at, good = columns(ours, "s trusted")

            def error(values, exact, where):
                miss = abs(values - np.interp(at, s, exact, period=ds.sum()))[where]
                return miss.max() / abs(exact).max() if len(miss) else np.nan

            jump = 2 * np.array(column(run.table("stress", h=h), "ft_filtered"))
            rows.append([options[15:], f"1/{1 / h:.0f}", error(jump, cf, at >= 0),
                         error(column(ours, "cf"), cf, good == 1),
                         error(column(ours, "cp"), cp, good == 1), good.mean()])
    show(["Forcing", "h", "The stress's shear", "Trusted C_f", "Trusted C_p", "Trusted"], rows)


def airfoil():
    """NACA 0012 at Re 1000. Di Ilio et al. give C_D 0.125 and C_L 0.20."""
    line = f"{WING} --re 1000 --domain -0.25,1.75,-0.5,0.5 --cfl 0.3 --until 40"
    rows = []
    for forcing, cells, levels in [(ROMA, 96, 6), (ROMA, 192, 6), (CORRECTED, 96, 6),
                                   (CORRECTED, 192, 6), (CORRECTED, 96, 8)]:
        run = Run(f"{forcing} {line} --dx 1/{cells} --levels {levels}", timeout=None)
        final, = run.table("final")
        rows.append([forcing[15:], f"1/{cells}", levels, f"{final['cd']:.4f}",
                     f"{final['cl']:.4f}"])
    show(["Forcing", "h", "Levels", "C_D", "C_L"], rows)


def impulsive():
    """The drag after an impulsive start, at the times of DRAGS."""
    for re, box, spacings in [(40, "-2,4,-2,2", [32, 64]), (550, "-1,3,-1,1", [96, 192]),
                              (3000, "-0.75,1.75,-0.75,0.75", [192, 384])]:
        times, published = np.transpose(DRAGS[re])
        rows = [["Koumoutsakos and Leonard", *(f"{value:.3f}" for value in published)]]
        for cells in spacings:
            run = Run(f"{CORRECTED} --re {re} --domain {box} --levels 6 --cfl 0.2 --kick 0 "
                      f"--dx 1/{cells} --until {times[-1] / 2 + 0.01}", timeout=None)
            t, cd = columns(run.table("forces"), "t cd")
            drag = np.interp(times / 2, t, cd)
            rows.append([f"h = 1/{cells}", *(f"{value:.3f}" for value in drag)])
        show([f"Re {re}, at t =", *(f"{time / 2:.2f}" for time in times)], rows)
        print(f"     at most {abs(drag / published - 1).max():.1%} from theirs", flush=True)


def default_kernel():
    """Each kernel's mean c, and its error on the spinning cylinder."""
    rows = []
    for kernel in ["roma", "bspline:4", "designed:4", "roma-s2", "bspline:6", "gauss:1"]:
        run = Run(f"{CORRECTED} --case rotating --kernel {kernel} --dx 5/200 --until 1")
        rows.append([f"`{kernel}`", run.record()["parameters"]["cases"][0]["smearing"],
                     run.table("errors")[0]["err_f"]])
    show(["Kernel", "c", "Spinning stress"], rows)


def sides():
    """The model problem on naca:0012, with a source that is 1 above the tail and 2 below it."""
    rows = []
    for kernel in ["roma", "bspline:6", "gauss"]:
        runs = [Run(f"solve --body naca:0012 --source 1+s/2.04 --kernel {kernel} {option} "
                    "--dx 1/80,1/160,1/320") for option in ["", "--own-side"]]
        for cells in [80, 160, 320]:
            x, exact = columns(runs[0].table("source", h=1 / cells), "x f_exact")
            misses = [abs(columns(run.table("source", h=1 / cells), "f_filtered")[0] - exact)
                      / exact.max() for run in runs]
            rows.append([f"`{kernel}`", f"1/{cells}", *(
                f"{miss[region].max():.2g}" for region in [..., (x > 0.1) & (x < 0.95)]
                for miss in misses)])
    show(["Kernel", "h", "Everywhere", "With --own-side", "Mid-chord", "With --own-side"], rows)
