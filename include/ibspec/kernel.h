/* Delta kernels: delta_h(x, y) = phi(x/h) phi(y/h) / h^2, with phi even and of unit integral. */
#ifndef IBSPEC_KERNEL_H
#define IBSPEC_KERNEL_H

#include <ibspec/base.h>

typedef struct IbsKernel_ *IbsKernel;

/* Sums over the grid nodes r = i - x that a kernel may hold fixed as the point x moves. */
typedef enum {
  IBS_MOMENT_0,        /* sum phi = 1 */
  IBS_MOMENT_1,        /* sum r phi = 0 */
  IBS_MOMENT_2,        /* sum r^2 phi is constant */
  IBS_MOMENT_3,        /* sum r^3 phi = 0 */
  IBS_MOMENT_EVEN_ODD, /* even and odd nodes carry equal weight */
  IBS_MOMENT_SQUARES   /* sum phi^2 is constant */
} IbsMoment;

typedef struct {
  const char *name;     /* as given */
  PetscReal width;      /* of the support, in cells */
  PetscReal reach;      /* the radius past which phi is below 1e-17 of its peak */
  PetscReal smoothness; /* k for class C^k: -1 with a jump, INFINITY if smooth */
  unsigned conditions;  /* bit m is set if the kernel meets IbsMoment m to round-off */
  PetscReal integral;   /* of its formula, which has been divided by this */
} IbsKernelInfo;

/* The pattern ("gauss:SIGMA") and description of the index-th family; NULL past the end. */
IBS_EXTERN PetscErrorCode IbsKernelGetFamily(PetscInt index, const char **pattern,
                                             const char **description);

/* `name` is a family with its parameter, such as "roma" or "bspline:6". The suffix "-sN" applies
 * Yang's smoothing operator, (S phi)(r) = the integral of phi from r - 1/2 to r + 1/2, N times. */
IBS_EXTERN PetscErrorCode IbsKernelCreate(MPI_Comm comm, const char name[], IbsKernel *kernel);

/* phi is the formula in r up to `radius`, scaled to unit integral. `name` may end in "-sN". */
IBS_EXTERN PetscErrorCode IbsKernelCreateFromFormula(MPI_Comm comm, const char name[],
                                                     PetscReal radius, const char formula[],
                                                     IbsKernel *kernel);
IBS_EXTERN PetscErrorCode IbsKernelDestroy(IbsKernel *kernel);
IBS_EXTERN PetscErrorCode IbsKernelGetInfo(IbsKernel kernel, const IbsKernelInfo **info);

/* phi(r), with r in cells. */
IBS_EXTERN PetscErrorCode IbsKernelEvaluate(IbsKernel kernel, PetscReal r, PetscReal *phi);

/* The integral of phi(r) cos(k r), with k in radians per cell. */
IBS_EXTERN PetscErrorCode IbsKernelTransform(IbsKernel kernel, PetscReal k, PetscReal *transform);

/* The least and the largest ds / h that suit the kernel. Nearer points see a wave between them only
 * through a transform below 1e-5 of its peak, or share their nodes. Farther ones spread a constant
 * with a ripple of over 25 %. */
IBS_EXTERN PetscErrorCode IbsKernelMeasureSpacing(IbsKernel kernel, PetscReal limits[2]);

/* The largest departure from a condition, measured over positions of the point in a cell. */
IBS_EXTERN PetscErrorCode IbsKernelMeasureDefect(IbsKernel kernel, IbsMoment moment,
                                                 PetscReal *defect);

#endif
