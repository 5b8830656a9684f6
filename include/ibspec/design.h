/* What makes a kernel's forces noisy, and kernels designed to make them quiet.
 *
 * The exact source f of the model problem satisfies (A + diag d) f = b. The mean of d / h is the
 * kernel's smearing, and the part that depends on a point's place in its cell is its ripple. The
 * measures here are taken on circles in an unbounded grid, and need no problem to be set up. */
#ifndef IBSPEC_DESIGN_H
#define IBSPEC_DESIGN_H

#include <ibspec/kernel.h>

/* `ripple` gets the ripple of `kernel`: the standard deviation of d / h over the places in a cell,
 * as a root mean square over the directions of the body, with ds = h. If the kernel does not sum to
 * one, its ripple grows as 1 / h, and this is the value for the model problem at h = 1/80. */
IBS_EXTERN PetscErrorCode IbsKernelMeasureRipple(IbsKernel kernel, PetscReal *ripple);

/* The two errors that `kernel` leaves in the source after a solve and one pass of the filter, as
 * root mean squares with ds = h, on circles that no design is fitted to. `smearing` gets that of
 * d / h: a wave of wavenumber k comes out too large by 2 k d. `noise` gets what is left of the
 * ripple, relative to the source: it does not fall with h. It is NaN if A is singular. */
IBS_EXTERN PetscErrorCode IbsKernelMeasureErrors(IbsKernel kernel, PetscReal *smearing,
                                                 PetscReal *noise);

typedef struct IbsDesign_ *IbsDesign;

/* A design is a quadratic spline. With x = pieces |r|, i = floor(x) and t = x - i,
 *
 *     phi(r) = a[i] (1 - t)^2 / 2 + a[i + 1] (1/2 + t (1 - t)) + a[i + 2] t^2 / 2
 *
 * for |r| < width / 2, and zero beyond. */
typedef struct {
  PetscInt width;      /* of the support, in cells */
  PetscInt pieces;     /* in one cell */
  PetscInt count;      /* of the coefficients: pieces width / 2 + 2 */
  const PetscReal *a;  /* the coefficients */
  PetscInt iterations; /* that the fit took */
} IbsDesignInfo;

/* Fits the kernel of `width` cells, from 3 to 6, that leaves the least smearing and noise together,
 * and puts it in `design`. This takes seconds, on the first rank of `comm`. The results are also
 * stored, as the kernels "designed:3" to "designed:6"; see docs/design.md. Collective, unlike the
 * other functions here. */
IBS_EXTERN PetscErrorCode IbsDesignCreate(MPI_Comm comm, PetscInt width, IbsDesign *design);

/* Frees `design` and sets it to NULL. */
IBS_EXTERN PetscErrorCode IbsDesignDestroy(IbsDesign *design);

/* Points `info` at the spline of `design`. */
IBS_EXTERN PetscErrorCode IbsDesignGetInfo(IbsDesign design, const IbsDesignInfo **info);

/* `phi` gets the value of `design` at `r` cells from its centre. */
IBS_EXTERN PetscErrorCode IbsDesignEvaluate(IbsDesign design, PetscReal r, PetscReal *phi);

#endif
