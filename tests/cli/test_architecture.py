"""The claims of docs/architecture.md, checked on the compiled objects and the headers."""
import graphlib
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import ALONE, BUILD, ROOT

# The rooms of src/ that each may call or include.
FOUNDATION = {"base", "linalg"}
ROOMS = {
    "base": set(),
    "linalg": {"base"},
    "kernel": {"base"},
    "geometry": {"base"},
    "classic": FOUNDATION,
    "spectrum": FOUNDATION,
    "regularize": FOUNDATION,
    "io": FOUNDATION | {"geometry"},
    "grid": FOUNDATION | {"geometry", "kernel"},
    "operators": FOUNDATION | {"geometry", "kernel", "grid"},
    "poisson": FOUNDATION | {"geometry", "kernel", "grid", "operators"},
    "flow": FOUNDATION | {"geometry", "kernel", "grid", "operators"},
}
# These reach the regularizer as a user's own problem does, through its public functions.
PUBLIC_USE = {"poisson": {"regularize"}, "flow": {"regularize"}}


def symbols(source, *options):
    listing = subprocess.check_output(["nm", *options, BUILD / source.with_suffix(".o")], text=True)
    return {line.split()[-1] for line in listing.splitlines()}


def room(path):
    return path.parts[1] if path.parts[0] == "src" else "studies"


class Layers(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.sources = [path.relative_to(ROOT) for top in ["src", "studies"]
                       for path in (ROOT / top).rglob("*.c")]
        cls.home = {name: source for source in cls.sources
                    for name in symbols(source, "--defined-only", "--extern-only")}
        cls.uses = {source: symbols(source, "--undefined-only") for source in cls.sources}

    def test_no_files_call_each_other_in_a_circle(self):
        calls = {str(source): {str(self.home[name]) for name in names if name in self.home}
                 for source, names in self.uses.items()}
        graphlib.TopologicalSorter(calls).prepare()

    def test_calls_run_one_way_between_the_rooms(self):
        wrong = set()
        for source, names in self.uses.items():
            for name in names & self.home.keys():
                caller, called = room(source), room(self.home[name])
                is_public = name.startswith("Ibs")
                if not (called == caller or called in ROOMS.get(caller, ()) or is_public and (
                        caller == "studies" or called in PUBLIC_USE.get(caller, ()))):
                    wrong.add(f"{source} calls {name}")
        self.assertEqual(wrong, set())

    def test_includes_run_the_same_way(self):
        wrong = {f"{path.relative_to(ROOT)} includes {other}/"
                 for name, allowed in ROOMS.items()
                 for path in (ROOT / "src" / name).rglob("*.[ch]")
                 for other in re.findall(r'#include "(\w+)/', path.read_text())
                 if other not in {name, *allowed}}
        self.assertEqual(wrong, set())
        self.assertEqual({path.name for path in (ROOT / "src").iterdir()}, set(ROOMS))

    def test_only_linalg_calls_blas_and_lapack(self):
        routine = re.compile(r"(cblas|LAPACKE)_\w+|p?d[a-z0-9]{3,5}_")  # or ScaLAPACK's
        callers = {str(source) for source, names in self.uses.items() if room(source) != "linalg"
                   and any(map(routine.fullmatch, names))}
        self.assertEqual(callers, set())


class Page(unittest.TestCase):
    text = (ROOT / "docs/architecture.md").read_text()
    spans = re.findall(r"`([^`\n]+)`", re.sub(r"(?s)```.*?```", "", text))

    def test_each_folder_has_a_row_with_files_of_its_own(self):
        rows = dict(re.findall(r"(?m)^\| `(\w+)` \|.*\| (`.*`) \|$", self.text))
        self.assertEqual(set(rows), set(ROOMS))
        for name, files in rows.items():
            for file in re.findall(r"`(.*?)`", files):
                self.assertTrue((ROOT / "src" / name / file).exists(), f"{name}/{file}")

    def test_each_file_and_name_exists(self):
        paths = [path for top in ["include", "src", "studies", "plots", "tests"]
                 for path in [ROOT / top, *(ROOT / top).rglob("*")]]
        code = "".join(path.read_text() for path in paths if path.suffix in (".c", ".h"))
        files = [span for span in self.spans if re.fullmatch(r"[\w/]+(/|\.(c|h|py|gp))", span)]
        names = [span.strip("()") for span in self.spans if re.match(r"(?i)ibs_?[a-z]", span)]
        self.assertGreater(min(len(files), len(names)), 15)
        self.assertEqual([file for file in files if not any(
            str(path).endswith("/" + file.rstrip("/")) for path in paths)], [])
        self.assertEqual([name for name in names if not re.search(rf"\b{name}\b", code)], [])


def prototypes():
    """The comment, name and parameters of each public function that returns an error code."""
    for header in sorted((ROOT / "include/ibspec").glob("*.h")):
        pattern = r"(/\*(?:(?!\*/).)*\*/\n)?IBS_EXTERN PetscErrorCode (\w+)\((.*?)\);"
        for comment, name, parameters in re.findall(pattern, header.read_text(), re.S):
            yield comment, name, [" ".join(text.split()) for text in parameters.split(",")]


def name_of(parameter):
    return re.search(r"(\w+)(\[\w*\])*$", parameter)[1]


class PublicFunctions(unittest.TestCase):
    def test_each_argument_is_named_in_its_functions_comment(self):
        missing = {f"{name}: {name_of(parameter)}" for comment, name, parameters in prototypes()
                   for parameter in parameters
                   if not re.search(rf"\b{name_of(parameter)}\b", comment)}
        self.assertEqual(missing, set())

    def test_a_null_handle_is_an_error(self):
        headers = "".join(path.read_text() for path in (ROOT / "include/ibspec").glob("*.h"))
        handles = {"Mat", "Vec", *re.findall(r"typedef struct \w+ \*(\w+);", headers)}

        def argument(parameter):
            if parameter.startswith("MPI_Comm "):
                return "PETSC_COMM_WORLD"
            if re.search(r"[*[]", parameter):
                return "(void *)zeros"
            return "1" if "PetscInt" in parameter else "0"

        calls = [f'puts("{name}"); fflush(stdout); '
                 f'if ({name}({", ".join(map(argument, parameters))}) '
                 '!= PETSC_ERR_ARG_NULL) return 1;'
                 for _, name, parameters in prototypes()
                 if any(set(parameter.split()[:-1]) & handles and "*" not in parameter
                        for parameter in parameters)]
        self.assertGreater(len(calls), 50)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "null.c").write_text(
                "#include <ibspec.h>\nstatic double zeros[64];\nint main(void) {\n"
                "PetscInitializeNoArguments();\n"
                "PetscPushErrorHandler(PetscReturnErrorHandler, 0);\n"
                + "\n".join(calls) + "\nreturn PetscFinalize();\n}\n")
            flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "PETSc"],
                                            text=True)
            subprocess.run(["mpicc", "null.c", f"-I{ROOT}/include", f"-L{BUILD}", "-libspec",
                            f"-Wl,-rpath,{BUILD}", *flags.split()], cwd=folder, check=True)
            done = subprocess.run(["./a.out"], cwd=folder, capture_output=True, text=True,
                                  env={**os.environ, **ALONE})
        self.assertEqual(done.returncode, 0, done.stdout.split()[-1:])
