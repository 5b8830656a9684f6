/* The model problem, from the inside. Both solvers find q = f ds from G q = b, where
 * G = -E L^-1 E^T / h^2 is symmetric whatever ds is. */
#ifndef IBS_SRC_POISSON_H
#define IBS_SRC_POISSON_H

#include "operators/operators.h"
#include "poisson/exact.h"

#include <ibspec/poisson.h>
#include <petscksp.h>

struct IbsPoisson_ {
  int references;
  IbsOperators operators;
  IbsPoissonInfo info;
  IbsExact exact;
  Mat A;
  Vec b, f_exact;
  double *values[2]; /* surface arrays */
  KSP ksp;           /* if matrix-free */
  /* These wait for their first use. */
  double *ring;      /* the Dirichlet data: the rows below and above, then the two columns */
  Vec image;         /* A f_exact */
  double data_scale; /* the size of the two terms whose difference is b */
};

/* The exact psi at the nodes of grid row j. */
void ibs_poisson_exact_row(IbsPoisson poisson, PetscInt j, double *psi);

/* field = L^-1 (b_L - H f) on this rank's rows; NULL stands for f = 0. */
PetscErrorCode ibs_poisson_field(IbsPoisson poisson, Vec f, double *field);

/* Like the direct solve, overwrites b with q, and `noise` (a perturbation of b) with its effect on
 * q. */
PetscErrorCode ibs_poisson_solve_krylov(IbsPoisson poisson, double *b, double *noise);

#endif
