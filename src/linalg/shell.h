/* Operators that are known by their products, and the fast routes that they may offer. */
#ifndef IBS_SRC_SHELL_H
#define IBS_SRC_SHELL_H

#include "linalg/dense.h"

/* One kind of shell, M. Each function receives the context that ibs_shell_create() was given, and
 * is collective. All but `name` and `multiply` may be left out. */
typedef struct {
  const char *name;
  PetscErrorCode (*multiply)(void *context, Vec x, Vec y);           /* y = M x */
  PetscErrorCode (*multiply_transpose)(void *context, Vec x, Vec y); /* y = M^T x */
  PetscErrorCode (*destroy)(void *context);

  /* The fast routes fill a dense Mat of zeros, through linalg/entries.h. */

  /* Fills in the m x n entries of M. */
  PetscErrorCode (*assemble)(void *context, Mat dense);
  /* Fills in an upper triangular m x m matrix R with R^T R = M M^T. Round-off moves each
   * sigma_j(R)^2 by up to `gram_error`, beyond that of a backward stable QR. */
  PetscErrorCode (*reduce)(void *context, Mat triangle, double *gram_error);

  /* If M is sparse, this preallocates and assembles a MATAIJ that has the shell's layout. */
  PetscErrorCode (*assemble_sparse)(void *context, Mat sparse);
} IbsShellType;

/* Creates a MATSHELL. The sizes are those of MatCreateShell(), and may be PETSC_DECIDE or
 * PETSC_DETERMINE as there. `type` must outlive the Mat. Collective. */
PetscErrorCode ibs_shell_create(MPI_Comm comm, PetscInt local_rows, PetscInt local_columns,
                                PetscInt rows, PetscInt columns, const IbsShellType *type,
                                void *context, Mat *mat);

/* The type and the context of any Mat. If it was not made here, the type has no members and the
 * context is NULL. Pass NULL for a context that is not wanted. */
PetscErrorCode ibs_shell_query(Mat mat, const IbsShellType **type, void **context);

#endif
