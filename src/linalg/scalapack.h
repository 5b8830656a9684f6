/* The routines of ScaLAPACK that spread.c calls. It has no C header, and PETSc wraps few of them.
 * Those in Fortran take the length of each string as a last, hidden argument. */
#ifndef IBS_SRC_SCALAPACK_H
#define IBS_SRC_SCALAPACK_H

#include <stddef.h>

/* A part of a matrix: the rank's entries, the first row and column from 1, and the descriptor. */
#define OPERAND(name) \
  double *name, const int *name##_row, const int *name##_column, const int *name##_descriptor
#define WORKSPACE double *work, const int *work_length, int *info

void pdgemm_(const char *trans_a, const char *trans_b, const int *m, const int *n, const int *k,
             const double *alpha, OPERAND(a), OPERAND(b), const double *beta, OPERAND(c));
void pdgeadd_(const char *trans, const int *m, const int *n, const double *alpha, OPERAND(a),
              const double *beta, OPERAND(c));
void pdtrsm_(const char *side, const char *uplo, const char *trans, const char *diag, const int *m,
             const int *n, const double *alpha, OPERAND(a), OPERAND(b));
void pdtrmm_(const char *side, const char *uplo, const char *trans, const char *diag, const int *m,
             const int *n, const double *alpha, OPERAND(a), OPERAND(b));
typedef void TriangleRoutine(const char *uplo, const char *trans, const char *diag, const int *n,
                             OPERAND(a), OPERAND(x), const int *step);
TriangleRoutine pdtrsv_, pdtrmv_;

void pdpotrf_(const char *uplo, const int *n, OPERAND(a), int *info, size_t);
void pdgetrf_(const int *m, const int *n, OPERAND(a), int *pivots, int *info);
void pdgeqrf_(const int *m, const int *n, OPERAND(a), double *tau, WORKSPACE);
typedef void ReflectionRoutine(const char *side, const char *trans, const int *m, const int *n,
                               const int *k, OPERAND(a), const double *tau, OPERAND(c), WORKSPACE,
                               size_t, size_t);
ReflectionRoutine pdormqr_, pdormlq_;
void pdgebrd_(const int *m, const int *n, OPERAND(a), double *d, double *e, double *tau_q,
              double *tau_p, WORKSPACE);
void pdsytrd_(const char *uplo, const int *n, OPERAND(a), double *d, double *e, double *tau,
              WORKSPACE, size_t);
void pdormtr_(const char *side, const char *uplo, const char *trans, const int *m, const int *n,
              OPERAND(a), const double *tau, OPERAND(c), WORKSPACE, size_t, size_t, size_t);

#undef OPERAND
#undef WORKSPACE

#endif
