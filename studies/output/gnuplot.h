/* Running gnuplot, without a shell. */
#ifndef STUDIES_GNUPLOT_H
#define STUDIES_GNUPLOT_H

#include "output/run.h"

/* The format `tex` is two files: the labels in NAME.tex, over the drawing in NAME-drawing.pdf. */
#define DRAWING_SUFFIX "-drawing"

/* Draws NAME.gp in the run's folder, for each name and in each of the run's formats. */
PetscErrorCode gnuplot_draw(Run *run, List names);

#endif
