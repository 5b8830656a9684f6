/* The arithmetic on dense matrices, with one row for each storage: BLAS and LAPACK in whole.c, and
 * ScaLAPACK in spread.c. Only this folder includes it.
 *
 * The matrices of one call have the same storage. A routine of a whole matrix works on the calling
 * rank's copy, and one of a spread matrix is collective. Arrays are whole. */
#ifndef IBS_SRC_ROUTINES_H
#define IBS_SRC_ROUTINES_H

#include "linalg/dense.h"
#include "linalg/storage.h"

/* A part of the leading square of a matrix. The lower one is taken to have ones on its diagonal. */
typedef enum { IBS_UPPER, IBS_LOWER } IbsTriangle;

typedef struct {
  /* y <- y + scale S x, or the same with S^T, where S is `count` columns of A from `first` on. */
  void (*apply)(Mat A, IbsTransposition how, PetscInt first, PetscInt count, double scale,
                const double *x, double *y);
  /* x <- T^T x */
  void (*apply_transposed_triangle)(Mat T, IbsTriangle part, double *x);
  /* x <- T^-1 x, or T^-T x */
  void (*solve)(Mat T, IbsTriangle part, IbsTransposition how, double *x);

  /* C <- C + scale A B, or the same with A^T */
  void (*multiply)(double scale, Mat A, IbsTransposition how, Mat B, Mat C);
  /* B <- L B, for the lower triangle */
  void (*multiply_lower)(Mat L, Mat B);
  /* B <- T^-1 B, or B T^-1 */
  void (*divide)(Mat T, IbsTriangle part, IbsSide side, Mat B);
  /* Copies one strict triangle of a square matrix onto the other. */
  void (*mirror)(Mat A, IbsTriangle from);

  /* Overwrites the upper triangle with R, where R^T R = A. It returns whether there is one. */
  bool (*cholesky)(Mat A);
  /* Overwrites A, which is not wide, with L and U. Row i was swapped with row pivots[i] - 1. */
  PetscErrorCode (*lu)(Mat A, int *pivots, bool *singular);
  /* Overwrites the upper triangle of A, which is not wide, with the R of A = Q R. */
  PetscErrorCode (*qr)(Mat A);
  /* Overwrites a square triangle with that of the QR of itself over `rows`, which is spoilt. */
  PetscErrorCode (*fold)(Mat R, Mat rows);

  /* A = Q B P^T. B overwrites the main diagonal and the one above it, or the one below if A is
   * wide. The rest of A, and tau[IBS_LEFT] and tau[IBS_RIGHT], describe the reflections that make Q
   * and P. Each tau has room for the shorter side. */
  PetscErrorCode (*bidiagonalize)(Mat A, double *const tau[2]);
  /* C <- Q C on the left side, or P C on the right, or the same with the transpose. */
  PetscErrorCode (*reflect)(Mat A, IbsSide side, const double *tau, IbsTransposition how, Mat C);

  /* The same two for A = Q T Q^T, from the lower triangle. A whole matrix needs neither. */
  PetscErrorCode (*tridiagonalize)(Mat A, double *tau);
  PetscErrorCode (*reflect_symmetric)(Mat A, const double *tau, Mat C);
} IbsRoutines;

extern const IbsRoutines ibs_routines_whole, ibs_routines_spread;

static inline const IbsRoutines *ibs_routines(Mat dense) {
  return ibs_dense_is_spread(dense) ? &ibs_routines_spread : &ibs_routines_whole;
}

/* x <- P x, or P^T x, for the first `count` swaps of A = P L U. */
static inline void ibs_pivots_apply(PetscInt count, const int *pivots, IbsTransposition how,
                                    double *x) {
  for (PetscInt step = 0; step < count; step++) {
    const PetscInt i = how == IBS_TRANSPOSED ? step : count - 1 - step;
    const double moved = x[pivots[i] - 1];
    x[pivots[i] - 1] = x[i];
    x[i] = moved;
  }
}

/* Whether this rank takes part in factoring or multiplying the matrix. */
static inline bool ibs_dense_computes(Mat dense) {
  return ibs_dense_is_spread(dense) || ibs_is_first_rank(ibs_dense_comm(dense));
}

/* Makes `call` on the ranks that do. A failure on the first is everyone's. */
#define IBS_COMPUTE(dense, call) \
  ibs_share_error(ibs_dense_comm(dense), ibs_dense_computes(dense) ? (call) : 0)

#endif
