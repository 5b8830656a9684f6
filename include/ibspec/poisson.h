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

/* Creates the problem and its exact solution. The work on the grid waits until it is needed.
 * Collective.
 *   operators   the grid, kernel and points; the problem keeps a reference, and their surface
 *               cannot be set again while it lives
 *   source      the exact f, as a formula in x, y, s (arc length) and theta (the angle about the
 *               body's origin, from 0 to 2 pi), or in 3-D in x, y and z; it must be finite, and
 *               not zero at every point
 *   poisson     receives the problem, to be freed by IbsPoissonDestroy() */
IBS_EXTERN PetscErrorCode IbsPoissonCreate(IbsOperators operators, const char source[],
                                           IbsPoisson *poisson);

/* Creates the problem of another's source, for a new kernel, grid or sampling of the same bodies.
 * The two share their exact solution, which on a mesh is most of the work. Collective.
 *   operators   as for IbsPoissonCreate()
 *   like        the other problem, which may be freed first
 *   poisson     receives the problem, to be freed by IbsPoissonDestroy() */
IBS_EXTERN PetscErrorCode IbsPoissonCreateLike(IbsOperators operators, IbsPoisson like,
                                               IbsPoisson *poisson);

/* Frees a problem, once no regularizer uses it. Collective.
 *   poisson   the address of the handle, which may hold NULL, and is set to NULL */
IBS_EXTERN PetscErrorCode IbsPoissonDestroy(IbsPoisson *poisson);

/* Tells how far the data and the last solve can be trusted. Not collective.
 *   poisson   the problem
 *   info      receives a pointer that belongs to the problem, and follows each solve */
IBS_EXTERN PetscErrorCode IbsPoissonGetInfo(IbsPoisson poisson, const IbsPoissonInfo **info);

/* Makes later solves use a KSP on the shells, and not a factor of A. Reads the -ksp_ and -pc_
 * options. Collective.
 *   poisson   the problem */
IBS_EXTERN PetscErrorCode IbsPoissonSetMatrixFree(IbsPoisson poisson);

/* Fails, with the estimate, if a solve would not fit in memory. IbsPoissonSolve() checks too.
 * Collective.
 *   poisson   the problem */
IBS_EXTERN PetscErrorCode IbsPoissonCheckMemory(IbsPoisson poisson);

/* The same for the matrix of a direct solve alone, before the points are sampled. Collective.
 *   comm     the ranks that would solve it
 *   h        the grid's spacing, for the message
 *   points   how many there would be */
IBS_EXTERN PetscErrorCode IbsPoissonCheckSize(MPI_Comm comm, PetscReal h, PetscReal points);

/* Gives the system A f = b. All three parts belong to the problem, so do not destroy them. Each
 * vector has an entry for each point. Collective.
 *   poisson   the problem
 *   A         receives the shell -E L^-1 H; or NULL
 *   b         receives the right side; or NULL. Later solves see any change to it, such as noise
 *   exact     receives the exact f at the points; or NULL */
IBS_EXTERN PetscErrorCode IbsPoissonGetSystem(IbsPoisson poisson, Mat *A, Vec *b, Vec *exact);

/* Creates the shell A + diag d, with its transpose. d = b - A 1 is measured on the source f = 1,
 * and makes the equation one of the second kind. It costs two solves on the grid. Collective.
 *   poisson   the problem, whose own source plays no part
 *   mat       receives the shell, to be freed by MatDestroy() */
IBS_EXTERN PetscErrorCode IbsPoissonCreateCorrected(IbsPoisson poisson, Mat *mat);

/* Solves A f = b, and estimates the round-off in f. Collective.
 *   poisson   the problem
 *   f         receives the source at the points; make it by MatCreateVecs() of A */
IBS_EXTERN PetscErrorCode IbsPoissonSolve(IbsPoisson poisson, Vec f);

/* Computes the field psi = L^-1 (b_L - H f) of any source. Collective.
 *   poisson   the problem
 *   f         a source, with an entry for each point
 *   psi       receives the field at the nodes, with x varying fastest; make it by
 *             MatCreateVecs() of IBS_OPERATOR_L */
IBS_EXTERN PetscErrorCode IbsPoissonComputeField(IbsPoisson poisson, Vec f, Vec psi);

/* Measures any source, such as a filtered or regularized one, against the exact one. Collective.
 *   poisson   the problem
 *   f         a source, with an entry for each point
 *   measure   what to measure
 *   value     receives the result on every rank; NaN if f is not finite */
IBS_EXTERN PetscErrorCode IbsPoissonMeasure(IbsPoisson poisson, Vec f, IbsMeasure measure,
                                            PetscReal *value);

/* Creates a regularizer of A f = b, with b as it now stands. It is given the exact source, the
 * filter, the weights ds and the derivatives along the bodies. It is matrix-free if the problem
 * is. Collective.
 *   poisson       the problem, to which the regularizer keeps a reference
 *   regularizer   receives the regularizer, to be freed by IbsRegularizerDestroy() */
IBS_EXTERN PetscErrorCode IbsPoissonCreateRegularizer(IbsPoisson poisson,
                                                      IbsRegularizer *regularizer);

#endif
