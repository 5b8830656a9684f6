"""The lesson in a browser: by keyboard, mouse and finger, on a phone, and on paper."""
import re

from browser import needs_browser
from harness import ROOT
from lesson_page import ODD_NAME, LessonCase, lesson, odd_lesson

STEPS = 13
SMALL = "--kernel", "hat,roma,cosine", "--dx", "1/10,1/15,1/20"


@needs_browser
class Page(LessonCase):
    def shift(self):
        return self.browser.text("#circle .value")

    def test_the_page_is_small_and_whole_and_has_the_colours_of_the_figures(self):
        self.share(lesson())
        self.assertLess(self.path.stat().st_size, 4e6)
        self.assertNotIn("", self.browser.each("[data-fact]"))
        self.assertNotIn(False, self.browser.each("[data-when], [data-unless]",
                                                  "(e.dataset.when || e.dataset.unless) in facts"))
        self.assertEqual(self.browser.each("nav a"),
                         self.browser.each("h3", "e.lastChild.textContent.trim()"))
        palette = re.findall("#[0-9A-F]{6}", (ROOT / "plots/figures/style.gp").read_text())
        drawn = self.browser.each("#floor figure:first-child li",
                                  "[e.textContent, e.querySelector('path').getAttribute('stroke')]")
        colours = dict(drawn)
        self.assertIn(colours.pop("designed:4"), palette[6:])
        self.assertEqual(colours, dict(zip("hat roma cosine gauss roma-s1 roma-s2".split(),
                                           palette)))

    def test_no_solution_is_a_block_of_ink(self):
        """A line that zigzags by more than 20 times the width of its chart has filled it."""
        self.open(lesson())
        for lab in ["floor", "filter", "mended", "kinds"]:
            for kernel in ["hat", "cosine"]:
                self.slide(lab, kernel=kernel, grid="1/80")
                self.assertLess(max(self.browser.each(
                    f"#{lab} svg svg path",
                    "e.getTotalLength() / e.ownerSVGElement.width.baseVal.value")), 20)

    def test_the_keyboard_reaches_and_works_everything(self):
        self.open(lesson(*SMALL))
        controls = ("a, summary, form button, #print, input:not([type=radio]), "
                    "fieldset label:first-child input")
        stops = self.browser.each(controls, "e.type || e.tagName")
        self.assertEqual(stops.count("SUMMARY"), STEPS)
        for stop, kind in enumerate(stops):
            self.browser.press("TAB")
            self.assertEqual(self.browser.each(controls, "e.matches(':focus')").index(True), stop)
            if kind in ["range", "text", "radio"]:
                self.assertTrue(self.browser.each(":focus", "e.labels[0].textContent")[0])
            if kind == "range":
                seen = []
                for key in ["END", "ARROW_LEFT", "HOME"]:
                    self.browser.press(key)
                    seen += self.browser.each(".lab:focus-within", "e.innerHTML")
                    self.assertNotRegex(seen[-1], "NaN|Infinity|undefined")
                self.assertEqual(len({html.split('class="charts"')[1] for html in seen}), 3)
            if kind == "text":
                self.browser.type("1e9\n")
                self.assertRegex(self.browser.text(":focus-within > .feedback"), r"^Too large\. \w")
            if kind == "radio":
                self.browser.press("SPACE", "ENTER")
                self.assertRegex(self.browser.text(":focus-within > .feedback"), r"^No\. \w")
            if kind == "SUMMARY":
                solution = "details:focus-within p", "e.checkVisibility()"
                self.assertEqual(self.browser.each(*solution), [False])
                self.browser.press("ENTER")
                self.assertEqual(self.browser.each(*solution), [True])

    def test_only_a_right_answer_opens_the_solution(self):
        self.open(lesson(*SMALL))
        for reply in ["", " ", "six", "1,5", "Infinity"]:
            self.assertRegex(self.answer(1, reply), "^Type a number")
        self.assertRegex(self.answer(2, "−2e-8"), "^Too small")
        self.browser.each("#step-8 button", "e.click()")
        self.assertEqual(self.browser.text("#step-8 .feedback"), "Choose an answer first.")
        self.assertEqual(self.browser.each("details[open]"), [])
        self.assertRegex(self.answer(2, " 2e−8 "), "^Near enough")
        self.assertEqual(self.browser.each("details[open]", "e.closest('section').id"), ["step-2"])

    def test_the_circle_follows_the_mouse_across_one_cell(self):
        self.open(lesson(*SMALL))
        [cell, _] = self.browser.each(".stencil", "Number(e.dataset.cell)")
        x, y = self.browser.place(".stencil")
        before = self.slide("circle")
        self.browser.drag((x, y), (x + cell / 2, y))
        self.assertEqual(self.shift(), "0.5")
        self.assertNotEqual(self.slide("circle"), before)
        self.browser.press("ARROW_RIGHT")
        self.assertEqual(self.shift(), "0.55")
        self.browser.drag((x, y), (x + 3 * cell, y))
        self.assertEqual(self.shift(), "1")

    def test_it_works_on_a_phone(self):
        self.open(lesson(), 375, 667)
        self.browser.each("details", "e.open = true")
        self.assertEqual(self.browser.overflowing(), [])
        x, y = self.browser.place(".stencil")
        self.browser.touch(*[(x + pixels, y) for pixels in range(0, 80, 20)])
        self.assertEqual(self.shift(), "1")
        self.browser.touch(self.browser.place("#mended-kernel", 0.97))
        self.assertIn("--kernel designed:4", self.command("mended"))
        for button, kernel in [("next", "designed:4"), ("previous", "gauss")]:
            self.browser.touch(self.browser.place(f"#mended [aria-label='Kernel: {button}']"))
            self.assertIn(f"--kernel {kernel}", self.command("mended"))
        self.browser.each("#mended figure:last-child", "e.scrollIntoView({block: 'end'})")
        self.assertEqual(self.browser.each("#mended .sliders", "e.getBoundingClientRect().top"),
                         [0])

    def test_a_users_text_stays_text_on_the_narrowest_phone(self):
        self.open(odd_lesson(), 320, 640)
        self.slide("floor", kernel=f"{ODD_NAME}-s1")
        for place in ["#kernels code", "#floor .value", "#floor .legend li"]:
            self.assertIn(f"{ODD_NAME}-s1", self.browser.each(place))
        self.assertEqual(self.browser.each("u"), [])
        self.browser.each("details", "e.open = true")
        self.assertEqual(self.browser.overflowing(), [])

    def test_the_printed_sheet(self):
        self.open(lesson())
        questions, solutions = (self.browser.each(kind) for kind in [".question", ".solution"])
        self.assertEqual(self.browser.each("#questions > li > :first-child"), questions)
        answers = self.browser.each("#solutions strong")
        self.assertEqual(self.browser.each("#solutions > li"),
                         [answer + solution for answer, solution in zip(answers, solutions)])
        self.assertEqual(len(answers), STEPS)
        for step, answer in enumerate(answers, 1):
            reply = answer.split()[1]
            if reply.startswith("("):
                choices = self.browser.each(f"#questions > li:nth-child({step}) li")
                reply = " ".join(choices["abc".index(reply[1])].split())
            self.assertEqual(self.answer(step, reply), "Right.")
        minutes = [int(minute) for span in self.browser.each("#printed-plan td:first-child")
                   for minute in span.split("–")]
        self.assertEqual([0, *minutes[1::2]], [*minutes[::2], 90])

        for width, height in [(8.5, 11), (8.27, 11.69)]:  # letter and A4, in inches
            pdf = self.browser.pdf(paperWidth=width, paperHeight=height)
            self.assertEqual(len(re.findall(rb"/Type /Page\b", pdf)), 4)
        self.assertEqual(self.browser.each("main, #sheet", "e.checkVisibility()"), [True, False])
        self.browser.medium("print")
        self.addCleanup(self.browser.medium, "")
        self.assertEqual(self.browser.each("main, #sheet", "e.checkVisibility()"), [False, True])
