/* What the tests of the regularizer share: small problems, and GSL's answers to them. */
#ifndef TESTS_TWIN_H
#define TESTS_TWIN_H

#include "check.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit.h>

enum { M = 40, N = 24 };

/* A problem held twice: by a regularizer, and by GSL. */
typedef struct {
  Mat A;
  Vec b, f;
  IbsRegularizer regularizer;
  gsl_matrix *X;
  gsl_vector *y, *c;
  gsl_multifit_linear_workspace *work;
} Twin;

static inline Twin twin(size_t m, size_t n, double (*entry)(double i, double j),
                        double (*data)(double i)) {
  Twin t = {.X = gsl_matrix_alloc(m, n),
            gsl_vector_alloc(m),
            gsl_vector_alloc(n),
            gsl_multifit_linear_alloc(m, n)};
  OK(MatCreateDense(WORLD, PETSC_DECIDE, PETSC_DECIDE, (PetscInt)m, (PetscInt)n, NULL, &t.A));
  for (size_t i = 0; i < m; i++) {
    gsl_vector_set(t.y, i, data((double)i));
    for (size_t j = 0; j < n; j++) {
      gsl_matrix_set(t.X, i, j, entry((double)i, (double)j));
      OK(MatSetValue(t.A, (PetscInt)i, (PetscInt)j, gsl_matrix_get(t.X, i, j), INSERT_VALUES));
    }
  }
  OK(MatAssemblyBegin(t.A, MAT_FINAL_ASSEMBLY));
  OK(MatAssemblyEnd(t.A, MAT_FINAL_ASSEMBLY));
  OK(MatCreateVecs(t.A, &t.f, &t.b));
  OK(IbsVecFill(t.b, t.y->data));
  OK(IbsRegularizerCreate(t.A, t.b, &t.regularizer));
  gsl_multifit_linear_svd(t.X, t.work);
  return t;
}

static inline void release(Twin *t) {
  OK(IbsRegularizerDestroy(&t->regularizer));
  OK(VecDestroy(&t->b));
  OK(VecDestroy(&t->f));
  OK(MatDestroy(&t->A));
  gsl_matrix_free(t->X);
  gsl_vector_free(t->y);
  gsl_vector_free(t->c);
  gsl_multifit_linear_free(t->work);
}

static inline const IbsChoice *solve(const Twin *t, const char *method) {
  const IbsChoice *choice;
  OK(IbsRegularizerSolve(t->regularizer, method, t->f, &choice));
  return choice;
}

static inline void expect_gsl_solution(const Twin *t, const char *method, double tolerance) {
  double f[N];
  solve(t, method);
  OK(IbsVecGather(t->f, f));
  for (size_t j = 0; j < t->c->size; j++) NEAR(method, f[j], gsl_vector_get(t->c, j), tolerance);
}

static inline double hilbert(double i, double j) {
  return 1 / (i + j + 1);
}

static inline double alternating(double i) {
  return cos(M_PI * i);
}

static inline double blur(double i, double j) {
  return 1 / (1 + pow((i / M - j / N) * 6, 2)) / N;
}

static inline double noisy_bump(double i) {
  double sum = 1e-3 * sin(i * i * 12.9898);
  for (int j = 0; j < N; j++) sum += blur(i, j) * sin(M_PI * j / N);
  return sum;
}

/* GSL's solution for one lambda, with the logarithms of its two norms. */
typedef struct {
  double f[N], log_residual, log_norm;
} Point;

static inline Point gsl_point(const Twin *t, double lambda) {
  double residual, norm;
  Point p;
  gsl_multifit_linear_solve(lambda, t->X, t->y, t->c, &residual, &norm, t->work);
  for (size_t j = 0; j < N; j++) p.f[j] = gsl_vector_get(t->c, j);
  p.log_residual = log(residual);
  p.log_norm = log(norm);
  return p;
}

#endif
