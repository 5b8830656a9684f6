"""The look of figures: size, font, grey, and the formats for papers."""
import os
import re
import shutil
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import DATA, Run

STORED = DATA / "plot" / "described"
AWKWARD = "a_b^{c}\\d#e%f&g~h$i$<j>|k@l"


def draw(options, figure="errors_operator", figures="svg", **more):
    run = Run(f"plot {STORED} --figure {figure} {options}", figures=figures, **more)
    assert (run.status, run.stderr) == (0, ""), run.stderr
    return run


def labels(path):
    """Each text of an SVG file, with its place in pixels."""
    found = []
    for group in ElementTree.parse(path).findall(".//{*}g[{*}text]"):
        x, y = re.match(r"translate\((.*?),(.*?)\)", group.get("transform")).groups()
        found.append(("".join(group.itertext()).strip(), float(x), float(y)))
    return [label for label in found if label[0]]


def place(path, start):
    return next((x, y) for text, x, y in labels(path) if text.startswith(start))


def pixels(path):
    return tuple(int(ElementTree.parse(path).getroot().get(side)) for side in ["width", "height"])


def font_sizes(path):
    return {float(group.get("font-size"))
            for group in ElementTree.parse(path).findall(".//{*}g[{*}text]")}


class Size(unittest.TestCase):
    def test_every_format_has_the_size_asked_for(self):
        run = draw("--size 127x101.6mm", figures="svg,png,eps,tex")  # 5 by 4 inches
        stem = run.out / "errors_operator"
        self.assertEqual(pixels(stem.with_suffix(".svg")), (5 * 96, 4 * 96))
        self.assertEqual(struct.unpack(">II", stem.with_suffix(".png").read_bytes()[16:24]),
                         (5 * 300, 4 * 300))
        self.assertIn(b"%%BoundingBox: 0 0 360 288", stem.with_suffix(".eps").read_bytes())
        text = stem.with_suffix(".tex").read_text()
        unit = float(re.search(r"unitlength}{(.*?)bp", text)[1])
        sides = re.search(r"begin{picture}\((.*?),(.*?)\)", text).groups()
        for side, points in zip(sides, [360, 288]):  # gnuplot leaves one point out
            self.assertAlmostEqual(unit * float(side), points, delta=1.01)

    def test_the_units_agree(self):
        for size in ["4x3in", "10.16x7.62cm", "289.08x216.81pt"]:
            run = draw(f"--size {size}")
            self.assertEqual(pixels(run.out / "errors_operator.svg"), (384, 288), size)

    def test_panels_are_laid_out_afresh_and_the_text_keeps_its_size(self):
        for size, millimetres, stacked in [("column", 85, True), ("page", 175, False),
                                           ("100x200mm", 100, True), ("100x45mm", 100, False)]:
            run = draw(f"--size {size}")
            path = run.out / "errors_operator.svg"
            (xa, ya), (xb, yb) = place(path, "(a)"), place(path, "(b)")
            self.assertEqual((xa == xb and ya < yb, ya == yb and xa < xb), (stacked, not stacked))
            width, height = pixels(path)
            self.assertEqual(width, round(millimetres / 25.4 * 96))
            self.assertEqual(font_sizes(path), {9 * 96 / 72})
            for text, x, y in labels(path):
                self.assertTrue(5 < x < width - 5 and 8 < y < height - 1, (size, text))

    def test_a_long_key_and_title_take_more_lines(self):
        for size, several in [("page", False), ("50mm", True)]:
            run = Run("kernels --kernel hat,roma,cosine,gauss,peskin --size", size, "--title",
                      "Five kernels and their Fourier transforms, side by side", figures="svg")
            found = labels(run.out / "kernels.svg")
            key = {y for text, x, y in found if text in ["hat", "roma", "gauss", "peskin"]}
            title = {y for text, x, y in found if re.search("Five|side", text)}
            self.assertEqual((len(key) > 1, len(title) > 1), (several, several))
            self.assertLess(max(title), min(key))
            self.assertLess(max(key), place(run.out / "kernels.svg", "(a)")[1])

    def test_panels_that_cannot_fit_are_reported(self):
        run = Run("kernels --kernel hat --size 1x1in", figures="svg,tex")
        self.assertEqual(run.stderr.count("is not drawn: its panels do not fit"), 2, run.stderr)
        self.assertEqual({path.suffix for path in run.out.iterdir()}, {".csv", ".gp", ".json"})

    def test_bad_options_get_one_line(self):
        for option in ["--size 85x60", "--size 0x60mm", "--size 85xmm", "--size 3x2mm",
                       "--size 99x2in", "--size wide", "--font Times,big", "--font Times,2",
                       "--font a,9,9", "--font \"a'b\"", "--format tiff"]:
            run = Run(f"kernels {option}") if "format" not in option else Run("kernels",
                                                                              figures="tiff")
            self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), option)
            self.assertIn(option.split()[0], run.stderr)


