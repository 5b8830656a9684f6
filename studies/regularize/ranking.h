/* The methods from best to worst, in words, to end the summary. */
#ifndef STUDIES_RANKING_H
#define STUDIES_RANKING_H

#include "regularize/ensemble.h"

/* Prints nothing without an exact solution, or for a single method. */
void ranking_print(Run *run, const Ensemble *ensemble);

#endif
