/* A kernel is a family's shape, smoothed `passes` times. */
#ifndef IBS_SRC_KERNEL_H
#define IBS_SRC_KERNEL_H

#include "base/expression.h"

#include <ibspec/kernel.h>

typedef struct IbsShape IbsShape;

struct IbsShape {
  double (*phi)(const IbsShape *shape, double r); /* for 0 <= r <= radius */
  double radius, smoothness;
  int order;           /* how many of the moments 0, 1, 2, ... are independent of position */
  unsigned conditions; /* the other IbsMoment bits that hold */
  double parameter;
  bool unnormalized;         /* phi needs dividing by its integral */
  IbsExpression *expression; /* of a user's kernel, which owns it */
};

typedef struct {
  const char *pattern; /* the name, then ":PARAMETER" if it takes one */
  const char *description;
  IbsShape shape;
  void (*configure)(IbsShape *shape); /* sets what depends on the parameter */
  double least, most;                 /* the parameter's range */
  bool whole;                         /* it is an integer */
} IbsFamily;

/* Ends with a NULL pattern. */
extern const IbsFamily ibs_families[];

struct IbsKernel_ {
  int references; /* the user's, and one for each object that can take new points */
  IbsKernelInfo info;
  IbsShape shape;
  double scale;                  /* gives the shape unit integral */
  int passes;                    /* of the smoothing operator */
  struct IbsKernelPiece *pieces; /* or NULL, until ibs_kernel_tabulate() */
};

/* With no `shape`, the name gives it. */
PetscErrorCode ibs_kernel_create(MPI_Comm comm, const char *name, const IbsShape *shape,
                                 IbsKernel *kernel);

enum { IBS_WIDEST_SPLINE = 32 };

/* The unit box convolved with itself to the given width, at any r. */
double ibs_bspline(int width, double r);

/* phi(r), smoothed and scaled, at any r. */
double ibs_kernel_value(IbsKernel kernel, double r);

/* A smoothed kernel's value is a quadrature. For a caller that needs very many, this fits series
 * that give the same to round-off, some fifty times as fast. */
PetscErrorCode ibs_kernel_tabulate(IbsKernel kernel);

#endif
