#include "check.h"

#include "flow/flow.h"
#include "linalg/shell.h"

/* An ellipse and an open plate in a rectangular box that nests off its centre. At Re 1 one step's
 * diffusion reaches the coarser levels, and at Re 100 it does not. */
static IbsFlow two_bodies(const char *name, double reynolds, IbsForcing forcing) {
  IbsSurface surface;
  IbsKernel kernel;
  IbsBody bodies[2];
  IbsGrid grid;
  IbsFlow flow;
  OK(IbsKernelCreate(WORLD, name, &kernel));
  OK(IbsBodyCreate(WORLD, "ellipse:0.4,0.25", &bodies[0]));
  OK(IbsBodyCreate(WORLD, "plate:0.5", &bodies[1]));
  OK(IbsBodyPlace(bodies[1], 1, 25, (const double[]){0.9, 0.2}));
  OK(IbsSurfaceCreate(WORLD, 2, bodies, IBS_SAMPLE_SPACING, 0.1, &surface));
  OK(IbsGridCover(WORLD, (const double[]){-1.5, 2.5, -1.3, 1.5}, 0.05, &grid));
  OK(IbsFlowCreate(WORLD, &grid, 3, (const double[]){0.1, 0}, kernel, surface, reynolds, 0.005,
                   &flow));
  OK(IbsFlowSetKick(flow, 1));
  OK(IbsFlowSetForcing(flow, forcing));
  for (int b = 0; b < 2; b++) OK(IbsBodyDestroy(&bodies[b]));
  OK(IbsSurfaceDestroy(&surface));
  OK(IbsKernelDestroy(&kernel));
  return flow;
}

static void advance(IbsFlow flow, int steps) {
  for (int i = 0; i < steps; i++) OK(IbsFlowStep(flow));
}

static double *sample(IbsFlow flow, IbsFlowField field, PetscInt level, IbsGrid *grid) {
  OK(IbsFlowGetGrid(flow, level, grid));
  double *values = calloc((size_t)grid->nx * grid->ny, sizeof *values);
  assert_non_null(values);
  OK(IbsFlowSample(flow, field, level, grid, values));
  return values;
}

TEST(every_kernel_leaves_no_slip) {
  for (int i = 0; every_kernel(i); i += 2) {
    IbsFlow flow = two_bodies(every_kernel(i), i % 4 ? 1 : 100, IBS_FORCING_PROJECTION);
    double slip;
    advance(flow, 3);
    OK(IbsFlowGetHistory(flow, 3, 0, IBS_HISTORY_SLIP, &slip));
    NEAR(every_kernel(i), slip, 0, 1e-12);
    OK(IbsFlowDestroy(&flow));
  }
}

TEST(the_velocity_has_no_divergence_and_the_vorticity_as_its_curl) {
  IbsFlow flow = two_bodies("roma", 100, IBS_FORCING_PROJECTION);
  advance(flow, 10);
  for (PetscInt level = 0; level < 3; level++) {
    IbsGrid g;
    double *u = sample(flow, IBS_FLOW_U, level, &g), *v = sample(flow, IBS_FLOW_V, level, &g);
    double *psi = sample(flow, IBS_FLOW_STREAMFUNCTION, level, &g);
    double *omega = sample(flow, IBS_FLOW_VORTICITY, level, &g);
    for (PetscInt j = 1; j + 1 < g.ny; j++) {
      for (PetscInt i = j * g.nx + 1; i + 1 < (j + 1) * g.nx; i++) {
        const double sides = psi[i + 1] + psi[i - 1] + psi[i + g.nx] + psi[i - g.nx];
        NEAR("divergence", u[i + 1] - u[i - 1] + v[i + g.nx] - v[i - g.nx], 0, 1e-13);
        NEAR("curl", 4 * psi[i] - sides, g.h * g.h * omega[i], 1e-13);
      }
    }
    free(u), free(v), free(psi), free(omega);
  }
  OK(IbsFlowDestroy(&flow));
}

