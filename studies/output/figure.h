/* Figures. Each is a script from plots/, headed by the variables that a study sets here, and reads
 * nothing but the run's tables. */
#ifndef STUDIES_FIGURE_H
#define STUDIES_FIGURE_H

#include "output/run.h"

/* A run of rows in a table. The script sees series i as name[i], style[i], first[i] and last[i],
 * for i from 1 to n. */
typedef struct {
  const char *name;
  int style, first, last;
} Series;

/* The figure's files are called `name`, and `script` is in plots/. */
Figure *figure_create(Run *run, const char *name, const char *script);
void figure_series(Figure *figure, Series series);
void figure_text(Figure *figure, const char *variable, const char *text);
void figure_number(Figure *figure, const char *variable, double number);

/* Writes the scripts and runs gnuplot on them. Its absence is a warning. */
PetscErrorCode figures_draw(Run *run);

/* The colour and marker of each kernel. They depend on the name alone, unless two would clash. */
int *kernel_styles(Run *run, List names);

/* The text of a file in plots/, which the build puts into the program. */
const char *embedded_file(const char *name);

#endif
