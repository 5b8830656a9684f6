"""The report of `paper`. Its numbers are held to the paper's in test_solve.py and test_flow.py."""
import re
import shlex
import shutil
import tempfile
import unittest
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

from numpy.testing import assert_allclose

from browser import Browser, needs_browser
from harness import PUBLISHED, Run, column, read_table, where


class Report(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.text, self.tags, self.addresses, self.commands = "", [], [], []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data
        if self.tags[-1:] == ["pre"] and data.strip():
            self.commands.append(data)


class Paper(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.mkdtemp(prefix="ibspec-")
        cls.addClassCleanup(shutil.rmtree, folder)
        cls.out = Path(folder, "a<blink>&amp; \"b' `c`")
        cls.result = Run("paper", out=cls.out)
        cls.deviations = cls.result.table("deviations")
        cls.report = Report(cls.out / "paper.html")

    def test_the_page_holds_every_figure_and_needs_no_other_file(self):
        self.assertEqual(self.result.stderr, "")
        self.assertEqual([self.report.tags.count(tag) for tag in ["figure", "img"]], [16, 15])
        self.assertTrue(all(address.startswith("data:") for address in self.report.addresses))
        for address in self.report.addresses[1:]:
            picture = ElementTree.fromstring(unquote(address.split(",", 1)[1]))
            self.assertTrue(picture.findall(".//{*}path"))
        self.assertIn("coarser grids", self.report.text)
        self.assertRegex(self.result.stdout.splitlines()[0], r"coarser grids.*about \d+ min")

    def test_no_panel_is_drawn_over_another(self):
        for address in self.report.addresses[1:]:
            picture = ElementTree.fromstring(unquote(address.split(",", 1)[1]))
            places = [group.get("transform") for group in picture.findall(".//{*}g[{*}text]")
                      if re.match(r"\([a-z]\) ", "".join(group.itertext()).strip())]
            self.assertEqual(len(places), len(set(places)))
            self.assertTrue(places or address in self.report.addresses[5::10])  # figures 5 and 15

    @needs_browser
    def test_nothing_is_cut_off_on_a_phone(self):
        browser = Browser()
        self.addCleanup(browser.close)
        browser.open(self.out / "paper.html", 375, 667)
        self.assertEqual((browser.overflowing(), browser.console()), ([], []))

    def test_what_it_says_of_the_later_coefficients(self):
        self.assertIn("raises them toward the exact ones", self.report.text)
        for row in read_table(self.out / "spectrum/decay.csv"):
            exact, computed, filtered = (row[f"tail{end}"] for end in ["_exact", "", "_filtered"])
            self.assertEqual(filtered > computed, row["kernel"] != "cosine")
            self.assertLess(abs(filtered - exact), abs(computed - exact) / 2)
        rows = read_table(self.out / "smoothness/decay.csv")
        floors = column(rows, "tail_exact")
        assert_allclose([floors[0] / floors[1], floors[1] / floors[2]], 6, atol=0.5)
        self.assertTrue(all(0.24 < row["in_span"] < 0.36 for row in rows))

    def test_the_path_shows_as_text(self):
        self.assertIn(str(self.out), self.report.text)
        self.assertNotIn("blink", self.report.tags)

    def test_a_figure_comes_from_its_command(self):
        self.assertEqual(len(self.report.commands), 16)
        again = Run(shlex.join(shlex.split(self.report.commands[1])[1:]))
        drawn = self.result.table("curves", figure="figure_2", quantity="err_psi", origin="ibspec")
        assert_allclose(column(drawn, "y"), column(again.table("errors"), "err_psi"), rtol=1e-9)

    def test_published_points_and_deviations(self):
        published = where(read_table(PUBLISHED / "paper_rotating_moment.csv"), kernel="cosine")
        drawn = self.result.table("curves", figure="figure_11", kernel="cosine", origin="published")
        self.assertEqual(column(drawn, "y"), column(published, "cm"))
        ours = where(read_table(self.out / "moment/forces.csv"), kernel="cosine")
        largest = max(abs(ours[round(p["t"] / 0.002) - 1]["cm"] / p["cm"] - 1) for p in published)
        for row in where(self.deviations, figure="figure_11"):
            self.assertEqual(row["points"], 38)
            if row["kernel"] == "cosine":
                assert_allclose(row["deviation"], largest)
            self.assertLess(row["deviation"], 0.015 if row["kernel"] == "cosine" else 1e-3)

    def test_two_grids_and_a_reference_give_no_order(self):
        rows = where(self.deviations, figure="figure_14")
        self.assertEqual(column(rows, "order"), [None] * 12)
        self.assertEqual(len(re.findall(r"none \(-?\d\.\d\d\)", self.report.text)), 12)
        moment, = where(self.deviations, figure="figure_10", kernel="gauss:1", quantity="err_F")
        assert_allclose(moment["order"], 1, atol=0.1)

    def test_it_carries_on_but_not_at_another_level(self):
        def stamps():
            return {path: path.stat().st_mtime_ns for path in self.out.glob("*/checkpoint*.h5")}
        (self.out / "rotating_10/checkpoint-3.h5").unlink()
        before = stamps()
        again = Run("paper", out=self.out).table("deviations", figure="figure_10")
        self.assertEqual(len(stamps().items() - before.items()), 1)
        assert_allclose(column(again, "deviation"),
                        column(where(self.deviations, figure="figure_10"), "deviation"), rtol=1e-8)
        refused = Run("paper --level full", out=self.out)
        self.assertEqual((refused.status, "another --level" in refused.stderr), (2, True))
