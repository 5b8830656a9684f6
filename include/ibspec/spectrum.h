/* The singular value decomposition M = sum sigma_j u_j v_j^T of any Mat that has MatMult() and
 * MatMultTranspose(), largest value first. Indices count from 0. */
#ifndef IBSPEC_SPECTRUM_H
#define IBSPEC_SPECTRUM_H

#include <ibspec/base.h>

typedef struct IbsSpectrum_ *IbsSpectrum;

/* Each array has `count` entries, whole on every rank. It lasts until the next solve, or until the
 * count is set. */
typedef struct {
  PetscInt count;          /* of the values found */
  PetscInt total;          /* of the values that M has: the smaller of its two sizes */
  const PetscReal *sigma;  /* the values */
  const PetscReal *error;  /* their absolute errors, estimated on the safe side */
  const PetscInt *cluster; /* from 1; shared by neighbours whose vectors cannot be told apart */
} IbsSpectrumInfo;

/* The coefficients of a vector x on the right singular vectors. Each array has an entry for each
 * value found, and is whole on every rank. */
typedef struct {
  const PetscReal *alpha;    /* |v_j^T x| */
  const PetscReal *envelope; /* alpha's upper envelope, which skips those zero by symmetry */
  const PetscReal *floor;    /* an alpha below this is round-off */
  PetscReal in_span;         /* |alpha| / |x|; NaN if x is zero or was not formed */
  PetscReal tail; /* the RMS of the later half, over alpha[leading]; NaN unless all are found */
  PetscReal tail_floor; /* the same of `floor` */
  PetscInt
      leading; /* 0, unless sigma_j alpha_j is 100 times larger at another j, and then that j */
} IbsProjection;

/* Creates a spectrum, and computes nothing yet. Unless a count is set, all values will be found,
 * by a dense SVD of M, or of a triangle R with R^T R = M M^T if M offers one. Collective.
 *   mat        M, which must not be empty; the spectrum keeps a reference to it
 *   spectrum   receives the spectrum, to be freed by IbsSpectrumDestroy() */
IBS_EXTERN PetscErrorCode IbsSpectrumCreate(Mat mat, IbsSpectrum *spectrum);

/* Frees a spectrum, with its info and its projections. Collective.
 *   spectrum   the address of the handle, which may hold NULL, and is set to NULL */
IBS_EXTERN PetscErrorCode IbsSpectrumDestroy(IbsSpectrum *spectrum);

/* Asks for only the leading values, by SLEPc's Krylov SVD, which needs only products. Reads the
 * -svd_ options, and discards any earlier results. Collective.
 *   spectrum   the spectrum
 *   count      how many values, from 1; it is cut to the total, and -svd_nsv overrides it */
IBS_EXTERN PetscErrorCode IbsSpectrumSetCount(IbsSpectrum spectrum, PetscInt count);

/* Asks for no vectors, which makes a dense SVD quicker. Vectors and projections are then refused.
 * Discards any earlier results. Collective.
 *   spectrum   the spectrum */
IBS_EXTERN PetscErrorCode IbsSpectrumSetValuesOnly(IbsSpectrum spectrum);

/* Fails, with the estimate, if a solve would not fit in memory or in LAPACK's 32-bit workspace.
 * IbsSpectrumSolve() checks too. Collective.
 *   spectrum   the spectrum */
IBS_EXTERN PetscErrorCode IbsSpectrumCheckMemory(IbsSpectrum spectrum);

/* Finds the values and vectors of M as it now stands. Collective.
 *   spectrum   the spectrum */
IBS_EXTERN PetscErrorCode IbsSpectrumSolve(IbsSpectrum spectrum);

/* Gives the results. The count and the total are known at once, and the arrays are NULL until
 * IbsSpectrumSolve(). Not collective.
 *   spectrum   the spectrum
 *   info       receives a pointer that belongs to the spectrum */
IBS_EXTERN PetscErrorCode IbsSpectrumGetInfo(IbsSpectrum spectrum, const IbsSpectrumInfo **info);

/* Fills in one pair of unit singular vectors, signed so that u_j's largest entry is positive.
 * Collective.
 *   spectrum   a solved spectrum
 *   j          the index of the pair, from 0 to count - 1
 *   u          receives u_j, laid out as the left vector of MatCreateVecs(); or NULL
 *   v          receives v_j, laid out as the right vector; or NULL */
IBS_EXTERN PetscErrorCode IbsSpectrumGetVectors(IbsSpectrum spectrum, PetscInt j, Vec u, Vec v);

/* Finds the coefficients of a vector on the right singular vectors. Collective.
 *   spectrum     a solved spectrum
 *   x            a vector that M can multiply
 *   projection   receives a result that belongs to the spectrum, and lasts as long */
IBS_EXTERN PetscErrorCode IbsSpectrumProject(IbsSpectrum spectrum, Vec x,
                                             const IbsProjection **projection);

/* Does the same for the solution of M x = b, without forming it: alpha_j = |u_j^T b| / sigma_j.
 * Collective.
 *   spectrum     a solved spectrum
 *   b            the right side, laid out as the left vector of MatCreateVecs()
 *   projection   receives a result that belongs to the spectrum, and lasts as long */
IBS_EXTERN PetscErrorCode IbsSpectrumProjectSolution(IbsSpectrum spectrum, Vec b,
                                                     const IbsProjection **projection);

#endif
