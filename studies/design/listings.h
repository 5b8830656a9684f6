/* A designed kernel as a function that a solver's author can paste. */
#ifndef STUDIES_LISTINGS_H
#define STUDIES_LISTINGS_H

#include "output/run.h"

/* Writes design.c, design.f90 and design.py. */
PetscErrorCode listings_write(Run *run, const IbsDesignInfo *design, bool has_lobes);

#endif
