"""The commands, links and pictures of the manual. tests/long/test_pages.py runs the slow pages."""
import re
import subprocess
import sys
import tempfile
import unittest
from functools import cache
from pathlib import Path
from urllib.parse import unquote

import manual
from harness import BUILD, PROGRAM, ROOT
from markdown_pages import Page, pages, pages_that_draw, pictures

QuickPages = manual.tests_of(manual.QUICK)


@cache
def help_of(*study):
    return subprocess.check_output([PROGRAM, *study, "--help"], text=True)


@cache
def studies():
    return re.findall(r"^  (\w+)", help_of().split("Studies:\n")[1].split("\n\n")[0], re.M)


@cache
def options_of(*names):
    listed = "".join(help_of(name) for name in names)
    return {"--help", "--version", "--man", "--completion",
            *re.findall(r"^  (--[\w-]+)", listed, re.M)}


def all_code():
    return [(name, code) for name, page in pages().items()
            for code in page.commands + page.mentions]


class Commands(unittest.TestCase):
    def test_they_are_found_wherever_they_stand(self):
        with tempfile.NamedTemporaryFile("w", suffix=".md") as file:
            file.write("# A `b`, c\n```sh\ncat > a <<E\n# x\nE\nibspec 1 \\\n  -x  # it's so\n```\n"
                       "1. `ibspec solve --2` `ibspec plot` `ibspec plot DIR`\n\n"
                       "   ~~~text\n   $ build/ibspec 3\n   Wrote 9 files\n   ~~~\n\n"
                       "# A b c\n\n    A=1 make 4\n    ibspec STUDY\n\n"
                       "| a |\n| - |\n| `mpiexec -n 2 ibspec 5` `make bench JOBS=6` |\n")
            file.flush()
            page = Page(Path(file.name))
        self.assertEqual(page.commands, [
            "cat > a <<E\n# x\nE", "ibspec 1 -x", "ibspec solve --2", "build/ibspec 3",
            "A=1 make 4", "mpiexec -n 2 ibspec 5", "make bench JOBS=6"])
        self.assertEqual(page.mentions, ["b", "ibspec plot", "ibspec plot DIR", "ibspec STUDY"])
        self.assertEqual(page.anchors, {"a-b-c", "a-b-c-1"})

    def test_every_study_and_option_that_is_named_exists(self):
        for name, code in all_code():
            calls = re.findall(r"(?:^|[ /(])ibspec ([a-z]\w*)((?:[^|;&\n])*)", code)
            calls += re.findall(rf"^({'|'.join(studies())})( -.*)", code)
            for study, rest in calls + [(None, code)] * code.startswith("--"):
                with self.subTest(page=name, code=code):
                    self.assertIn(study, [*studies(), "help", None])
                    known = options_of(study) if study in studies() else options_of(*studies())
                    self.assertEqual(set(re.findall(r"(?<!\S)--[\w-]+", rest)) - known, set())

    def test_every_target_job_and_script_that_is_named_exists(self):
        targets = re.findall(r"^(\w+):", (ROOT / "Makefile").read_text(), re.M)
        scripts = {"validate": "tests/validate/flows.py", "bench": "tests/bench/bench.py"}
        for name, code in all_code():
            with self.subTest(page=name, code=code):
                for words in re.findall(r"\bmake((?: [a-z]\w*)+)", code):
                    self.assertEqual(set(words.split()) - set(targets), set())
                jobs = [(scripts[target], words) for target, words
                        in re.findall(r"make (validate|bench) JOBS=\"?([a-z][\w ]*)", code)]
                jobs += re.findall(r"(tests/\w+/\w+\.py)((?: [a-z]\w*)*)", code)
                for script, words in jobs:
                    for job in words.split():
                        self.assertRegex((ROOT / script).read_text(), rf"\b{job}\b", job)
                    self.assertTrue((ROOT / script).exists())

    def test_those_that_are_not_run_are_accepted(self):
        """An option that nothing reads is the last thing that a study refuses."""
        for name, page in pages().items():
            for command in filter(manual.is_run_elsewhere, page.commands):
                for call in re.findall(r"\bibspec [a-z].*", command):
                    with self.subTest(page=name, command=command), manual.Reader(page) as reader:
                        self.assertIn("nothing reads '-unread'",
                                      reader.type(f"{call} -unread").stderr)

    def test_no_excuse_is_idle(self):
        commands = [command for page in pages().values() for command in page.commands]
        self.assertEqual([pattern for pattern in manual.ELSEWHERE
                          if not any(re.search(pattern, command) for command in commands)], [])

    def test_make_figures(self):
        with tempfile.TemporaryDirectory() as folder:
            printed = subprocess.run([ROOT / "tools/figures", PROGRAM, folder], check=True,
                                     capture_output=True, text=True).stdout
            named = re.findall(r"\s([a-z]+/[a-z_]+)", printed.split("The paper's figures")[1])
            self.assertEqual([Path(folder, name + ".svg").exists() for name in named], [True] * 10)


