/* Figures. Each is a script from plots/, headed by the variables that a study sets here, and reads
 * nothing but the run's tables. plots/figures/style.gp explains how to write one. The variables are
 * also kept in run.json, for `ibspec plot`. */
#ifndef STUDIES_FIGURE_H
#define STUDIES_FIGURE_H

#include "output/embedded.h"
#include "output/run.h"

/* A run of rows in a table. The script sees series i as name[i], style[i], first[i] and last[i],
 * for i from 1 to n. */
typedef struct {
  const char *name;
  int style, first, last;
} Series;

/* The figure's files are called `name`, and `script` is in plots/. Its variable `body` names the
 * run's bodies, unless the study sets it. */
Figure *figure_create(Run *run, const char *name, const char *script);
void figure_series(Figure *figure, Series series);
void figure_text(Figure *figure, const char *variable, const char *text);
void figure_number(Figure *figure, const char *variable, double number);

/* A value of the series that was added last, which the script sees as variable[i]. Whatever may
 * differ between runs that are overlaid belongs here. A series without it has NaN or "". */
void figure_series_text(Figure *figure, const char *variable, const char *text);
void figure_series_number(Figure *figure, const char *variable, double number);

/* A figure from a whole description, as in script.h, which it takes over. */
Figure *figure_adopt(Run *run, json_t *description);

/* A number as a description has it: whole if it can be, and null for a NaN. */
json_t *figure_json_number(double number);

/* The bodies among a run's parameters, as "circle:0.5 and naca:2412 at 10°"; "" if it has none. */
const char *figure_name_bodies(Run *run, const json_t *parameters);

/* Writes the scripts and runs gnuplot on them. Its absence is a warning. */
PetscErrorCode figures_draw(Run *run);

/* The colour and marker of each kernel. They depend on the name alone, unless two would clash. */
int *kernel_styles(Run *run, List names);

/* Variant 0 is a kernel's own style. The others keep its colour, and change its dash and marker. */
int style_variant(int style, int variant);
int variant_of_style(int style);

/* Styles that differ in colour and marker, for curves that are not told apart by their kernel. */
int style_in_turn(int turn);

#endif
