/* A spectrum, from the inside. */
#ifndef IBS_SRC_SPECTRUM_H
#define IBS_SRC_SPECTRUM_H

#include "linalg/dense.h"

#include <ibspec/spectrum.h>
#include <slepcsvd.h>

/* This rank's rows of the singular vectors on one side, a vector a column. */
typedef struct {
  PetscInt size, first, rows;
  double *columns; /* NULL on the right after a reduction: there v_j = M^T u_j / sigma_j */
} IbsBasis;

typedef struct IbsProjectionList IbsProjectionList;

struct IbsSpectrum_ {
  MPI_Comm comm;
  Mat mat;
  SVD krylov; /* if only the leading values are wanted */
  IbsSpectrumInfo info;
  double *sigma, *error;
  PetscInt *cluster;
  IbsBasis basis[2];
  IbsProjectionList *projections;
};

/* Each route fills sigma, error and the bases. */
PetscErrorCode ibs_spectrum_solve_dense(IbsSpectrum spectrum);
PetscErrorCode ibs_spectrum_solve_krylov(IbsSpectrum spectrum);

/* The products of the first `count` columns with `vector`. */
PetscErrorCode ibs_basis_project(const IbsBasis *basis, PetscInt count, Vec vector,
                                 double *products);

PetscErrorCode ibs_projections_destroy(IbsProjectionList **list);

#endif
