"""Times whole processes, and takes medians of runs that alternate."""
import json
import os
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median
from types import SimpleNamespace

from harness import PROGRAM, launcher, read_table

REPEATS = int(os.environ.get("REPEATS", 3))


def timed(command, **options):
    """Its seconds, its largest process's peak megabytes, and its lines with the time of each."""
    start = time.perf_counter()
    process = subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE, text=True,
                               stdin=subprocess.DEVNULL, stderr=subprocess.STDOUT, **options)
    lines = [(time.perf_counter() - start, line.rstrip()) for line in process.stdout]
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{command[0]} failed: {lines[-1:]}")
    return SimpleNamespace(seconds=time.perf_counter() - start, megabytes=usage.ru_maxrss / 1024,
                           times=[t for t, _ in lines], lines=[line for _, line in lines])


def ibspec(line, table=None, ranks=1):
    with tempfile.TemporaryDirectory(prefix="ibspec-") as out:
        run = timed([*launcher(ranks), PROGRAM, *line.split(), "--format", "none", "--out", out])
        run.phases = json.loads(Path(out, "run.json").read_text())["seconds"]
        run.rows = table and read_table(Path(out, table + ".csv"))
    return run


def event(run, name):
    """Its calls and their seconds in all, from a run with -log_view."""
    fields = next(line for line in run.lines if line.startswith(name + " ")).split()
    return SimpleNamespace(calls=int(fields[1]), seconds=float(fields[3]))


def alternate(*jobs):
    """For each job, the list of its results."""
    return list(zip(*[[job() for job in jobs] for _ in range(REPEATS)]))


def middle(runs, name):
    return median(getattr(run, name) for run in runs)


def ratio(slow, fast, name):
    return median(getattr(a, name) / getattr(b, name) for a, b in zip(slow, fast))
