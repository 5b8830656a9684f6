"""Mesh files as CAD tools and scanners write them, through `body` and the other studies."""
import gzip
import struct
import tempfile
import unittest
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose
from scipy import ndimage
from scipy.spatial import ConvexHull

from harness import Run, column

# A prism of height 1/2 on an L of area 3 and perimeter 8. A fan would cover the L's notch.
L_SHAPE = [(2, 1), (1, 1), (1, 2), (0, 2), (0, 0), (2, 0)]
VERTICES = [(x, y, z) for z in (-1, -0.5) for x, y in L_SHAPE]
SIDES = [(k, (k + 1) % 6, (k + 1) % 6 + 6, k + 6) for k in range(6)]
FACES = [(5, 4, 3, 2, 1, 0), (6, 7, 8, 9, 10, 11), *SIDES]
TOP = [(7, 8, 9), (7, 9, 10), (7, 10, 11), (7, 11, 6)]
TRIANGLES = (TOP + [(c - 6, b - 6, a - 6) for a, b, c in TOP]
             + [half for a, b, c, d in SIDES for half in [(a, b, c), (a, c, d)]])
AREA = 2 * 3 + 8 / 2


def words(numbers):
    return " ".join(map(str, numbers))


def text_stl(vertices=VERTICES, triangles=TRIANGLES):
    loops = ("".join(f"  vertex {words(vertices[v])}\n" for v in t) for t in triangles)
    facets = (f"facet normal 0 0 0\n outer loop\n{loop} endloop\nendfacet\n" for loop in loops)
    return f"solid part\n{''.join(facets)}endsolid part\n"


def binary_stl(vertices=VERTICES, triangles=TRIANGLES, claimed=None):
    records = (struct.pack("<12fH", 0, 0, 0, *np.ravel([vertices[v] for v in t]), 0)
               for t in triangles)
    count = struct.pack("<I", claimed or len(triangles))
    return b"solid, as many a binary file starts".ljust(80) + count + b"".join(records)


def obj(faces=FACES, corner=lambda v: v + 1):
    return ("mtllib missing.mtl\n" + "".join(f"v {words(v)}\n" for v in VERTICES) + "g part\n"
            + "".join(f"f {words(map(corner, face))}\n" for face in faces))


def ply_header(form, faces, element="face"):
    return (f"ply\nformat {form} 1.0\ncomment by a test\nelement vertex 12\nproperty float p\n"
            f"property char x\nproperty float y\nproperty double z\nelement {element} {faces}\n"
            "property list uchar int vertex_indices\nproperty list uchar float uv\nend_header\n")


def text_ply(faces=FACES, element="face"):
    return (ply_header("ascii", len(faces), element)
            + "".join(f"nan {words(v)}\n" for v in VERTICES)
            + "".join(f"{len(face)} {words(face)} 1 0.5\n" for face in faces))


def binary_ply(order):
    """It lies at x - 2, to have negative integers; and its first byte may be a line feed."""
    form = "binary_little_endian" if order == "<" else "binary_big_endian"
    return (ply_header(form, len(FACES)).encode()
            + b"".join(b"\n\n\n\n" + struct.pack(order + "bfd", x - 2, y, z)
                       for x, y, z in VERTICES)
            + b"".join(struct.pack(f"{order}B{len(f)}iBf", len(f), *f, 1, 0.5) for f in FACES))


