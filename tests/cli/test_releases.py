"""Whatever a release offered is still there."""
import json
import shutil
import subprocess
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from numpy.testing import assert_allclose

import interface
from harness import BUILD, DATA, ROOT, Run, column, read_table

FIRST_RELEASE = "05efbcb9186b6ff36c2a1ef912d59e40e652f33b"
HAS_HISTORY = (ROOT / ".git").exists() and subprocess.run(
    ["git", "cat-file", "-e", FIRST_RELEASE], cwd=ROOT, capture_output=True).returncode == 0


def call(*words, **options):
    done = subprocess.run(words, capture_output=True, stdin=subprocess.DEVNULL, **options)
    assert done.returncode == 0, f"{words[:3]}: {done.stderr.decode()}"
    return done.stdout


class Interface(unittest.TestCase):
    def test_no_symbol_option_name_file_or_column_has_gone(self):
        releases = sorted(DATA.glob("interface_*.json"))
        self.assertTrue(releases)
        for path in releases:
            then = json.loads(path.read_text())
            now = interface.describe(then["outputs"])
            self.assertEqual(set(then["symbols"]) - set(now["symbols"]), set())
            for study, words in then["words"].items():
                self.assertEqual(set(words) - set(now["words"][study]), set(), study)
            for command, files in then["outputs"].items():
                self.assertEqual(set(files) - set(now["outputs"][command]), set(), command)
                for name, columns in files.items():
                    found = now["outputs"][command][name]
                    if name.endswith(".csv"):  # new columns go after the old ones
                        self.assertEqual(found[:len(columns)], columns, f"{command}: {name}")
                    self.assertEqual(set(columns) - set(found), set(), f"{command}: {name}")


@unittest.skipUnless(HAS_HISTORY, "the first release's program is only in a full git clone")
class FirstProgram(unittest.TestCase):
    """The studies of release 0.1.0 use the public headers alone, and nearly all that is in them."""

    @classmethod
    def setUpClass(cls):
        cls.tree = Path(tempfile.mkdtemp(prefix="ibspec-"))
        cls.addClassCleanup(shutil.rmtree, cls.tree)
        call("git", "archive", "-o", cls.tree / "old.tar", FIRST_RELEASE, cwd=ROOT)
        call("tar", "xf", "old.tar", cwd=cls.tree)
        packages = ["SLEPc", "PETSc", "gsl", "jansson"]
        cls.flags = call("pkg-config", "--cflags", *packages).decode().split()
        cls.libraries = call("pkg-config", "--libs", *packages).decode().split()
        cls.sources = sorted(cls.tree.glob("studies/**/*.c"))

    def compile_all(self, headers, *options):
        def compile_one(source):
            call("mpicc", "-std=c11", "-D_GNU_SOURCE", f"-I{headers}", "-Istudies", *self.flags,
                 *options, "-c", source, "-o", source.with_suffix(".o"), cwd=self.tree)
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(compile_one, self.sources))

    def test_it_compiles_against_todays_headers(self):
        self.compile_all(ROOT / "include", "-fsyntax-only", "-Wall", "-Wextra", "-Werror")

    def test_built_with_its_own_headers_it_runs_on_todays_library(self):
        self.compile_all(self.tree / "include")
        embedded = call("tools/embed", *sorted(self.tree.glob("plots/*")), cwd=self.tree)
        (self.tree / "embedded.c").write_bytes(embedded)
        call("mpicc", "embedded.c", *(source.with_suffix(".o") for source in self.sources),
             f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-libspec", "-Wl,--as-needed",
             *(word for word in self.libraries if word != "-lgslcblas"), "-o", "old", cwd=self.tree)
        for name, text in interface.INPUTS.items():
            (self.tree / name).write_text(text)
        for command, table, name in zip(
                interface.COMMANDS,
                "kernels errors spectrum errors stress errors points filtered problems".split(),
                "defect_m2 err_f sigma err_f ft_filtered err_u nx p_filtered tail_exact".split()):
            out = self.tree / "out"
            shutil.rmtree(out, ignore_errors=True)
            call("./old", *command.split(), "--out", out, "--format", "none", cwd=self.tree)
            assert_allclose(column(read_table(out / f"{table}.csv"), name),
                            column(Run(command, cwd=self.tree).table(table), name), rtol=1e-7,
                            atol=1e-11, err_msg=command)
