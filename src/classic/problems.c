/* Hansen's test problems: the integral of K(s, t) f(t) dt = g(s). The midpoint rule is scaled by
 * the square roots of both steps, so that the singular values approach the operator's. */
#include "base/base.h"

#include <ibspec/matrices.h>

typedef struct {
  const char *name, *description;
  double s[2], t[2];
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
  return 3 * t > 1 && 3 * t < 2;
}

static const Classic problems[] = {
    {"shaw", "light through a slit", {-M_PI_2, M_PI_2}, {-M_PI_2, M_PI_2}, shaw, two_humps},
    {"phillips", "convolution with a cosine bump", {-6, 6}, {-6, 6}, phillips, bump},
    {"baart", "an exponential kernel", {0, M_PI_2}, {0, M_PI}, baart, sin},
    {"deriv2", "the second derivative", {0, 1}, {0, 1}, deriv2, identity},
    {"gravity", "a buried mass from its field", {0, 1}, {0, 1}, gravity, two_sines},
    {"foxgood", "Fox and Goodwin's distance kernel", {0, 1}, {0, 1}, hypot, identity},
    {"heat", "the inverse heat equation", {0, 1}, {0, 1}, heat, pulse},
    {"wing", "a solution with jumps", {0, 1}, {0, 1}, wing, middle_third},
};

PetscErrorCode IbsClassicGetProblem(PetscInt index, const char **name, const char **description) {
  const bool known = index >= 0 && index < IBS_LENGTH(problems);
  *name = known ? problems[index].name : NULL;
  *description = known ? problems[index].description : NULL;
  return 0;
}

static PetscErrorCode discretize(const Classic *p, PetscInt n, Mat A, Vec exact) {
  const double ds = (p->s[1] - p->s[0]) / n, dt = (p->t[1] - p->t[0]) / n;
  double *entries, *f;
  PetscInt low, high;
  PetscCall(MatGetOwnershipRange(A, &low, &high));
  PetscCall(MatDenseGetArrayWrite(A, &entries));
  PetscCall(PetscMalloc1(n, &f));
  for (PetscInt j = 0; j < n; j++) {
    const double t = p->t[0] + (j + 0.5) * dt;
    f[j] = p->solution(t);
    for (PetscInt i = low; i < high; i++) { /* s equals t exactly on the diagonal of equal ranges */
      const double s = i == j && ds == dt ? t : p->s[0] + (i + 0.5) * ds;
      entries[(size_t)j * (high - low) + i - low] = sqrt(ds * dt) * p->kernel(s, t);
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
  const char *size = strchr(spec, ':');
  IbsAdvice advice = {.typed = spec};
  const Classic *problem = NULL;
  double n = 128;
  for (const Classic *p = problems; p < problems + IBS_LENGTH(problems); p++) {
    if (ibs_text_names(spec, p->name)) problem = p;
    ibs_advice_offer(&advice, p->name);
  }
  IBS_REQUIRE(problem, comm, "unknown problem '%s'; %s", spec, ibs_advice_text(&advice));
  IBS_REQUIRE(!size || (IbsTextToReal(size + 1, &n) && n == floor(n) && n >= 3 && n <= MOST_POINTS),
              comm, "in '%s', N must be a whole number from 3 to %d", spec, MOST_POINTS);
  PetscCall(ibs_require_memory(comm, 8 * n * n, spec, "use a smaller N"));
  PetscCall(MatCreateDense(comm, PETSC_DECIDE, PETSC_DECIDE, (PetscInt)n, (PetscInt)n, NULL, A));
  PetscCall(MatCreateVecs(*A, exact, NULL));
  return discretize(problem, (PetscInt)n, *A, *exact);
}
