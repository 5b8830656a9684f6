/* The model problem, from the inside.
 *
 * Both solvers find the point strengths q = f ds from G q = b, where G = -E L^-1 E^T / h^2. Unlike
 * A = G diag(ds), it is symmetric however unevenly the points are spaced. */
#ifndef IBS_SRC_POISSON_H
#define IBS_SRC_POISSON_H

#include "operators/operators.h"
#include "poisson/exact.h"

#include <ibspec/poisson.h>
#include <petscksp.h>

/* The exact psi on the nodes just outside the grid. */
typedef struct {
  double *below, *above; /* a value for each column */
  double *sides;         /* a pair for each of this rank's rows: left, then right */
} IbsBoundaryData;

struct IbsPoisson_ {
  int references;
  IbsOperators operators; /* kept alive by A */
  IbsPoissonInfo info;
  IbsExact exact;
  Mat A;
  Vec f_exact;
  KSP ksp;         /* if the solve is matrix-free */
  double *work[2]; /* two surface arrays, which any function may overwrite */
  /* These wait for their first use. */
  IbsBoundaryData boundary;
  Vec b;
  double data_scale; /* the size of the two terms whose difference is b */
  Vec exact_image;   /* A f_exact */
};

/* Refuses a Vec that does not have an entry for each point. */
static inline PetscErrorCode ibs_poisson_require_source(IbsPoisson poisson, Vec f) {
  PetscInt size;
  PetscCall(VecGetSize(f, &size));
  IBS_REQUIRE(size == poisson->operators->points.count, poisson->operators->comm,
              "a source of the wrong size; make it by MatCreateVecs() of A");
  return 0;
}

/* The exact psi at the nodes of grid row j. */
void ibs_poisson_exact_row(IbsPoisson poisson, PetscInt j, double *psi);

/* field = L^-1 (b_L - H f) on this rank's rows. NULL stands for f = 0, and then only the rows that
 * the points touch are finished. */
PetscErrorCode ibs_poisson_field(IbsPoisson poisson, Vec f, double *field);

/* Each solver overwrites `b` with q, and `noise`, a perturbation of b, with its effect on q. */
PetscErrorCode ibs_poisson_solve_direct(IbsPoisson poisson, double *b, double *noise);
PetscErrorCode ibs_poisson_solve_krylov(IbsPoisson poisson, double *b, double *noise);

/* Makes `pc` an approximate inverse of G. `operators` must outlive it. */
PetscErrorCode ibs_poisson_set_preconditioner(IbsOperators operators, PC pc);

#endif
