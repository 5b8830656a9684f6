/* The paper study: runs of the other studies, and a report of what they give. */
#ifndef STUDIES_PAPER_PAPER_H
#define STUDIES_PAPER_PAPER_H

#include "output/table.h"

typedef enum { QUICK, FULL } Level;

/* Each part is a run in a folder of its own. */
typedef enum {
  POISSON,
  SPECTRUM,
  SMOOTHNESS,
  MOMENT,
  ROTATING_10,
  ROTATING_200,
  CROSSFLOW,
  SHEDDING,
  PARTS
} Part;

const char *part_folder(Part part);

/* The command line, after "ibspec" and without the options of its output. */
const char *part_command(Run *run, Part part, Level level);

/* The seconds that all the parts would take, from the speed of a short flow. */
PetscErrorCode parts_estimate(Run *run, Level level, double *seconds);

/* A flow carries on from its checkpoints. */
PetscErrorCode part_run(Run *run, Part part, Level level);

/* One panel of a comparison: a column of ours, and the published one for it, if any. */
typedef struct {
  const char *title, *ours, *published;
  const char *kernel; /* or NULL for all four */
} Panel;

typedef enum { ALONG_SURFACE, AGAINST_TIME, AGAINST_SPACING } Axis;

/* One of the paper's figures. */
typedef struct {
  const char *title, *about;
  const char *slip; /* where the paper is wrong or loose, or NULL */
  Part part;
  bool slopes_only;      /* the published values come from another time and reference */
  const char *drawn;     /* the part's own figure, which leaves the rest unused */
  const char *table;     /* in the part's folder */
  const char *published; /* in plots/published, or NULL */
  Axis axis;
  Panel panels[9];    /* ending with a NULL title */
  const char *symbol; /* on the vertical axis */
  double width;       /* of the box, where the paper gives counts of cells */
  double reynolds;    /* of the published rows, if they have several */
  double spacing;     /* the least h of a profile */

} Exhibit;

/* In the paper's order, ending with a NULL title. */
extern const Exhibit exhibits[];

/* Adds the exhibit's rows to `curves` and `deviations`, and makes its figure. */
PetscErrorCode compare(Run *run, const Exhibit *exhibit, const char *name, Table *curves,
                       Table *deviations);

/* Once the figures are drawn. `deviations` has its rows in the order of the exhibits. */
PetscErrorCode report_write(Run *run, Level level, const Table *deviations);

#endif
