"""Prints the tables of docs/performance.md: bench.py [solve|spectrum|sweep|flow|ranks|...]...

IBPM names a built binary of cwrowley/ibpm, and REPEATS the runs of each job (3)."""
import os
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

sys.path.insert(0, str(Path(__file__).parent.parent))
from harness import BUILD, PUBLISHED, ROOT, read_table, where  # noqa: E402
from timing import alternate, event, ibspec, middle, ratio, timed  # noqa: E402

ORACLE = [sys.executable, "-B", ROOT / "tests/oracle/poisson.py"]
PEER_STEPS = 100
CYLINDER = f"--body circle:0.5 --domain -1.5,2.5,-2,2 --dt {1 / 960}"
PLUNGING = CYLINDER + " --move-y 0.25*sin(0.4*pi*t)"


def show(job, ours, baseline, name="seconds", difference=None):
    a, b = middle(ours, name), middle(baseline, name)
    scale, unit = (1000, "ms") if min(a, b) < 0.1 else (1, "s")
    print(f"| {job} | {a * scale:.3g} {unit}, {middle(ours, 'megabytes'):.0f} MB "
          f"| {b * scale:.3g} {unit}, {middle(baseline, 'megabytes'):.0f} MB "
          f"| {ratio(baseline, ours, name):.3g} "
          f"| {'' if difference is None else f'{difference:.0e}'} |", flush=True)


def solve():
    """The oracle times 20 columns of A, and scales that to all of them."""
    def oracle(kernel):
        run = timed([*ORACLE, "time", kernel, "1/640"])
        run.seconds = float(run.lines[-1])
        return run
    for paper in where(read_table(PUBLISHED / "paper_poisson_errors.csv"), h=1 / 640):
        line = f"solve --dx 1/640 --kernel {paper['kernel']}"
        ours, theirs = alternate(lambda: ibspec(line, "errors"), lambda: oracle(paper["kernel"]))
        show(f"`{line}`", ours, theirs,
             difference=abs(ours[0].rows[0]["err_f_filtered"] / paper["err_f_filtered"] - 1))


def spectrum():
    line = "spectrum --kernel gauss --dx 1/320"
    ours, theirs = alternate(lambda: ibspec(line, "spectrum"),
                             lambda: timed([*ORACLE, "spectrum", "gauss", "1/320"]))
    header, *rows = (text.split(",") for text in theirs[0].lines)
    show(f"`{line}`", ours, theirs,
         difference=max(abs(a["sigma"] / float(b[header.index("sigma")]) - 1)
                        for a, b in zip(ours[0].rows, rows, strict=True)))


def sweep():
    """The method's seconds include its decomposition, which PETSc's timer gives alone."""
    def job():
        run = ibspec("regularize --dx 1/320 --kernel roma --method tikhonov:best --samples 200 "
                     "--no-diagnostics -log_view", "errors")
        run.seconds = run.rows[0]["seconds"]
        eigen = event(run, "IbsEigen")
        return run, SimpleNamespace(seconds=eigen.seconds / eigen.calls, megabytes=run.megabytes)
    show("200 values of λ and their set-up, against the decomposition", *zip(*alternate(job)[0]))


def deblur():
    """Both fit the same data to within the noise. LSQR does so by stopping early."""
    line = "regularize --problem blur:512 --noise 0.01 --method hybrid"

    def job():
        with tempfile.TemporaryDirectory(prefix="ibspec-") as out:
            ours = timed([BUILD / "ibspec", *line.split(), "--out", out])
            theirs = timed([*ORACLE[:2], ROOT / "tests/oracle/images.py", out, 0.01])
            row, = read_table(Path(out, "errors.csv"))
        ours.whole, ours.seconds, ours.error = ours.seconds, row["seconds"], row["err_f2"]
        theirs.seconds, _, theirs.error = map(float, theirs.lines[-1].split())
        return ours, theirs
    ours, theirs = zip(*alternate(job)[0])
    show(f"the solve of `{line}`, against LSQR", ours, theirs)
    print(f"| its whole run, and the two errors | {middle(ours, 'whole'):.3g} s, "
          f"{ours[0].error:.3f} | {theirs[0].error:.3f} | | |", flush=True)


