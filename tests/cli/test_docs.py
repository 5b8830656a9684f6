"""The commands and links of the manual."""
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import BUILD, PROGRAM, ROOT

# .ci/run calls the first, test_figures() below the second's recipe, and test_paper.py the third.
RUN_ELSEWHERE = ["make deps test", "make deps figures", "build/ibspec paper"]
ENVIRONMENT = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}


def commands(page):
    blocks = re.findall(r"^```sh\n(.*?)^```", (ROOT / page).read_text(), re.S | re.M)
    return [line.split("  #")[0].strip() for block in blocks for line in block.splitlines()]


class Docs(unittest.TestCase):
    def run_page(self, page):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "build").symlink_to(BUILD)
            self.assertTrue(commands(page))
            for line in commands(page):
                if line in RUN_ELSEWHERE:
                    continue
                done = subprocess.run(["sh", "-ec", line], cwd=folder, capture_output=True,
                                      text=True, env=ENVIRONMENT)
                self.assertEqual(done.returncode, 0, f"{line}\n{done.stderr}")
                self.assertNotIn("gnuplot", done.stderr)
            return {path.name for path in Path(folder).rglob("*")}

    def test_readme(self):
        self.run_page("README.md")

    def test_design_makes_the_files_that_it_names(self):
        named = re.findall(r"`(\w+\.(?:c|f90|py|csv|svg))`", (ROOT / "docs/design.md").read_text())
        self.assertEqual(set(named) - self.run_page("docs/design.md"), set())

    def test_the_page_on_stresses(self):
        self.assertLessEqual({"surface.svg", "streamlines.svg", "separation.csv"},
                             self.run_page("docs/stresses.md"))

    def test_the_page_on_surfaces(self):
        self.assertLessEqual({"source.csv", "vectors_v.csv", "solutions.csv", "L.npz"},
                             self.run_page("docs/surfaces.md"))

    def test_meshes(self):
        self.assertLessEqual({"mending.csv", "body.svg", "points.vtp"},
                             self.run_page("docs/meshes.md"))

    def test_images(self):
        self.assertLessEqual({"images.svg", "data.csv"}, self.run_page("docs/images.md"))

    def test_export(self):
        self.assertLessEqual({"L.npz", "L.mtx", "errors.csv"}, self.run_page("docs/export.md"))

    def test_tutorial_makes_the_files_that_it_names(self):
        named = re.findall(r"`(\w+\.(?:svg|pvd))`", (ROOT / "docs/tutorial.md").read_text())
        self.assertEqual(set(named) - self.run_page("docs/tutorial.md"), set())

    def test_the_page_on_figures(self):
        self.assertLessEqual({"errors.tex", "errors-drawing.pdf"}, self.run_page("docs/figures.md"))

    def test_the_gallery_has_a_command_for_each_picture(self):
        """`make gallery` runs them, which takes too long here."""
        for section in (ROOT / "docs/gallery.md").read_text().split("\n### ")[1:]:
            pictures = set(re.findall(r"\(images/(\w+)-", section))
            self.assertEqual(pictures, set(re.findall(r"--format png --out (\w+)", section)))
            self.assertTrue(pictures, section)

    def test_figures(self):
        with tempfile.TemporaryDirectory() as folder:
            printed = subprocess.run([ROOT / "tools/figures", PROGRAM, folder], check=True,
                                     capture_output=True, text=True).stdout
            named = re.findall(r"\s([a-z]+/[a-z_]+)", printed.split("The paper's figures")[1])
            self.assertEqual([Path(folder, name + ".svg").exists() for name in named], [True] * 10)

    def test_links(self):
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
            for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
