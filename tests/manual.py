"""Runs the commands of the manual as a reader would: manual.py PAGE...

A page's commands run in their order, in one new folder, and each in a shell of its own."""
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from itertools import filterfalse
from pathlib import Path

import your_files
from harness import BUILD, ROOT, launcher
from markdown_pages import pages, pages_that_draw, pictures

# `make test` runs these pages, and `make longtest` all the others.
QUICK = ["README.md", "docs/api.md", "docs/export.md", "docs/figures.md", "docs/formats.md",
         "docs/inputs.md", "docs/install.md", "docs/stresses.md", "docs/studies.md"]

# The commands that are not run here, and why. test_docs.py checks their options and targets.
ELSEWHERE = {
    r"make (validate|bench)\b|tests/(validate|bench)/": "these measure, for up to an hour",
    r"\bmake( deps)? figures$": "test_docs.py runs its recipe",
    r"\bmake( deps)? gallery\b|^tools/gallery": "it rewrites docs/images; test_docs.py tries it",
    r"\bmake( deps)? fuzz$|\bmake debian13$": "they take an hour, and clang or root",
    r"\bmake( (deps|test|longtest|sanitize|format|lint))*$|tests/run.py": ".ci/run runs them",
    r"\bmake (install|uninstall|dist|deb)\b|^sudo apt install \./|^mpicc .*pkg-config":
        "test_install.py and test_shipped.py install, package and link in scratch folders",
    r"ibspec paper$": "test_paper.py runs it",
    r"ibspec paper --level full": "it takes over an hour",
    r"^python3 (?s:.*)sp\.load_npz": "test_export.py runs it, and checks its result",
}

# The pictures that `make gallery` leaves alone, and the command that draws them.
SLOW_PICTURES = {"figure_10.png": "ibspec paper --level full",
                 "figure_12.png": "ibspec paper --level full"}

# The files that a page's commands must make, beside those of its pictures.
PROMISED = {"docs/design.md": r"\w+\.(c|f90|py|csv|svg)", "docs/tutorial.md": r"\w+\.(svg|pvd)",
            "docs/stresses.md": r"(surface|streamlines)\.svg|separation\.csv",
            "docs/meshes.md": r"mending\.csv|body\.svg|points\.vtp",
            "docs/images.md": r"images\.svg|data\.csv",
            "docs/formats.md": r"(fields|bodies)\.pvd|checkpoint\.h5|\w+\.json",
            "docs/inputs.md": r"(?!stress)\w+\.csv", "docs/export.md": r"\w+\.csv",
            "docs/studies.md": r"(?!deviations)\w+\.(csv|gif)"}


def is_run_elsewhere(command):
    return any(re.search(pattern, command) for pattern in ELSEWHERE)


class Reader(tempfile.TemporaryDirectory):
    """Someone with a new folder, the few files of their own that a page names, and a shell."""

    def __init__(self, page):
        super().__init__(prefix="ibspec-")
        self.folder, programs = Path(self.name, "work"), Path(self.name, "bin")
        self.folder.mkdir()
        programs.mkdir()
        (self.folder / "build").symlink_to(BUILD)
        for name in ["Makefile", "docs", "include"]:
            (self.folder / name).symlink_to(ROOT / name)
        your_files.supply(self.folder, "\n".join(page.commands))
        mpiexec = [shutil.which(word) if word == "mpiexec" else word
                   for word in launcher(2) if word not in ["-n", "2"]]
        for name, words in [("mpiexec", mpiexec), ("python3", [sys.executable])]:
            (programs / name).write_text(f'#!/bin/sh\nexec {shlex.join(words)} "$@"\n')
            (programs / name).chmod(0o755)
        self.environment = {**os.environ, "PATH": f"{programs}:{BUILD}:{os.environ['PATH']}"}

    def __enter__(self):
        return self

    def type(self, command):
        return subprocess.run(["bash", "-e", "-o", "pipefail", "-c", command], cwd=self.folder,
                              env=self.environment, stdin=subprocess.DEVNULL, capture_output=True,
                              text=True, errors="replace", timeout=1800)

    def run(self, command):
        """Returns the warnings. A figure that gnuplot fails to draw is an error here."""
        done = self.type(command)
        assert done.returncode == 0 and "gnuplot" not in done.stderr, f"{command}\n{done.stderr}"
        return re.findall(r"^ibspec: warning: .*", done.stderr, re.M)

    def script_of(self, picture):
        run, _, name = picture.stem.partition("-")
        return self.folder / run / f"{name}.gp"


class Pages(unittest.TestCase):
    def follow(self, name):
        page, made = pages()[name], set()
        with Reader(page) as reader:
            for command in filterfalse(is_run_elsewhere, page.commands):
                warnings = reader.run(command)
                made |= {path.name for path in reader.folder.rglob("*")}
                if "--define-kernel" in command:  # readers will copy it, so it must be a sound one
                    self.assertEqual(warnings, [], command)
            promised = {code for code in page.mentions
                        if name in PROMISED and re.fullmatch(PROMISED[name], code)}
            self.assertEqual(promised - made, set())
            for picture in pictures():
                if page in pages_that_draw(picture):
                    self.assertTrue(reader.script_of(picture).exists(), picture.name)
            if name == "docs/studies.md":
                self.compare_columns(page, reader.folder)

    def compare_columns(self, page, folder):
        """The page explains every column that its commands write, and lists no other."""
        written = {column for path in folder.rglob("*.csv")
                   if path.name not in ["surface.csv", "separation.csv"]  # which stresses.md has
                   for column in re.findall(r"\b[A-Za-z]\w*", path.read_text().split("\n")[0])}
        listed = {column for rows in re.findall(r"^\| Column .*\n((?:\|.*\n)+)", page.text, re.M)
                  for row in rows.splitlines()
                  for column in re.findall(r"`(\w+)`", row.split("|")[1])}
        self.assertEqual(written - set(page.mentions), set())
        self.assertEqual(listed - written, set())


def tests_of(names):
    """A class with one test for each of these pages that has a command."""
    return type("Pages", (Pages,), {
        "test_" + re.sub(r"\W", "_", name): lambda self, name=name: self.follow(name)
        for name in names if pages()[name].commands})


def main():
    for name in sys.argv[1:]:
        with Reader(pages()[name]) as reader:
            for command in pages()[name].commands:
                if is_run_elsewhere(command):
                    print(f" not run  {command}")
                    continue
                before = sum(os.times()[2:4])
                warnings = reader.run(command)
                print(f"{sum(os.times()[2:4]) - before:6.1f} s  {command}", *warnings,
                      sep="\n" + 12 * " ", flush=True)


if __name__ == "__main__":
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    main()