def our_flow(cells, steps, threads, ranks=1, options="", kernel="roma"):
    """Set-up is the whole run but for its steps and its output."""
    run = ibspec(f"flow --kernel {kernel} --dx 4/{cells} --steps {steps} --nest-about 0.5,0 "
                 f"--kick 0 {options}" + (f" --threads {threads}" if threads else ""),
                 "forces", ranks)
    run.step = run.phases["steps"] / steps
    run.set_up = run.seconds - sum(run.phases[p] for p in ["steps", "checkpoints", "stresses"])
    return run


def peer_flow(steps=PEER_STEPS, motion="", untimed=0):
    """Without the two thresholds, malloc returns its pages to the system in every step. The last
    step is not timed, and nor are the first `untimed`."""
    with tempfile.TemporaryDirectory(prefix="ibspec-") as folder:
        Path(folder, "c.geom").write_text(f"body C\ncircle_n 0 0 0.5 301\n{motion}end\n")
        options = (f"-geom c.geom -nx 384 -ny 384 -ngrid 4 -length 4 -xoffset -1.5 -yoffset -2 "
                   f"-Re 200 -dt {1 / 960} -scheme ab2 -nsteps {steps} -tecplot 0 -restart 0 "
                   f"-force {steps} -outdir .")
        run = timed([Path(os.environ["IBPM"]).resolve(), *options.split()], cwd=folder,
                    env={**os.environ, "MALLOC_TRIM_THRESHOLD_": str(2**31 - 1),
                         "MALLOC_MMAP_THRESHOLD_": str(2**25)})
        run.drag = float(Path(folder, "ibpm.force").read_text().split()[-2])
    starts = [t for t, line in zip(run.times, run.lines) if line.startswith("step ")]
    run.set_up, run.step = starts[0], (starts[-1] - starts[untimed]) / (steps - 1 - untimed)
    return run


def flow():
    jobs = [lambda: our_flow(384, 1000, None), lambda: our_flow(384, 1000, 1)]
    whole, single, *peer = alternate(*jobs, *[peer_flow] * bool(os.environ.get("IBPM")))
    if peer:
        difference = abs(whole[0].rows[PEER_STEPS - 1]["cd"] / peer[0][0].drag - 1)
        show("a flow step, 384² × 4", whole, peer[0], "step", difference)
        show("the same on one thread", single, peer[0], "step")
        show("its set-up", whole, peer[0], "set_up")
    else:
        show("a flow step, 384² × 4, against one thread (IBPM is not set)", whole, single, "step")
    transforms, passes = map(float, timed([BUILD / "tests/bench/floor", 384]).lines[-1].split())
    print(f"| the floor on one thread: transforms + passes | {transforms * 1e3:.2f} + "
          f"{passes * 1e3:.2f} ms | | | |", flush=True)


def moving():
    """The cylinder plunges across the stream, through 23 cells. The fixed step is the first column,
    so the ratio is the cost of a moving step in fixed ones, with every renewal of its factors."""
    for forcing, kernel in [("projection", "roma"), ("projection", "gauss:1"),
                            ("corrected", "designed:4")]:
        def job(body):
            return our_flow(384, 1000, 1, options=f"--forcing {forcing} {body}", kernel=kernel)
        show(f"a fixed step against a moving one, 384² × 4, one thread, {forcing}, `{kernel}`",
             *alternate(lambda: job(CYLINDER), lambda: job(PLUNGING)), "step")


def moving_peer():
    """The cylinder plunges across the stream. ibpm's step then takes seconds, so only its second
    and third are timed; ours are 500, with every renewal of their factors."""
    if not os.environ.get("IBPM"):
        return print("| a moving step against ibpm's (IBPM is not set) | | | | |")
    whole, single, peer = alternate(
        lambda: our_flow(384, 500, None, options=PLUNGING),
        lambda: our_flow(384, 500, 1, options=PLUNGING),
        lambda: peer_flow(4, "motion pitchplunge 0 0 0 0.25 0.2 0\n", untimed=1))
    show("a moving step, 384² × 4, against ibpm's", whole, peer, "step",
         abs(whole[0].rows[3]["cd"] / peer[0].drag - 1))
    show("the same on one thread", single, peer, "step")


def iteration(dx, ranks=1):
    """Of a matrix-free solve: a product with the shell A, and the preconditioner's with E and L."""
    run = ibspec(f"solve --matrix-free --kernel roma --dx {dx} --threads 1 -log_view", ranks=ranks)
    run.step = event(run, "KSPSolve").seconds / event(run, "PCApply").calls
    return run


