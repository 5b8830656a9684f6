/* What the filter study shows of a surface in space. */
#ifndef STUDIES_FILTER_SURFACE_H
#define STUDIES_FILTER_SURFACE_H

#include "filter/results.h"
#include "output/vtk.h"

/* The files that have been written for ParaView, one for each time level. */
typedef struct {
  Collection series;
  int capacity;
  bool is_untimed; /* t is missing or does not rise, so the levels' numbers stand for it */
} Frames;

/* Writes a level for ParaView, and draws it if it is the first. */
PetscErrorCode surface_show(Run *run, const Result *result, const char *kernel, Frames *frames);

/* Makes a time series of the files, if there are several. */
PetscErrorCode frames_save(Run *run, Frames *frames);

#endif