/* The entries come from the factors, and so from the route that set-up takes. */
TEST(the_stress_operator_equals_its_entries_and_has_a_transpose) {
  const char *const kernels[] = {"hat", "roma", "gauss:1"};
  for (int i = 0; i < 2 * LENGTH(kernels); i++) {
    IbsFlow flow = two_bodies(kernels[i / 2], i % 2 ? 1 : 100, IBS_FORCING_PROJECTION);
    const PetscInt n = 2 * flow->info.points->count;
    const IbsShellType *type;
    void *context;
    Vec x, y, expected;
    Mat EBH, assembled, whole, dense;
    OK(IbsFlowCreateMats(flow, &EBH, NULL));
    OK(ibs_shell_query(EBH, &type, &context));
    OK(ibs_dense_create(WORLD, n, n, &assembled));
    OK(type->assemble(context, assembled));
    OK(ibs_dense_share(assembled));
    OK(ibs_dense_create_whole(WORLD, n, n, &whole));
    OK(ibs_dense_copy(assembled, whole));
    const double *entries = ibs_dense_column(whole, 0);
    OK(MatCreateDense(WORLD, PETSC_DECIDE, PETSC_DECIDE, n, n, NULL, &dense));
    for (PetscInt k = 0; k < n * n; k++)
      OK(MatSetValue(dense, k % n, k / n, entries[k], INSERT_VALUES));
    OK(MatDestroy(&whole));
    OK(MatAssemblyBegin(dense, MAT_FINAL_ASSEMBLY));
    OK(MatAssemblyEnd(dense, MAT_FINAL_ASSEMBLY));
    OK(MatCreateVecs(EBH, &x, &y));
    OK(VecDuplicate(y, &expected));
    OK(ibs_vec_random(x, 3));
    for (int transposed = 0; transposed < 2; transposed++) {
      OK((transposed ? MatMultTranspose : MatMult)(EBH, x, y));
      OK((transposed ? MatMultTranspose : MatMult)(dense, x, expected));
      NEAR(kernels[i / 2], vec_distance(y, expected), 0, 1e-11);
    }
    OK(MatDestroy(&assembled));
    OK(VecDestroy(&x) || VecDestroy(&y) || VecDestroy(&expected));
    OK(MatDestroy(&EBH) || MatDestroy(&dense) || IbsFlowDestroy(&flow));
  }
}

TEST(looking_at_the_stress_never_changes_the_flow) {
  IbsFlow flows[2];
  double drag[2];
  for (int looks = 0; looks < 2; looks++) {
    IbsFlow flow = flows[looks] = two_bodies("roma", 100, IBS_FORCING_EXPLICIT);
    advance(flow, 4);
    if (looks) {
      IbsRegularizer regularizer;
      Vec stress;
      OK(IbsFlowCreateStress(flow, &stress, NULL));
      OK(IbsFlowCreateRegularizer(flow, &regularizer));
      OK(IbsRegularizerSolve(regularizer, "filter", stress, NULL));
      OK(IbsRegularizerSolve(regularizer, "tikhonov:auto", stress, NULL));
      OK(IbsRegularizerDestroy(&regularizer) || VecDestroy(&stress));
    }
    advance(flow, 4);
    OK(IbsFlowGetHistory(flow, 8, 1, IBS_HISTORY_CD, &drag[looks]));
    OK(IbsFlowDestroy(&flows[looks]));
  }
  NEAR("drag", drag[1], drag[0], 0);
}

TEST(a_blown_up_flow_refuses_all_but_its_history) {
  IbsFlow flow = two_bodies("roma", 100, IBS_FORCING_PROJECTION);
  double drag;
  advance(flow, 2);
  if (flow->fluid.nest.rank == 0)
    ibs_nest_row(&flow->fluid.nest, flow->fluid.fields.omega, 2, 2)[2] = NAN;
  REFUSED(IbsFlowStep(flow), "blew up at step 3");
  REFUSED(IbsFlowSave(flow, "never-written.h5"), "cannot go on");
  REFUSED(IbsFlowGetHistory(flow, 3, 0, IBS_HISTORY_CD, &drag), "no step 3");
  OK(IbsFlowGetHistory(flow, 2, 0, IBS_HISTORY_CD, &drag));
  assert_true(isfinite(drag));
  OK(IbsFlowDestroy(&flow));
}

