/* Kernels from the options that name and define them. */
#ifndef STUDIES_KERNELS_H
#define STUDIES_KERNELS_H

#include "cli/options.h"

extern const Option kernel_options[];

typedef struct {
  List names;
  IbsKernel *kernel;
  const int *style;
} Kernels;

/* With --define-kernel and no --kernel, the list is of the kernels defined. */
PetscErrorCode kernels_read(Run *run, Kernels *kernels);
PetscErrorCode kernels_destroy(Kernels *kernels);

/* A named kernel, or one that --define-kernel names. */
PetscErrorCode kernel_create(Run *run, const char *name, IbsKernel *kernel);

#endif
