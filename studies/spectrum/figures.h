/* The figures of the singular values and the coefficients. */
#ifndef STUDIES_SPECTRUM_FIGURES_H
#define STUDIES_SPECTRUM_FIGURES_H

#include "spectrum/findings.h"

/* Describes every figure that the finished tables have something for. */
void figures_describe(Run *run, const Subject *subject, const Cases *cases, Tables tables);

#endif
