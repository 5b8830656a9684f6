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

/* The properties of a kernel, with any smoothing included. */
typedef struct {
  const char *name;     /* as given */
  PetscReal width;      /* of the support, in cells */
  PetscReal reach;      /* the radius past which phi is below 1e-17 of its peak */
  PetscReal smoothness; /* k for class C^k: -1 with a jump, INFINITY if smooth */
  unsigned conditions;  /* bit m is set if the kernel meets IbsMoment m to round-off */
  PetscReal integral;   /* of its formula, which has been divided by this */
} IbsKernelInfo;

/* Lists the families that IbsKernelCreate() knows. Not collective.
 *
 *   index         counts from 0
 *   pattern       gets a constant string such as "gauss:SIGMA", or NULL past the last family
 *   description   gets a constant line of text, or NULL likewise */
IBS_EXTERN PetscErrorCode IbsKernelGetFamily(PetscInt index, const char **pattern,
                                             const char **description);

/* Creates a kernel by name. The suffix "-sN" applies Yang's smoothing operator N times, where (S
 * phi)(r) is the integral of phi from r - 1/2 to r + 1/2. Collective.
 *
 *   comm     the ranks that make the call, all with the same arguments
 *   name     a family with its parameter, such as "roma", "bspline:6" or "hat-s2"
 *   kernel   gets the kernel, to be freed with IbsKernelDestroy() */
IBS_EXTERN PetscErrorCode IbsKernelCreate(MPI_Comm comm, const char name[], IbsKernel *kernel);

/* Creates a kernel from a formula, scaled to unit integral. Its smoothness and the conditions
 * that it meets are measured. Collective.
 *
 *   comm      the ranks that make the call, all with the same arguments
 *   name      what to call it; the suffix "-sN" smooths it, as in IbsKernelCreate()
 *   radius    in cells, from 0.5 to 32; phi is zero beyond it
 *   formula   phi for r from 0 to the radius, such as "(1 - r/3)^4 * (4*r/3 + 1)"
 *   kernel    gets the kernel, to be freed with IbsKernelDestroy() */
IBS_EXTERN PetscErrorCode IbsKernelCreateFromFormula(MPI_Comm comm, const char name[],
                                                     PetscReal radius, const char formula[],
                                                     IbsKernel *kernel);

/* Gives up a kernel. It lasts as long as another object uses it. Not collective.
 *
 *   kernel   the kernel, or a NULL handle; it is set to NULL */
IBS_EXTERN PetscErrorCode IbsKernelDestroy(IbsKernel *kernel);

/* Describes a kernel. Not collective.
 *
 *   kernel   the kernel
 *   info     gets a view that belongs to the kernel */
IBS_EXTERN PetscErrorCode IbsKernelGetInfo(IbsKernel kernel, const IbsKernelInfo **info);

/* Evaluates a kernel. Not collective.
 *
 *   kernel   the kernel
 *   r        the distance from its centre, in cells and of either sign
 *   phi      gets phi(r) */
IBS_EXTERN PetscErrorCode IbsKernelEvaluate(IbsKernel kernel, PetscReal r, PetscReal *phi);

/* Evaluates a kernel's Fourier transform. Not collective.
 *
 *   kernel      the kernel
 *   k           the wavenumber, in radians per cell
 *   transform   gets the integral of phi(r) cos(k r) over all r */
IBS_EXTERN PetscErrorCode IbsKernelTransform(IbsKernel kernel, PetscReal k, PetscReal *transform);

/* Finds the spacings of points that suit a kernel. Below limits[0], E is nearly rank-deficient:
 * points share their nodes, or the kernel's transform is under 1e-5 of its peak for the shortest
 * wave that they carry. It is at least 0.95 for a kernel with negative lobes, whose filter is
 * weaker. Above limits[1], a spread constant H 1 varies by over 25 %. Not collective.
 *
 *   kernel   the kernel
 *   limits   gets the least and the largest ds / h, to 0.05 */
IBS_EXTERN PetscErrorCode IbsKernelMeasureSpacing(IbsKernel kernel, PetscReal limits[2]);

/* Measures how well a kernel meets a condition. Not collective.
 *
 *   kernel   the kernel
 *   moment   the condition
 *   defect   gets the largest departure from it, over the positions of a point in a cell */
IBS_EXTERN PetscErrorCode IbsKernelMeasureDefect(IbsKernel kernel, IbsMoment moment,
                                                 PetscReal *defect);

#endif