class Look(unittest.TestCase):
    def test_the_font(self):
        for font, name, points in [("'DejaVu Sans,12'", "DejaVu Sans", 12), ("6", "STIXGeneral", 6),
                                   ("sans", "sans", 9)]:
            run = draw(f"--font {font}")
            path = run.out / "errors_operator.svg"
            self.assertEqual(set(re.findall('font-family="(.*?)"', path.read_text())), {name})
            self.assertEqual(font_sizes(path), {points * 96 / 72})

    @unittest.skipUnless(shutil.which("fc-list"), "fontconfig is not installed")
    def test_a_missing_font(self):
        run = Run(f"plot {STORED} --figure errors --font Nonesuch", figures="pdf")
        self.assertIn("'Nonesuch' is not installed", run.stderr)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "fonts.conf").write_text("<fontconfig></fontconfig>")
            run = Run(f"plot {STORED} --figure errors", figures="pdf",
                      env={**os.environ, "FONTCONFIG_FILE": f"{folder}/fonts.conf"})
        self.assertIn("font_name = 'serif'", (run.out / "errors.gp").read_text())

    def test_mono_has_no_colour_and_a_dash_and_a_marker_for_each_curve(self):
        def pens(option):
            run = Run(f"kernels {option}", figures="svg")
            text = (run.out / "kernels.svg").read_text()
            colours = {tuple(map(int, rgb))
                       for rgb in re.findall(r"rgb\( *(\d+), *(\d+), *(\d+)\)", text)}
            return (sum(len(set(rgb)) > 1 for rgb in colours),
                    len(set(re.findall("stroke-dasharray='(.*?)'", text))),
                    len(set(re.findall(r"#gpPt(\d+)' transform", text))))
        self.assertEqual(pens(""), (3, 0, 0))  # of the four, one is black and one is solid
        self.assertEqual(pens("--mono"), (0, 3, 4))

    def test_titles_name_the_bodies(self):
        run = Run("solve --kernel hat --dx 1/10 --body circle:0.3 --shift -1,0 --body naca:0030 "
                  "--angle 10", figures="svg")
        place(run.out / "source.svg", "Computed source, circle:0.3 and naca:0030 at 10°")
        run = draw("--title none")
        self.assertNotIn("ellipse", (run.out / "errors_operator.svg").read_text())

    def test_a_small_body_gets_a_closer_view(self):
        run = Run("flow --kernel roma --body naca:0012 --angle 10 --dx 1/16 --cfl 0.3 --until 6",
                  figures="svg")
        near, wake = run.table("vorticity_near"), run.table("vorticity")
        self.assertLess(near[-1]["x"] - near[0]["x"], 2.3)
        self.assertGreater(wake[-1]["x"] - wake[0]["x"], 8)
        place(run.out / "vorticity.svg", "(b) near the body")


class Text(unittest.TestCase):
    def test_a_name_is_shown_as_it_is(self):
        run = Run("kernels --define-kernel", AWKWARD + ":1:1-r", figures="svg")
        self.assertIn(AWKWARD, [text for text, x, y in labels(run.out / "kernels.svg")])

    def test_tex_has_mathematics_and_leaves_the_pdf_its_labels(self):
        run = draw("", figures="tex,pdf")
        text = (run.out / "errors_operator.tex").read_text()
        for label in ["$E L^{-1} H f$", "$10^{-1}$", "$1/20$", "errors_operator-drawing.pdf}"]:
            self.assertIn(label, text)
        self.assertTrue(text.isascii())
        self.assertEqual(list(run.out.glob(".*")), [])
        self.assertLess((run.out / "errors_operator-drawing.pdf").stat().st_size,
                        (run.out / "errors_operator.pdf").stat().st_size)

    @unittest.skipUnless(shutil.which("pdflatex") and shutil.which("pdftotext"), "no LaTeX")
    def test_latex_sets_a_column_from_another_folder(self):
        run = Run("kernels --size column --define-kernel", AWKWARD + ":1:1-r", figures="tex")
        folder = run.out.parent
        (folder / "page.tex").write_text(
            r"\documentclass{article}\usepackage{graphicx}\textwidth=85mm"
            r"\begin{document}\noindent\input{out/kernels}\end{document}")
        done = subprocess.run(["pdflatex", "-halt-on-error", "page"], cwd=folder, text=True,
                              capture_output=True, stdin=subprocess.DEVNULL)
        self.assertEqual((done.returncode, "Overfull" in done.stdout), (0, False), done.stdout)
        words = subprocess.check_output(["pdftotext", "page.pdf", "-"], cwd=folder, text=True)
        for piece in ["{c}\\d#e%f&g", "h$i$<j>|k@l", "2π"]:
            self.assertIn(piece, words)


class Summaries(unittest.TestCase):
    def test_each_table_is_followed_by_a_line_on_its_columns(self):
        for line in ["kernels", "body naca:0012", "solve --kernel hat --dx 1/10,1/20",
                     "regularize --kernel hat --dx 1/10,1/20 --no-diagnostics",
                     "flow --case rotating --kernel hat --dx 5/16,5/24 --until 0.2"]:
            tables = [block for block in Run(line).stdout.split("\n\n")
                      if re.search("^(kernel|body)  ", block, re.M)]
            self.assertTrue(tables, line)
            for table in tables:
                self.assertRegex(table.splitlines()[-1], r"^\(.*\)$", line)


class Bodies(unittest.TestCase):
    def test_no_line_joins_two_bodies(self):
        """So each curve of a figure has the points of one body: here 25 or 12."""
        bodies = "--kernel hat --dx 1/20 --body circle:0.2 --body circle:0.1 --shift 0.6,0"
        for line, figures in [("spectrum --operator ELinvH --vectors 2", ["vectors_hat"]),
                              ("solve", ["source"]),
                              ("regularize --method none --no-diagnostics", ["solutions"]),
                              ("flow --steps 1 --regularize filter,none", ["methods"])]:
            run = Run(f"{line} {bodies}", figures="svg")
            for figure in figures:
                paths = ElementTree.parse(run.out / f"{figure}.svg").findall(".//{*}path")
                counts = {piece.count("L") + 1 for path in paths
                          for piece in path.get("d").split("M")}
                self.assertEqual({count for count in counts if count > 8}, {25, 12}, figure)
