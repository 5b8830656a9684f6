/* The spacing of the surface points, against what a kernel tolerates. */
#ifndef STUDIES_SPACING_H
#define STUDIES_SPACING_H

#include "cases/points.h"

typedef struct {
  double least, most; /* ds / h between neighbours */
  double limits[2];   /* the kernel's */
  bool within_limits; /* if so, a fault comes from how the points meet the grid */
  const char *fault;  /* in words; NULL if there is none */
} Verdict;

PetscErrorCode spacing_judge(const IbsPoints *points, double h, IbsKernel kernel, Verdict *verdict);

/* Warns of a fault, and names a --spacing that mends it. */
PetscErrorCode spacing_warn(Run *run, const Bodies *bodies, const IbsPoints *points, double h,
                            IbsKernel kernel);

#endif