def on_file(content, line="body part --points 40", **options):
    """The file has no suffix, so only its content can tell its format."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "part").write_bytes(content.encode() if isinstance(content, str) else content)
        return Run(line, cwd=folder, **options)


class Formats(unittest.TestCase):
    def test_every_form_of_one_prism_is_that_prism(self):
        strips = [[6, 0, 7, 1, 8, 2, 9, 3, 10, 4, 11, 5, 6, 0, -1]
                  + [v for t in TRIANGLES[:8] for v in (*t, -1)]]
        forms = {
            "STL": [text_stl(), text_stl().upper().replace(".", ","), binary_stl(),
                    text_stl().replace("end", "end ").encode("utf-16-be"),
                    gzip.compress(binary_stl() + bytes(200))],
            "OBJ": [obj().replace("\n", "\r"), obj(corner=lambda v: f"{v - 12}//1").rstrip(),
                    obj().replace("f 7 8", "f 7 \\\n8").encode("utf-16")],
            "PLY": [text_ply().replace("\n", "\r\n"), text_ply(strips, "tristrips"),
                    binary_ply("<"), binary_ply(">")]}
        for layout, contents in forms.items():
            for number, content in enumerate(contents):
                with self.subTest(layout=layout, number=number):
                    run = on_file(content)
                    body, mending = run.table("body")[0], run.table("mending")[0]
                    self.assertEqual(run.record()["parameters"]["reading"]["layout"], layout)
                    self.assertEqual(run.stderr, "")
                    names = ["points", "closed", "area", "y_max", "z_min", "z_max"]
                    assert_allclose([body[name] for name in names], [12, 1, AREA, 2, -1, -0.5])
                    self.assertEqual((mending["triangles"], mending["flipped"]), (20, 0))

    def test_text_keeps_its_digits_far_from_the_origin_and_binary_warns(self):
        far = np.array(VERTICES) * 1.01 + 1e6
        assert_allclose(on_file(text_stl(far)).table("body")[0]["area"], AREA * 1.01**2, 1e-9)
        self.assertIn("single precision rounds to 0.1", on_file(binary_stl(far)).stderr)

    def test_a_face_written_for_both_sides_counts_once(self):
        run = on_file(obj(FACES + [face[::-1] for face in SIDES]))
        self.assertEqual(run.table("mending")[0]["duplicates"], 12)
        assert_allclose(run.table("body")[0]["area"], AREA)

    def test_an_open_mesh_that_might_be_cut_short_says_so(self):
        run = on_file(obj(FACES[:-1]) + "surf 0 1 0 1 1 2 3 4\n")
        self.assertEqual(run.table("body")[0]["closed"], 0)
        self.assertIn("4 open edges; if it is no sheet, it may be cut short", run.stderr)
        self.assertIn("line 22: free-form surfaces are left out", run.stderr)
        self.assertIn("may be cut short", on_file(text_ply(FACES[1:]).rstrip()).stderr)
        self.assertEqual(on_file(text_ply(FACES[1:])).stderr, "")
        self.assertIn("line 23: no face uses the vertices", on_file(obj() + "v 5 5 5\n").stderr)

    def test_a_bad_file_gets_one_line(self):
        for content, cause in [
                (text_stl().split("endsolid")[0], "line 141: the file is cut short"),
                (text_stl().replace("vertex 1 1", "vertex 1 1x"), "line 4: '1x' is not a number"),
                (text_stl().replace("vertex 1 1", "vertex 1 nan"), "line 4: the vertex 1,nan"),
                (binary_stl()[:-50], "claims 20 triangles, and it holds 19; it is cut short"),
                (binary_stl(claimed=4_000_000_000), "claims 4000000000 triangles"),
                (binary_stl(claimed=19), "claims 19 triangles, and it holds 20"),
                (obj().replace("v 1 1 -1", "v 1 1"), "line 3: a number is missing"),
                (obj().replace("v 1 1 -1", "v1 1 -1"), "line 3: 'v1' is no statement"),
                (obj() + "f 1 2 13\n", "line 23: a face has vertex 13, but there are only 12"),
                (obj() + "f 1 2 -13\n", "'-13' is the number of no vertex"),
                (obj([]), "12 vertices and no faces"),
                (text_ply()[:80], "cut short"),
                (text_ply().rsplit("4 5 0", 1)[0], "ends in 'face' 8 of the 8"),
                (text_ply().replace("face 8", "face 7"), "more in it than its header claims"),
                (text_ply().replace("face 8", "face 4000000000"), "claims 4000000000 of 'face'"),
                (text_ply().replace("nan 1 1 -1", "nan 1 1 -1 7"), "line 14: '7' follows all"),
                (text_ply([(0, 1, 12)]), "vertex 12, but they run from 0 to 11"),
                (binary_ply("<")[:-1], "ends in 'face' 8 of the 8")]:
            with self.subTest(cause):
                run = on_file(content)
                self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), run.stderr)
                self.assertIn(cause, run.stderr)


class Studies(unittest.TestCase):
    def test_three_ranks_place_and_sample_a_mesh_as_one_does(self):
        line = "body part --scale 2 --angle 90 --axis 1,0,0 --shift 1,2,3 --dx 0.5"
        one, three = (on_file(obj(), line, ranks=ranks) for ranks in (1, 3))
        body, points = one.table("body")[0], one.table("points")
        assert_allclose([body[axis + end] for axis in "xyz" for end in ("_min", "_max")],
                        [1, 5, 0, 1, -1, 3], atol=1e-14)
        assert_allclose(sum(column(points, "ds")), 4 * AREA)
        self.assertEqual(points, three.table("points"))

    def test_the_picture_shows_the_mesh_itself_and_the_points_in_sight(self):
        run = on_file(obj(), "body part --points 200 --view 0,90")
        pixels = np.loadtxt(run.out / "solid_pixels.csv", delimiter=",", skiprows=1)
        assert_allclose(np.mean(pixels > 0), 3 / 4, atol=0.02)  # the L in its square
        _, blots = ndimage.label(pixels == 1, np.ones((3, 3)))
        on_top = sum(point["nz"] > 0.9 for point in run.table("points"))
        self.assertTrue(0.7 * on_top < blots <= on_top + 1)  # some dots touch the outline

    def test_no_point_colours_a_face_but_its_own(self):
        """Each face has one light, so a point that spilt over an edge would be seen in two."""
        shown = column(on_file(obj(), "body part --points 200").table("solid_patches")[2:], "point")
        self.assertGreater(len(shown), 80)
        self.assertEqual(len(shown), len(set(shown)))

    def test_a_fine_stl_of_a_sphere_has_the_spheres_spectrum(self):
        vertices = np.random.default_rng(1).normal(size=(4000, 3))
        vertices *= 0.5 / np.linalg.norm(vertices, axis=1)[:, None]
        options = "--kernel roma --dx 1/10 --domain -1,1,-1,1,-1,1 --values-only"
        mesh = on_file(binary_stl(vertices, ConvexHull(vertices).simplices),
                       f"spectrum --body part {options}")
        exact = Run(f"spectrum --body sphere:0.5 {options}")
        assert_allclose(*(column(run.table("spectrum"), "sigma")[:49] for run in (mesh, exact)),
                        rtol=0.01)

    def test_faces_along_the_grid_draw_a_warning_whose_advice_works(self):
        line = "spectrum --body part --scale 0.5 --dx 1/12 --kernel roma --values-only"
        along, spaced, turned = (on_file(obj(), f"{line} {more}") for more in
                                 ["", "--spacing 1.25", "--angle 35 --axis 1,2,3"])
        self.assertRegex(along.stderr, "crowded on faces along the grid.*use --spacing 1.25")
        for run in spaced, turned:
            self.assertEqual(run.stderr, "")
        worst, *others = (np.ptp(np.log10(column(run.table("spectrum"), "sigma")))
                          for run in (along, spaced, turned))
        self.assertGreater(worst, max(others) + 0.3)

    def test_a_job_too_large_is_refused_before_its_points_are_sampled(self):
        """Sampling would find that the two bodies cross."""
        line = "solve --body part --body part --shift 0.1,0.1,0.1 --kernel hat"
        self.assertIn("cross near", on_file(obj(), f"{line} --dx 0.5").stderr)
        for size, words in [("--dx 1/128", "--dx: a solve at spacing 0.0078125 with 327680 points"),
                            ("--dx 0.5 --points 200000", "--points: a solve at spacing 0.5 with")]:
            run = on_file(obj(), f"{line} {size}")
            self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), run.stderr)
            self.assertIn(words, run.stderr)

    def test_a_case_is_the_same_alone_as_among_others(self):
        line = "solve --body part --scale 0.3 --domain -0.5,1,-0.5,1,-1,0.5 --spacing"
        among = on_file(obj(), f"{line} 1.25,1.5 --kernel hat,roma --dx 1/8,1/10", ranks=2)
        alone = on_file(obj(), f"{line} 1.5 --kernel roma --dx 1/10")
        for name in ["n_b", "F", "err_f", "err_psi"]:
            assert_allclose(among.table("errors")[-1][name], alone.table("errors")[0][name], 1e-9)

    def test_options_that_do_not_suit_a_body_get_one_line(self):
        for line, cause in [("solve --body part --scale 1000", "--scale 0.5 after its --body"),
                            ("solve --body part --scale 10", "too fine for this body"),
                            ("body part --scale 1000 --dx 0.1", "--scale 0.5 after its --body"),
                            ("solve --body circle:1 --body part", "one dimension"),
                            ("solve --body part --shift 1,2", "give X,Y,Z"),
                            ("solve --body circle:1 --axis 1,0,0", "acts on 3-D bodies"),
                            ("flow --body part", "the flow solver is 2-D"),
                            ("body part --open", "is a mesh"),
                            ("spectrum --matrix part", "no matrix")]:
            with self.subTest(line):
                run = on_file(text_stl(), line)
                self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), run.stderr)
                self.assertIn(cause, run.stderr)