/* A made-up history, whose cycle grows to its full size as exp(-t / `settling`) decays. */
static const IbsShedding *judge(IbsFlow flow, double amplitude, double settling) {
  const IbsShedding *shedding;
  flow->info.steps = 10000;
  OK(ibs_history_reserve(&flow->history, flow->info.steps));
  for (PetscInt step = 1; step <= flow->info.steps; step++) {
    const double t = step * flow->info.dt, size = amplitude * (1 - exp(-t / settling));
    double *row = ibs_history_entry(&flow->history, step, 0, IBS_HISTORY_SLIP);
    memset(row, 0, ibs_history_width(&flow->history) * sizeof *row);
    row[IBS_HISTORY_CD] = 1.3 + size / 10 * cos(4 * M_PI * 0.197 * t);
    row[IBS_HISTORY_CL + 3] = 0.2 + size * sin(2 * M_PI * 0.197 * t);
  }
  OK(IbsFlowGetShedding(flow, &shedding));
  return shedding;
}

TEST(shedding_is_measured_only_once_it_has_settled) {
  IbsFlow flow = two_bodies("roma", 100, IBS_FORCING_PROJECTION);
  const IbsShedding *s = judge(flow, 0.7, 0.1);
  assert_string_equal(s->status, "shedding");
  NEAR("frequency", s->frequency, 0.197, 1e-7);
  NEAR("drag", s->cd_mean, 1.3, 1e-6);
  NEAR("its amplitude", s->cd_amplitude, 0.07, 1e-5);
  NEAR("lift", s->cl_mean, 0.2, 1e-6);
  NEAR("its amplitude", s->cl_amplitude, 0.7, 1e-5);
  assert_string_equal(judge(flow, 0.7, 20)->status, "not-settled");
  assert_true(isnan(s->frequency));
  assert_string_equal(judge(flow, 0, 1)->status, "steady");
  OK(IbsFlowDestroy(&flow));
}

/* Every count that has the fast transform, and the others up to 100. */
TEST(the_sine_transform_equals_its_sum) {
  enum { LONGEST = 800, LINES = IBS_BATCH - 1 };
  static double in[LINES][LONGEST], out[LINES][LONGEST], sine[2 * LONGEST];
  for (PetscInt N = 2; N <= LONGEST; N += N < 100 ? 1 : 4) {
    IbsTransform *transform;
    IbsBatch batch = {0};
    OK(ibs_transform_create(N, 1, &transform));
    for (int i = 0; i < 2 * N; i++) sine[i] = sin(M_PI * i / N);
    for (int line = 0; line < LINES; line++) {
      for (int i = 1; i < N; i++) in[line][i] = out[line][i] = cos(i * i + line);
      ibs_batch_add(&batch, out[line] + 1, out[line] + 1);
    }
    ibs_transform_sine(transform, 0, 0.5, &batch);
    for (int line = 0; line < LINES; line++) {
      for (int m = 1; m < N; m++) {
        double sum = 0;
        for (int i = 1; i < N; i++) sum += in[line][i] * sine[m * i % (2 * N)];
        NEAR("mode", out[line][m], sum / 2, 1e-15 * N);
      }
    }
    OK(ibs_transform_destroy(&transform));
  }
}

MAIN(T(every_kernel_leaves_no_slip),
     T(the_velocity_has_no_divergence_and_the_vorticity_as_its_curl),
     T(the_stress_operator_equals_its_entries_and_has_a_transpose),
     T(looking_at_the_stress_never_changes_the_flow),
     T(a_blown_up_flow_refuses_all_but_its_history),
     T(shedding_is_measured_only_once_it_has_settled), T(the_sine_transform_equals_its_sum))