class Listings(unittest.TestCase):
    def blocks(self, name):
        return re.findall(r"(?ms)^```c\n(.*?)^```", pages()[name].text)

    def compile(self, source):
        flags = subprocess.check_output(["pkg-config", "--cflags", "PETSc", "gsl"], text=True)
        done = subprocess.run(["mpicc", "-fsyntax-only", "-Wall", "-Werror", f"-I{ROOT}/include",
                               f"-I{ROOT}/src", *flags.split(), "-xc", "/dev/stdin"],
                              input=source, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_the_new_method_and_rule_compile(self):
        method, rule = self.blocks("docs/architecture.md")
        self.compile(method)
        self.compile(rule)

    def test_the_motion_compiles(self):
        function, calls = self.blocks("docs/motion.md")
        self.compile(f"#include <ibspec.h>\n{function} PetscErrorCode move(IbsBody body) {{"
                     f"static double height; IbsMotion motion; {calls} return 0; }}")


class Links(unittest.TestCase):
    def test_each_leads_to_a_file_and_its_heading(self):
        by_path = {page.path: page for page in pages().values()}
        for name, page in pages().items():
            for link in page.links + page.pictures:
                if not re.match(r"\w+:", link):
                    file, _, anchor = unquote(link).partition("#")
                    target = (page.path.parent / file).resolve() if file else page.path
                    with self.subTest(page=name, link=link):
                        self.assertTrue(target.exists())
                        self.assertTrue(not anchor or anchor in by_path[target].anchors)

    def test_the_readme_leads_to_every_page(self):
        linked = {link.partition("#")[0] for link in pages()["README.md"].links}
        self.assertEqual(set(pages()) - linked, {"README.md"})


class Pictures(unittest.TestCase):
    def test_each_is_shown(self):
        self.assertEqual([picture.name for picture in pictures()
                          if not any(page.shows(picture) for page in pages().values())], [])

    def test_each_has_one_command(self):
        for picture in pictures():
            commands = {re.sub(r"^build/| --format \S+", "", page.command_for(picture))
                        for page in pages_that_draw(picture)}
            with self.subTest(picture=picture.name):
                self.assertEqual(len(commands), 1, commands)
                self.assertFalse(manual.is_run_elsewhere(commands.pop()))

    def test_make_gallery_redraws_those_of_a_page(self):
        page = pages()["docs/figures.md"]
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([sys.executable, "-B", ROOT / "tools/gallery", BUILD, "--into", folder,
                            "docs/figures.md"], check=True, capture_output=True)
            self.assertTrue(page.pictures)
            for picture in page.pictures:  # a PNG file starts with its width and height
                self.assertEqual(Path(folder, Path(picture).name).read_bytes()[:24],
                                 (page.path.parent / picture).read_bytes()[:24])
