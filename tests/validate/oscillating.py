"""The job of flows.py for Dütsch et al.'s (1998) cylinder, oscillating at Re 100 and KC 5.

DUTSCH names the folder of their measured profiles, as in docs/validation.md."""
import os
import re
import tempfile
from pathlib import Path

import numpy as np

from findings import show
from harness import ROOT, Run, column, where
from verdicts import check

PERIOD = 5
FLOW = ("flow --body circle:0.5 --move-x '-5/(2*pi)*sin(2*pi*t/5)' --stream 0 --re 100 "
        "--forcing corrected --domain -2,2,-1.5,1.5 --until 20")
PROFILES = Path(os.environ.get("DUTSCH", ROOT.parent / "shared" / "published" / "dutsch_1998"))
PHASES = [180, 210, 330]  # degrees into the fourth cycle


def read_profiles(folder):
    """A file such as u_phi=180_x=0.6.csv holds that component and y."""
    points = []
    for path in sorted(folder.glob("*.csv")):
        name, phase, x = re.fullmatch(r"([uv])_phi=(\d+)_x=(.*)", path.stem).groups()
        points += [dict(name=name, phase=int(phase), x=float(x), y=y, value=value)
                   for value, y in np.loadtxt(path, delimiter=",", encoding="utf-8")]
    return points


def morison(forces, dt):
    """C_D = -c_d u |u| - (pi / 2) c_i du/dt, over the last cycle. A force is its step's mean."""
    cycle = forces[-round(PERIOD / dt):]
    angle = 2 * np.pi / PERIOD * (np.array(column(cycle, "t")) - dt / 2)
    speed, acceleration = -np.cos(angle), 2 * np.pi / PERIOD * np.sin(angle)
    return np.linalg.lstsq(-np.c_[speed * abs(speed), np.pi / 2 * acceleration],
                           column(cycle, "cd"), rcond=None)[0]


def miss(probes, points, phase, dt):
    """The RMS over both components. Each step has a row for each measured point, in order."""
    rows = where(probes, step=round(PERIOD * (3 + phase / 360) / dt))
    return np.sqrt(np.mean([(row[point["name"]] - point["value"])**2
                            for row, point in zip(rows, points, strict=True)
                            if point["phase"] == phase]))


def oscillate(cells, points):
    """c_d, c_i, and the miss at each phase if there are points."""
    dt = 1 / (4 * cells)
    with tempfile.NamedTemporaryFile("w") as file:
        np.savetxt(file.name, [(point["x"], point["y"]) for point in points])
        probing = f"--probe {file.name} --probe-every {round(PERIOD / 12 / dt)}" * bool(points)
        run = Run(f"{FLOW} --dx 1/{cells} --dt 1/{4 * cells} {probing}", timeout=None)
    probes = points and run.table("probes")
    return [*morison(run.table("forces"), dt),
            *(miss(probes, points, phase, dt) for phase in PHASES if points)]


def oscillating():
    points = read_profiles(PROFILES)
    if not points:
        print(f"     {PROFILES} holds no profiles, so they are skipped; see DUTSCH")
    results = {cells: oscillate(cells, points) for cells in [24, 48, 96]}
    show(["h", "c_d", "c_i", *(f"RMS at {phase}°" for phase in PHASES if points)],
         [[f"1/{cells}", f"{row[0]:.4f}", f"{row[1]:.4f}", *row[2:]]
          for cells, row in results.items()])
    for name, coarse, middle, fine in zip(["c_d", "c_i"], *results.values()):
        check(f"oscillating, {name}, the last change over the first",
              abs((fine - middle) / (middle - coarse)), 0, 0.5)
    for cells, row in results.items():
        for phase, rms in zip(PHASES, row[2:]):
            check(f"oscillating, h = 1/{cells}, RMS at {phase} degrees", rms, 0, 0.09)
