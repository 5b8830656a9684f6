/* PETSc's flexible GMRES, for an operator and a preconditioner that work on surface arrays. */
#ifndef IBS_SRC_FLOW_MOVING_ITERATION_H
#define IBS_SRC_FLOW_MOVING_ITERATION_H

#include "base/base.h"

#include <petscksp.h>

/* Overwrites `out` with a map of `in`. Both are whole on every rank. */
typedef PetscErrorCode IbsArrayMap(void *context, const double *in, double *out);

typedef struct {
  IbsArrayMap *multiply, *precondition;
  void *context;
  const char *prefix; /* of its PETSc options */
  double tolerance;   /* of the residual, relative to the right side */
  PetscInt most;      /* iterations */
  /* The rest exists after ibs_iteration_set_up(), and then the struct must not be moved. */
  KSP ksp;
  Vec right_side, solution;
  double *in, *out;
} IbsIteration;

/* For arrays of n numbers. All of these are collective. */
PetscErrorCode ibs_iteration_set_up(IbsIteration *iteration, MPI_Comm comm, PetscInt n);
PetscErrorCode ibs_iteration_destroy(IbsIteration *iteration);

/* Solves from a guess of zero. `count` gets the iterations, and `converged` whether they sufficed.
 */
PetscErrorCode ibs_iteration_solve(IbsIteration *iteration, const double *right_side,
                                   double *solution, PetscInt *count, bool *converged);

#endif
