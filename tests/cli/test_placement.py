"""Where a body's points and normals land once it is scaled, turned and shifted.

Points are complex numbers x + iy here, so that a product turns them."""
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

from harness import Run, column


def pairs(rows, real, imaginary):
    return np.array(column(rows, real)) + 1j * np.array(column(rows, imaginary))


def turn(degrees):
    """Counter-clockwise, which is against the sense of --angle."""
    return np.exp(1j * np.radians(degrees))


def naca_4412(count):
    """From the tail over the top, with the thickness laid off at right angles to the mean line."""
    camber, place, thickness = 0.04, 0.4, 0.12
    root = np.linspace(1, -1, count)
    x = root**2
    half = 5 * thickness * (0.2969 * np.sqrt(x) - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3
                            - 0.1036 * x**4)
    fore = x < place
    factor = camber / np.where(fore, place, 1 - place)**2
    mean_line = factor * (np.where(fore, 0, 1 - 2 * place) + 2 * place * x - x**2)
    tangent = 1 + 2j * factor * (place - x)
    return x + 1j * mean_line + 1j * np.sign(root) * half * tangent / abs(tangent)


def outline_of(geometry, *words):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "body.geom")
        path.write_text(f"body A\n{geometry}\nend\n")
        return pairs(Run("body", path, *words).table("outline"), "x", "y")


class Placement(unittest.TestCase):
    def test_a_cambered_section_against_a_fine_polygon(self):
        """The polygon's sides are some 1e-5 long, and its errors go as their square."""
        rows = Run("body naca:4412 --scale 2 --angle 25 --shift 0.3,-0.1 --points 75 --dx 0.05"
                   ).table("points")
        polygon = 2 * turn(-25) * naca_4412(400001) + 0.3 - 0.1j
        arc = np.r_[0, np.cumsum(abs(np.diff(polygon)))]
        s = np.arange(75) * arc[-1] / 75
        assert_allclose(column(rows, "s"), s, atol=1e-8)
        assert_allclose(pairs(rows, "x", "y"), np.interp(s, arc, polygon), atol=1e-8)
        tangents = np.interp(s[1:], arc, np.gradient(polygon, arc))  # the tail is a corner
        assert_allclose(pairs(rows, "nx", "ny")[1:], -1j * tangents, atol=1e-7)

    def test_line_aoa_turns_about_its_centre(self):
        """As in ibpm, the line starts along x from the origin, and turns counter-clockwise."""
        centre = 0.25 + 0.4j
        assert_allclose(outline_of("line_aoa 2 0.25 0.4 30 9"),
                        centre + turn(30) * (np.linspace(0, 2, 9) - centre), atol=1e-14)

    def test_a_geom_body_is_scaled_and_turned_about_its_centre(self):
        line, centre = np.linspace(1 + 1j, 3 + 2j, 5), 1.5 - 0.5j
        found = outline_of("line_n 1 1 3 2 5\ncenter 1.5 -0.5",
                           "--scale", 2, "--angle", 40, "--shift", "0.1,0.2")
        assert_allclose(found, centre + 2 * turn(-40) * (line - centre) + 0.1 + 0.2j, atol=1e-14)
