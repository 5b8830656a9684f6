"""The flow's numbers, against the oracle, the exact solution, the paper and ibpm."""
import unittest
from xml.etree import ElementTree

import h5py
import mpmath
import numpy as np
from numpy.testing import assert_allclose
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataReader

from harness import DATA, Run, column, read_table, where
from oracle_import import Flow

ROTATING = "flow --case rotating"


def columns(rows, names):
    return np.array([column(rows, name) for name in names.split()])


class Scheme(unittest.TestCase):
    def check_oracle(self, options, box, kernel, reynolds, stream):
        run = Run(f"flow {options} --kernel {kernel} --dx {box[2]}/48 --re {reynolds} --dt 0.01 "
                  "--steps 12 --levels 3 --kick 0")
        x, y, ds, fx, fy = columns(run.table("stress"), "x y ds fx fy")
        oracle = Flow(kernel, x, y, box[:2], box[2], 48, 3, reynolds, 0.01)
        for row in run.table("forces"):
            qx, qy = np.split(-oracle.step((1 - stream) * np.r_[-y, x], stream), 2)
            expected = 2 * np.array([qx.sum(), qy.sum(), (x * qy - y * qx).sum()])
            assert_allclose([row["cd"], row["cl"], row["cm"]], expected, atol=1e-8)
        assert_allclose(np.r_[fx * ds, fy * ds], np.r_[qx, qy], atol=1e-7)
        with h5py.File(run.out / "checkpoint.h5") as file:
            psi = file["streamfunction"][:].reshape(3, 49, 49).transpose(0, 2, 1)
        assert_allclose(psi, oracle.psi, atol=1e-11)

    def test_oracle_in_a_stream(self):
        self.check_oracle("--nest-about 0.5,0", (-1.5, -2, 4), "roma", 200, 1)

    def test_oracle_with_diffusion_that_reaches_the_coarser_levels(self):
        self.check_oracle("--case rotating", (-2.5, -2.5, 5), "cosine", 0.5, 0)

    def test_drag_of_ibpm(self):
        forces = Run("flow --kernel roma --dx 4/192 --dt 1/480 --steps 480 --nest-about 0.5,0 "
                     "--kick 0").table("forces")
        peer = read_table(DATA / "ibpm_crossflow_start.csv")
        assert_allclose([forces[int(row["step"]) - 1]["cd"] for row in peer], column(peer, "cd"),
                        rtol=1e-5)

    def test_ranks_and_threads_agree(self):
        for options in ["--dx 4/192 --steps 20 --kernel roma",
                        "--dx 4/80 --steps 20 --re 1 --forcing explicit --kernel roma",
                        "--case rotating --dx 5/52 --steps 20 --kernel roma --forcing direct"]:
            line = f"flow {options} --threads "
            expected = columns(Run(line + "1").table("stress"), "fx fy ft_filtered")
            for run in [Run(line + "2"), Run(line + "1", ranks=2), Run(line + "1", ranks=3)]:
                assert_allclose(columns(run.table("stress"), "fx fy ft_filtered"), expected,
                                atol=1e-9, err_msg=options)

    def test_the_cheaper_forcings_slip_but_give_the_moment(self):
        final = {name: Run(f"{ROTATING} --kernel roma --dx 5/100 --until 1 --forcing {name}")
                 .table("final")[0] for name in ["projection", "explicit", "direct"]}
        self.assertLess(final["projection"]["slip"], 1e-12)
        self.assertLess(1e-8, final["explicit"]["slip"])
        self.assertLess(10 * final["explicit"]["slip"], final["direct"]["slip"])
        assert_allclose(final["explicit"]["cm"], final["projection"]["cm"], rtol=1e-3)
        assert_allclose(final["direct"]["cm"], final["projection"]["cm"], rtol=0.05)

    def test_mirrored_bodies_have_mirrored_forces(self):
        final = Run("flow --kernel roma --dx 1/20 --steps 30 --kick 0 --domain -2,4,-2,2 --body "
                    "plate:1 --angle 20 --shift 0,0.6 --body plate:1 --angle -20 --shift 0,-0.6")
        upper, lower = columns(final.table("final"), "cd cl cm").T
        self.assertGreater(upper[1], 0.1)
        assert_allclose(lower, upper * [1, -1, -1], rtol=1e-9)


