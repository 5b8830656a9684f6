/* One figure from the same figure of several runs. A script allows it with a line such as
 *
 *   # Overlays stress.csv exact method
 *
 * which names the table of its series' rows, and the variables that may differ between the runs,
 * as `body`, `subject` and `along` always may. A number that differs becomes NaN. A caption keeps
 * the clauses that all share, and the others go into the key. */
#ifndef STUDIES_PLOT_OVERLAY_H
#define STUDIES_PLOT_OVERLAY_H

#include "plot/finished.h"

/* The table that a script's line names; NULL if it has no such line. */
const char *overlay_table(Run *run, const char *script);

/* Why the runs' figures of this name cannot be overlaid; NULL if they can. */
const char *overlay_obstacle(Run *run, int count, const Finished runs[], const char *name);

/* The joint description, whose variable `runs` is the count. Run r's rows begin at start[r]. */
json_t *overlay_join(Run *run, int count, const Finished runs[], const char *name,
                     const int start[]);

#endif
