/* The singular value decomposition M = sum sigma_j u_j v_j^T of any Mat that has MatMult() and
 * MatMultTranspose(), largest value first. Indices count from 0. */
#ifndef IBSPEC_SPECTRUM_H
#define IBSPEC_SPECTRUM_H

#include <ibspec/base.h>

typedef struct IbsSpectrum_ *IbsSpectrum;

typedef struct {
  PetscInt count;          /* of values found */
  PetscInt total;          /* that M has */
  const PetscReal *sigma;  /* the values */
  const PetscReal *error;  /* their absolute errors, estimated on the safe side */
  const PetscInt *cluster; /* from 1; shared by neighbours whose vectors cannot be told apart */
} IbsSpectrumInfo;

/* The coefficients of a vector x on the right singular vectors. */
typedef struct {
  const PetscReal *alpha;    /* |v_j^T x| */
  const PetscReal *envelope; /* a line through the peaks, which bridges the zeros of symmetry */
  const PetscReal *floor;    /* an alpha below this is round-off */
  PetscReal in_span;         /* |alpha| / |x| */
  PetscReal tail;       /* the RMS of the later half, over alpha[0]; NaN unless all are found */
  PetscReal tail_floor; /* the same of `floor` */
} IbsProjection;

/* By default all values are found, by a dense SVD of M or of the reduction that M offers. */
IBS_EXTERN PetscErrorCode IbsSpectrumCreate(Mat mat, IbsSpectrum *spectrum);
IBS_EXTERN PetscErrorCode IbsSpectrumDestroy(IbsSpectrum *spectrum);

/* Find only the leading `count`, by SLEPc's Krylov SVD. Reads the -svd_ options. */
IBS_EXTERN PetscErrorCode IbsSpectrumSetCount(IbsSpectrum spectrum, PetscInt count);

/* Fails, with the estimate, if a solve would not fit in memory or in LAPACK's 32-bit workspace.
 * IbsSpectrumSolve() checks too. */
IBS_EXTERN PetscErrorCode IbsSpectrumCheckMemory(IbsSpectrum spectrum);

IBS_EXTERN PetscErrorCode IbsSpectrumSolve(IbsSpectrum spectrum);

/* `count` and `total` are known at once, and the arrays after IbsSpectrumSolve(). */
IBS_EXTERN PetscErrorCode IbsSpectrumGetInfo(IbsSpectrum spectrum, const IbsSpectrumInfo **info);

/* Fills u_j and v_j, signed so that u_j's largest entry is positive; either may be NULL. */
IBS_EXTERN PetscErrorCode IbsSpectrumGetVectors(IbsSpectrum spectrum, PetscInt j, Vec u, Vec v);

/* Each result lasts as long as `spectrum`. */
IBS_EXTERN PetscErrorCode IbsSpectrumProject(IbsSpectrum spectrum, Vec x,
                                             const IbsProjection **projection);

/* The same for the solution of M x = b, without forming it: alpha_j = |u_j^T b| / sigma_j. */
IBS_EXTERN PetscErrorCode IbsSpectrumProjectSolution(IbsSpectrum spectrum, Vec b,
                                                     const IbsProjection **projection);

#endif
