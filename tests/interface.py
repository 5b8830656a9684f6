"""What a build offers to programs and scripts: its symbols, options, names, files and columns.

At a release, save the description as tests/data/interface_VERSION.json:

    IBSPEC_BUILD=build python3 tests/interface.py

From then on tests/cli/test_releases.py holds every later build to it."""
import csv
import json
import re
import subprocess
import tempfile
from pathlib import Path

from harness import BUILD, PROGRAM, Run

INPUTS = {
    "kite.txt": "0 0\n1 -0.2\n1.3 0\n1 0.2\n0 0\n",
    "forces.csv": "t,x,y,ds,p\n" + "".join(f"0,{k / 8},0,0.125,{k % 2}\n" for k in range(9)),
}

# Between them, these write every table but those of `paper`, which test_paper.py reads.
COMMANDS = [
    "kernels --kernel hat",
    "solve --kernel hat --dx 1/20,1/40",
    "spectrum --kernel hat --dx 1/20 --vectors 1",
    "regularize --kernel roma --dx 1/20,1/30",
    "flow --kernel roma --dx 4/32 --steps 2 --fields-every 2",
    "flow --kernel hat --case rotating --dx 5/24,5/48 --until 0.125",
    "body kite.txt",
    "filter forces.csv --dx 1/8 --kernel roma",
    "lesson --kernel roma --dx 1/20",
    "design --width 3",
    "export --kernel hat --dx 1/10",
    "wiggle --kernel roma --dx 1/8 --steps 12",
    "regularize --problem shaw:16 --noise 1e-2,1e-3 --seeds 2 --method tikhonov:rgcv",
    "regularize --problem blur:16 --noise 0.01 --method hybrid",
    "filter forces.csv --dx 1/8 --kernel roma --method filter,tikhonov2",
    "flow --forcing corrected --dx 1/8 --steps 2 --move-y t --probe kite.txt --fields-every 2",
    "flow --kernel roma --dx 4/32 --steps 2 --regularize filter,tikhonov2",
    "body sphere:0.5",
    "solve --body sphere:0.5 --kernel roma --dx 1/8",
    "spectrum --body sphere:0.5 --kernel roma --dx 1/8 --vectors 1",
]


def printed(*words):
    return subprocess.check_output(words, text=True)


def symbols():
    return printed("nm", "-D", "--defined-only", BUILD / "libibspec.so").split()[2::3]


def words_of(study):
    """Its options, each with "=" if it takes a value, and the names that its help lists."""
    text = printed(PROGRAM, study, "--help").split("\nOptions", 1)[1]
    options = re.findall(r"^  (--[\w-]+) ?(\S?)", text, re.M)
    names = re.findall(r"^  (\w[\w:,]*)  ", text, re.M)
    return [name + "=" * bool(value) for name, value in options] + names


def outputs_of(command):
    """Each file that it writes, with the columns of a table or the keys of run.json."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in INPUTS.items():
            Path(folder, name).write_text(text)
        run = Run(command, figures="svg", cwd=folder)
    record = run.record()
    files = {path.name: [] for path in sorted(run.out.iterdir())}
    for path in run.out.glob("*.csv"):
        files[path.name] = next(csv.reader(path.read_text().splitlines()))
    files["run.json"] = [*record, *(f"parameters.{key}" for key in record["parameters"])]
    return files


def describe(commands):
    studies = re.findall(r"^  (\w+)  ", printed(PROGRAM, "--help"), re.M)
    return {"symbols": symbols(),
            "words": {study: words_of(study) for study in studies},
            "outputs": {command: outputs_of(command) for command in commands}}


if __name__ == "__main__":
    text = json.dumps(describe(COMMANDS), indent=1)
    print(re.sub(r"\[[^]]*\]", lambda items: " ".join(items[0].split()), text))
