/* The model problem, from the inside.
 *
 * Both solvers find the point strengths q = f ds from G q = b, where G = -E L^-1 E^T / h^d on a
 * grid of dimension d. Unlike A = G diag(ds), it is symmetric however the points are spaced. */
#ifndef IBS_SRC_POISSON_H
#define IBS_SRC_POISSON_H

#include "operators/operators.h"
#include "poisson/exact.h"

#include <ibspec/poisson.h>
#include <petscksp.h>

/* A row of nodes just outside the grid, and the row of this rank's field that it lies beside. */
typedef struct {
  PetscInt j, l;
  size_t beside;
} IbsOuterRow;

/* The exact psi on the nodes just outside the grid that this rank's nodes have for neighbours. */
typedef struct {
  double *ends; /* a pair for each of this rank's rows: left, then right */
  PetscInt count;
  IbsOuterRow *rows;
  double *along; /* on each of those `count` rows in turn */
} IbsBoundaryData;

/* The exact psi on one grid. Problems that differ only in kernel or points share it. Each part
 * waits for its first use. */
typedef struct {
  int references;
  IbsBoundaryData boundary;
  double *field; /* on this rank's nodes; kept only if it is shared and small */
} IbsGridData;

struct IbsPoisson_ {
  int references;
  IbsOperators operators; /* kept alive by A */
  IbsPoissonInfo info;
  char *source;
  IbsExact exact;
  IbsGridData *on_grid;
  Mat A;
  Vec f_exact;
  KSP ksp;         /* if the solve is matrix-free */
  double *work[2]; /* two surface arrays, which any function may overwrite */
  /* These wait for their first use. */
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

/* The exact psi at the nodes of a row of this rank's field. Safe in threads. */
void ibs_poisson_exact_row(IbsPoisson poisson, size_t row, double *psi);

/* Lends the exact psi on all those rows, or gives NULL if it is not worth keeping. */
PetscErrorCode ibs_poisson_exact_field(IbsPoisson poisson, const double **psi);

/* field = L^-1 (b_L - H f) on this rank's slab. NULL stands for f = 0, and then only the layers
 * that the points touch are finished. */
PetscErrorCode ibs_poisson_field(IbsPoisson poisson, Vec f, double *field);

/* Each solver overwrites `b` with q, and `noise`, a perturbation of b, with its effect on q. */
PetscErrorCode ibs_poisson_solve_direct(IbsPoisson poisson, double *b, double *noise);
PetscErrorCode ibs_poisson_solve_krylov(IbsPoisson poisson, double *b, double *noise);

/* Makes `pc` an approximate inverse of G. `operators` must outlive it. */
PetscErrorCode ibs_poisson_set_preconditioner(IbsOperators operators, PC pc);

#endif
