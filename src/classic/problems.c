/* Hansen's test problems. Each is an integral equation of the first kind:
 *
 *   the integral of K(s, t) f(t) dt = g(s).
 *
 * The matrix is A_ij = sqrt(ds dt) K(s_i, t_j), at the midpoints of equal cells. With that scaling
 * its singular values approach the operator's. A new problem is a kernel, a solution and a row. */
#include "base/base.h"

#include <ibspec/matrices.h>

typedef struct {
  const char *name, *description;
  double s[2], t[2]; /* the range of each variable */
  double (*kernel)(double s, double t);
  double (*solution)(double t);
} Classic;

static double square(double x) {
  return x * x;
}

static double identity(double t) {
  return t;
}

static double shaw(double s, double t) {
  const double u = M_PI * (sin(s) + sin(t));
  return square((cos(s) + cos(t)) * (u == 0 ? 1 : sin(u) / u));
}

static double two_humps(double t) {
  return 2 * exp(-6 * square(t - 0.8)) + exp(-2 * square(t + 0.5));
}

static double bump(double x) {
  return fabs(x) < 3 ? 1 + cos(M_PI * x / 3) : 0;
}

static double phillips(double s, double t) {
  return bump(s - t);
}

static double baart(double s, double t) {
  return exp(s * cos(t));
}

static double deriv2(double s, double t) {
  return fmin(s, t) * (fmax(s, t) - 1);
}

static double gravity(double s, double t) {
  const double depth = 0.25;
  return depth * pow(square(depth) + square(s - t), -1.5);
}

static double two_sines(double t) {
  return sin(M_PI * t) + sin(2 * M_PI * t) / 2;
}

static double heat(double s, double t) {
  return t < s ? pow(s - t, -1.5) * exp(-1 / (4 * (s - t))) / (2 * sqrt(M_PI)) : 0;
}

static double pulse(double t) {
  const double T = 20 * t;
  if (T < 2) return 3 * T * T / 16;
  if (T < 3) return 0.75 + (T - 2) * (3 - T);
  return T < 10 ? 0.75 * exp(-2 * (T - 3)) : 0;
}

static double wing(double s, double t) {
  return t * exp(-s * t * t);
}

static double middle_third(double t) {
  return 3 * t > 1 && 3 * t < 2 ? 1 : 0;
}

static const Classic problems[] = {
    {.name = "shaw",
     .description = "light through a slit",
     .s = {-M_PI_2, M_PI_2},
     .t = {-M_PI_2, M_PI_2},
     .kernel = shaw,
     .solution = two_humps},
    {.name = "phillips",
     .description = "convolution with a cosine bump",
     .s = {-6, 6},
     .t = {-6, 6},
     .kernel = phillips,
     .solution = bump},
    {.name = "baart",
     .description = "an exponential kernel",
     .s = {0, M_PI_2},
     .t = {0, M_PI},
     .kernel = baart,
     .solution = sin},
    {.name = "deriv2",
     .description = "the second derivative",
     .s = {0, 1},
     .t = {0, 1},
     .kernel = deriv2,
     .solution = identity},
    {.name = "gravity",
     .description = "a buried mass from its field",
     .s = {0, 1},
     .t = {0, 1},
     .kernel = gravity,
     .solution = two_sines},
    {.name = "foxgood",
     .description = "Fox and Goodwin's distance kernel",
     .s = {0, 1},
     .t = {0, 1},
     .kernel = hypot,
     .solution = identity},
    {.name = "heat",
     .description = "the inverse heat equation",
     .s = {0, 1},
     .t = {0, 1},
     .kernel = heat,
     .solution = pulse},
    {.name = "wing",
     .description = "a solution with jumps",
     .s = {0, 1},
     .t = {0, 1},
     .kernel = wing,
     .solution = middle_third},
};

PetscErrorCode IbsClassicGetProblem(PetscInt index, const char **name, const char **description) {
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(description);
  const bool known = index >= 0 && index < IBS_LENGTH(problems);
  *name = known ? problems[index].name : NULL;
  *description = known ? problems[index].description : NULL;
  return 0;
}

static PetscErrorCode discretize(const Classic *problem, PetscInt n, Mat A, Vec exact) {
  const double ds = (problem->s[1] - problem->s[0]) / n, dt = (problem->t[1] - problem->t[0]) / n;
  double *entries, *f;
  PetscInt low, high;
  PetscCall(MatGetOwnershipRange(A, &low, &high));
  PetscCall(MatDenseGetArrayWrite(A, &entries));
  PetscCall(PetscMalloc1(n, &f));
  for (PetscInt j = 0; j < n; j++) {
    const double t = problem->t[0] + (j + 0.5) * dt;
    f[j] = problem->solution(t);
    for (PetscInt i = low; i < high; i++) {
      /* Over equal ranges s must equal t exactly on the diagonal, where a kernel may jump. */
      const double s = i == j && ds == dt ? t : problem->s[0] + (i + 0.5) * ds;
      entries[(size_t)j * (high - low) + i - low] = sqrt(ds * dt) * problem->kernel(s, t);
    }
  }
  PetscCall(MatDenseRestoreArrayWrite(A, &entries));
  PetscCall(MatAssemblyBegin(A, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(A, MAT_FINAL_ASSEMBLY));
  PetscCall(IbsVecFill(exact, f));
  return PetscFree(f);
}

PetscErrorCode IbsClassicCreate(MPI_Comm comm, const char spec[], Mat *A, Vec *exact) {
  enum { MOST_POINTS = 40000 }; /* N^2 must fit an index */
  IBS_NOT_NULL(spec);
  IBS_NOT_NULL(A);
  IBS_NOT_NULL(exact);
  const char *size = strchr(spec, ':');
  IbsAdvice advice = {.typed = spec};
  const Classic *problem = NULL;
  double n = 128;
  for (PetscInt i = 0; i < IBS_LENGTH(problems); i++) {
    if (ibs_text_names(spec, problems[i].name)) problem = &problems[i];
    ibs_advice_offer(&advice, problems[i].name);
  }
  IBS_REQUIRE(problem, comm, "unknown problem '%s'; %s", spec, ibs_advice_text(&advice));
  IBS_REQUIRE(!size || (IbsTextToReal(size + 1, &n) && n == floor(n) && n >= 3 && n <= MOST_POINTS),
              comm, "in '%s', N must be a whole number from 3 to %d", spec, MOST_POINTS);
  PetscCall(ibs_require_memory(comm, 8 * n * n, spec, "use a smaller N"));
  PetscCall(MatCreateDense(comm, PETSC_DECIDE, PETSC_DECIDE, (PetscInt)n, (PetscInt)n, NULL, A));
  PetscCall(MatCreateVecs(*A, exact, NULL));
  return discretize(problem, (PetscInt)n, *A, *exact);
}
