/* The model problem: find the surface source f and the field psi with
 *
 *   L psi = -H f + b_L,   E psi = psi_Gamma,   that is   A f = b = psi_Gamma - E L^-1 b_L.
 *
 * The data psi_Gamma and b_L come from the single-layer potential of a chosen exact source. */
#ifndef IBSPEC_POISSON_H
#define IBSPEC_POISSON_H

#include <ibspec/operators.h>
#include <ibspec/regularize.h>

typedef struct IbsPoisson_ *IbsPoisson;

typedef struct {
  PetscReal data_error; /* estimated relative error of the exact potential */
  /* The rest describe the last solve. */
  PetscReal roundoff;  /* estimated error of f from round-off and tolerance, over max |f_exact| */
  PetscBool singular;  /* A is singular to working precision, so f is one solution of many */
  PetscInt iterations; /* of the Krylov solver */
} IbsPoissonInfo;

/* Errors are max |value - exact| / max |exact|. */
typedef enum {
  IBS_MEASURE_INTEGRAL,       /* F = sum f ds */
  IBS_MEASURE_ERROR_INTEGRAL, /* |F - F_exact|, over the integral of |f_exact| */
  IBS_MEASURE_ERROR_SOURCE,   /* of f */
  IBS_MEASURE_ERROR_PSI,      /* of the field that f gives */
  IBS_MEASURE_ERROR_HF,       /* of H f */
  IBS_MEASURE_ERROR_ELINVHF   /* of E L^-1 H f */
} IbsMeasure;

/* `source` is the exact f, an expression in x, y, s (arc length) and theta (the angle about the
 * body's origin, from 0 to 2 pi). The grid work waits until it is needed. */
IBS_EXTERN PetscErrorCode IbsPoissonCreate(IbsOperators operators, const char source[],
                                           IbsPoisson *poisson);
IBS_EXTERN PetscErrorCode IbsPoissonDestroy(IbsPoisson *poisson);
IBS_EXTERN PetscErrorCode IbsPoissonGetInfo(IbsPoisson poisson, const IbsPoissonInfo **info);

/* Solve by a KSP on the shells, not by factoring A. Reads the -ksp_ and -pc_ options. */
IBS_EXTERN PetscErrorCode IbsPoissonSetMatrixFree(IbsPoisson poisson);

/* Fails, with the estimate, if a solve would not fit in memory. IbsPoissonSolve() checks too. */
IBS_EXTERN PetscErrorCode IbsPoissonCheckMemory(IbsPoisson poisson);

/* A, b and the exact f at the points. They belong to `poisson`, which solves for b as it
 * finds it, with any noise added. Pass NULL to skip one. */
IBS_EXTERN PetscErrorCode IbsPoissonGetSystem(IbsPoisson poisson, Mat *A, Vec *b, Vec *exact);

IBS_EXTERN PetscErrorCode IbsPoissonSolve(IbsPoisson poisson, Vec f);

/* The field psi = L^-1 (b_L - H f) of any source f. */
IBS_EXTERN PetscErrorCode IbsPoissonComputeField(IbsPoisson poisson, Vec f, Vec psi);

/* Measures any source f, such as a filtered or regularized one. */
IBS_EXTERN PetscErrorCode IbsPoissonMeasure(IbsPoisson poisson, Vec f, IbsMeasure measure,
                                            PetscReal *value);

/* A regularizer of A f = b, with b as it now stands. It knows the exact source, the filter, the
 * bodies and their ds, and is matrix-free if `poisson` is. */
IBS_EXTERN PetscErrorCode IbsPoissonCreateRegularizer(IbsPoisson poisson,
                                                      IbsRegularizer *regularizer);

#endif
