/* A spectrum, from the inside: the SVD M = sum sigma_j u_j v_j^T of any Mat.
 *
 * spectrum.c holds the life cycle. It calls memory.c to see whether a job fits, and then dense.c
 * for all the values or krylov.c for the leading ones. projection.c expands vectors in the result.
 */
#ifndef IBS_SRC_SPECTRUM_H
#define IBS_SRC_SPECTRUM_H

#include "spectrum/basis.h"

#include <ibspec/spectrum.h>
#include <slepcsvd.h>

typedef struct IbsProjectionList IbsProjectionList;

struct IbsSpectrum_ {
  MPI_Comm comm;
  Mat mat;
  SVD krylov;           /* if only the leading values are wanted */
  IbsSvd dense;         /* or else this, once it is solved with vectors */
  bool values_only;     /* no vectors are wanted */
  IbsSpectrumInfo info; /* whose arrays are the next three, once a solve has succeeded */
  double *sigma, *error;
  PetscInt *cluster;
  IbsBasis left;  /* the u_j */
  IbsBasis right; /* the v_j; a reduction leaves them out, and then v_j = M^T u_j / sigma_j */
  IbsProjectionList *projections;
};

/* Creates `krylov` for the leading `count` values, reads its options, and sets info.count. */
PetscErrorCode ibs_spectrum_create_krylov(IbsSpectrum spectrum, PetscInt count);

/* Each fills in sigma, the bases, and that part of `error` which is peculiar to it. */
PetscErrorCode ibs_spectrum_solve_dense(IbsSpectrum spectrum);
PetscErrorCode ibs_spectrum_solve_krylov(IbsSpectrum spectrum);

PetscErrorCode ibs_projections_destroy(IbsProjectionList **list);

/* Refuses a spectrum that has no vectors. */
static inline PetscErrorCode ibs_spectrum_require_vectors(IbsSpectrum spectrum) {
  PetscCheck(spectrum->info.sigma, spectrum->comm, PETSC_ERR_ORDER,
             "call IbsSpectrumSolve() first");
  PetscCheck(!spectrum->values_only, spectrum->comm, PETSC_ERR_ORDER,
             "there are no vectors; do not call IbsSpectrumSetValuesOnly()");
  return 0;
}

#endif
