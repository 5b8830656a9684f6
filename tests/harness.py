"""Runs the ibspec program in a scratch folder, and reads what it wrote."""
import csv
import json
import os
import shlex
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "tests" / "data"
PUBLISHED = ROOT / "plots" / "published"
BUILD = Path(os.environ.get("IBSPEC_BUILD", ROOT / "build")).resolve()
PROGRAM = BUILD / "ibspec"

# What a program with no launcher needs to start quickly, and beside others.
ALONE = {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_pml": "ob1",
         "OMPI_MCA_orte_create_session_dirs": "0"}


def launcher(ranks):
    """The words that start a program on several ranks, over shared memory and loopback only.
    Open MPI 4 and 5 disagree on their options, but both take them from the environment."""
    if ranks == 1:
        return []
    root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["env", "OMPI_MCA_pml=ob1", "OMPI_MCA_btl=self,vader", "OMPI_MCA_orte_execute_quiet=1",
            "OMPI_MCA_oob_tcp_if_include=lo", "mpiexec",
            "-n", str(ranks), "--oversubscribe", "--bind-to", "none", *root]


def cell(text):
    try:
        return float(text) if text else None
    except ValueError:
        return text


def read_table(path):
    with open(path, newline="", encoding="utf-8") as file:
        lines = (line for line in file if not line.startswith("#"))
        return [{name: cell(text) for name, text in row.items()} for row in csv.DictReader(lines)]


def where(rows, **wanted):
    return [row for row in rows if all(row[name] == value for name, value in wanted.items())]


def column(rows, name):
    return [row[name] for row in rows]


class Run:
    """One call of the program. `line` is split as a shell would; `words` are passed as they are."""

    def __init__(self, line, *words, ranks=1, figures="none", out=None, **options):
        self.scratch = tempfile.TemporaryDirectory(prefix="ibspec-")
        self.out = Path(out or Path(self.scratch.name) / "out")
        study, *rest = shlex.split(line) + [str(word) for word in words]
        command = [*launcher(ranks), PROGRAM, study, "--out", self.out, "--format", figures, *rest]
        options.setdefault("cwd", self.scratch.name)
        options.setdefault("timeout", 900)
        done = subprocess.run(command, capture_output=True, text=True, errors="replace",
                              stdin=subprocess.DEVNULL, **options)
        self.status, self.stdout, self.stderr = done.returncode, done.stdout, done.stderr

    def __del__(self):
        self.scratch.cleanup()

    def table(self, name, **wanted):
        assert self.status == 0, self.stderr
        return where(read_table(self.out / f"{name}.csv"), **wanted)

    def record(self):
        assert self.status == 0, self.stderr
        return json.loads((self.out / "run.json").read_text())