class RotatingCylinder(unittest.TestCase):
    def test_moment_of_the_paper(self):
        published = read_table(DATA / "paper_rotating_moment.csv")
        run = Run(f"{ROTATING} --kernel hat,roma,cosine,gauss:1 --dt 0.002 --steps 505")
        for kernel in ["hat", "roma", "cosine", "gauss:1"]:
            ours = column(run.table("forces", kernel=kernel), "cm")
            early = [row for row in where(published, kernel=kernel) if row["t"] < 1.011]
            self.assertGreater(len(early), 7)
            assert_allclose([ours[round(row["t"] / 0.002) - 1] for row in early],
                            column(early, "cm"), rtol=0.015 if kernel == "cosine" else 1e-3)

    def test_exact_moment_of_the_paper(self):
        for row in where(read_table(DATA / "paper_rotating_moment.csv"), kernel="exact")[::4]:
            run = Run(f"{ROTATING} --kernel hat --dx 5/20 --steps 1 --dt {row['t']}")
            assert_allclose(run.table("exact")[-1]["cm"], row["cm"], rtol=1e-6)

    def test_exact_stress_is_the_inverse_of_its_laplace_transform(self):
        def transform(s):
            k = mpmath.sqrt(10 * s)
            return -k / (10 * s) * (mpmath.besseli(2, k) / mpmath.besseli(1, k)
                                    + mpmath.besselk(2, k) / mpmath.besselk(1, k))
        for row in Run(f"{ROTATING} --kernel hat --dx 5/20").table("exact")[::66]:
            assert_allclose(row["ft"], float(mpmath.invertlaplace(transform, row["t"])), rtol=1e-10)

    def test_errors_of_the_paper(self):
        run = Run(f"{ROTATING} --dx 5/100,5/200")
        published = where(read_table(DATA / "paper_rotating_errors.csv"), re=10, kernel="gauss:1")
        assert_allclose(columns(run.table("errors"), "err_f_filtered err_F"),
                        columns(published[1:3], "err_f_filtered err_F"), rtol=0.15)
        self.assertGreater(columns(run.table("orders"), "err_f_filtered err_F err_u").min(), 0.95)

    def test_spectrum_of_the_stress_operator(self):
        run = Run("spectrum --operator EBH --kernel roma --dx 1/12 --domain -1,1,-1,1 --levels 2 "
                  "--steps 1 --dt 0.01")
        theta = 2 * np.pi * np.arange(37) / 37
        oracle = Flow("roma", np.cos(theta) / 2, np.sin(theta) / 2, (-1, -1), 2, 24, 2, 10, 0.01)
        matrix = [oracle.surface_velocity(oracle.poisson(oracle.forced(e))) for e in np.eye(74)]
        sigma = np.linalg.svd(matrix, compute_uv=False) * np.pi / 37
        assert_allclose(column(run.table("spectrum"), "sigma"), sigma, atol=1e-12 * sigma[0])


class Stream(unittest.TestCase):
    def test_a_coarse_wake_sheds(self):
        """The grid is twice as coarse as that of `make validate`."""
        row, = Run("flow --kernel roma --dx 4/96 --cfl 0.25 --until 90").table("shedding")
        self.assertEqual(row["status"], "shedding")
        assert_allclose([row["st"], row["cd_mean"]], [0.198, 1.35], rtol=0.03)

    def test_a_short_run_says_that_it_has_not_settled(self):
        run = Run("flow --dx 4/64 --until 3")
        self.assertIn("have not settled", run.stderr)
        self.assertEqual(column(run.table("shedding"), "st"), [None])

    def test_the_velocity_converges_to_that_of_the_finest_grid(self):
        errors = Run("flow --dx 4/64,4/128,4/256 --until 0.25").table("errors")
        self.assertEqual(column(errors, "h"), [4 / 64, 4 / 128])
        self.assertGreater(errors[0]["err_u"], 2 * errors[1]["err_u"])

    def test_vtk_reads_the_fields(self):
        line = "flow --dx 4/64 --kernel roma --fields-every 4 --steps "
        first = Run(line + "4")
        run = Run(line + "10 --resume", out=first.out, ranks=2)
        self.assertEqual(run.status, 0, run.stderr)
        series = ElementTree.parse(run.out / "fields.pvd").findall(".//DataSet")
        assert_allclose([float(s.get("timestep")) for s in series], np.array([4, 8, 10]) / 160)
        reader = vtkXMLMultiBlockDataReader()
        reader.SetFileName(str(run.out / series[-1].get("file")))
        reader.Update()
        with h5py.File(run.out / "checkpoint.h5") as file:
            omega, psi = (file[n][:].reshape(4, 65, 65) for n in ["vorticity", "streamfunction"])
        for level in range(4):
            image = reader.GetOutput().GetBlock(level)
            assert_allclose(image.GetBounds()[:4], np.array([-1.5, 2.5, -2, 2]) * 2**level)
            vorticity, velocity = (vtk_to_numpy(image.GetPointData().GetArray(name))
                                   for name in ["vorticity", "velocity"])
            assert_allclose(vorticity, omega[level].ravel(), atol=1e-12)
            along_y, along_x = np.gradient(psi[level], 2**level / 16)
            assert_allclose(velocity[:, :2].T, [1 + along_y.ravel(), -along_x.ravel()], atol=1e-12)
            hidden = vtk_to_numpy(image.GetCellGhostArray()).astype(bool).sum()
            self.assertEqual(hidden, 32 * 32 * (level > 0))