def ranks():
    two, one = alternate(lambda: our_flow(768, 400, 1, 2), lambda: our_flow(768, 400, 1))
    show("a flow step at 768², 2 ranks against 1", two, one, "step",
         abs(two[0].rows[-1]["cd"] / one[0].rows[-1]["cd"] - 1))
    show("a matrix-free iteration at 1/2559, 2 ranks against 1",
         *alternate(lambda: iteration("1/2559", 2), lambda: iteration("1/2559")), "step")


def growth():
    """Ten times the points, on one thread. The baseline is the larger grid."""
    show("a matrix-free iteration, 1/639 against 1/2047",
         *alternate(lambda: iteration("1/639"), lambda: iteration("1/2047")), "step")
    show("a flow step, 400² against 1280²",
         *alternate(lambda: our_flow(400, 500, 1), lambda: our_flow(1280, 100, 1)), "step")


def bare_svd(n):
    """LAPACK's dgesdd, with vectors, of a random n x n matrix."""
    run = timed([sys.executable, "-c", "import numpy, time; "
                 f"A = numpy.random.default_rng(1).standard_normal(({n}, {n})); "
                 "start = time.perf_counter(); numpy.linalg.svd(A); "
                 "print(time.perf_counter() - start)"])
    run.seconds = float(run.lines[-1])
    return run


def svd():
    line = "spectrum --kernel gauss --dx 1/640"
    whole, values, bare = alternate(lambda: ibspec(line), lambda: ibspec(line + " --values-only"),
                                    lambda: bare_svd(2010))
    show(f"one bare SVD of order 2,010, against `{line}`", bare, whole)
    show("the same, against that with `--values-only`", bare, values)


def memory():
    """The peak of the largest of four ranks, as a share of one rank's. Each job runs once."""
    for line, table, name in [
            ("solve --body sphere:0.5 --kernel roma --dx 1/51", "errors", "err_f"),
            ("solve --kernel roma --dx 1/2547", "errors", "err_f"),
            ("spectrum --body sphere:0.5 --kernel roma --dx 1/36", "spectrum", "sigma"),
            ("regularize --body sphere:0.5 --kernel roma --dx 1/51 --method tikhonov:1e-3 "
             "--no-diagnostics", "errors", "err_f")]:
        four, one = (ibspec(line + " --threads 1", table, count) for count in (4, 1))
        difference = max(abs(a[name] / b[name] - 1) for a, b in zip(four.rows, one.rows))
        print(f"| `{line}`, 4 ranks against 1 | {four.seconds:.3g} s, {four.megabytes:.0f} MB "
              f"| {one.seconds:.3g} s, {one.megabytes:.0f} MB "
              f"| {four.megabytes / one.megabytes:.2f} of the memory | {difference:.0e} |",
              flush=True)


def large():
    for dx in ["1/640", "1/1280"]:
        run = ibspec(f"spectrum --kernel gauss --dx {dx}", "spectrum")
        print(f"| `spectrum --kernel gauss --dx {dx}` | {run.seconds:.3g} s, "
              f"{run.megabytes:.0f} MB | | "
              f"| {max(r['sigma_error'] / r['sigma'] for r in run.rows):.0e} (estimate) |")


def sphere():
    """The oracle times 20 columns of A, and scales that to all of them."""
    def oracle():
        run = timed([*ORACLE[:2], ROOT / "tests/oracle/sphere.py", "time", "roma", "1/40"])
        run.seconds = float(run.lines[-1])
        return run
    line = "solve --body sphere:0.5 --kernel roma --dx 1/40"
    show(f"`{line}`", *alternate(lambda: ibspec(line), oracle))


def show_once(line):
    run = ibspec(line)
    print(f"| `{line}` | {run.seconds:.3g} s, {run.megabytes:.0f} MB | | | |", flush=True)


def sphere_large():
    show_once("solve --body sphere:0.5 --kernel roma --dx 1/80")


def sphere_corrected():
    show_once("regularize --body sphere:0.5 --kernel roma --dx 1/160 --method corrected "
              "--matrix-free --no-diagnostics")


if __name__ == "__main__":
    print("| Job | ibspec | Baseline | Ratio | Relative difference |\n" + "| --- " * 5 + "|")
    for name in sys.argv[1:] or ["solve", "spectrum", "sweep", "deblur", "flow", "moving",
                                 "moving_peer", "ranks", "growth", "large", "svd", "memory",
                                 "sphere", "sphere_large", "sphere_corrected"]:
        globals()[name]()
