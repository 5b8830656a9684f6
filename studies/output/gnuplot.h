/* Running gnuplot, without a shell. */
#ifndef STUDIES_GNUPLOT_H
#define STUDIES_GNUPLOT_H

#include "output/run.h"

/* The format `tex` is two files: the labels in NAME.tex, over the drawing in NAME-drawing.pdf. */
#define DRAWING_SUFFIX "-drawing"

/* The formats that a figure is drawn in: the run's, or else a GIF if its variable `animated` is
 * set. There are none under --format none. */
List gnuplot_formats(const Run *run, const json_t *description);

/* Draws NAME.gp in the run's folder, for each of these descriptions and in each of its formats. */
PetscErrorCode gnuplot_draw(Run *run, const json_t *descriptions);

#endif
