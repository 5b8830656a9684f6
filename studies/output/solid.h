/* Pictures of a surface in space, coloured by values at its points. What is hidden is worked out
 * here, once for each surface, into two tables from which solid.gp draws. */
#ifndef STUDIES_SOLID_H
#define STUDIES_SOLID_H

#include "output/figure.h"
#include "output/skin.h"

/* The triangles of 3-D bodies as one mesh, which lasts for the run. */
PetscErrorCode solid_copy_shape(Run *run, PetscInt count, const IbsBody bodies[], Mesh *shape);

/* Points that were sampled on that shape. The view lasts as long as they do. */
Solid solid_of_points(const IbsPoints *points, const Mesh *shape);

/* `title` may have symbols between dollars, and `subject`, which follows it, is shown as it is. */
Figure *solid_figure(Run *run, const char *name, const char *title, const char *subject);

typedef struct {
  const char *symbol;   /* opens the panel's title, as mathematics; or NULL */
  const char *name;     /* follows it, and is shown as it is; or NULL */
  const double *values; /* at each point; NULL shows the bare surface with its points */
  bool about_zero;      /* the colours go from blue to red, with white at zero */
} Panel;

/* Adds a panel with a colour bar of its own. Nothing of `solid` or `values` is kept. */
PetscErrorCode solid_panel(Run *run, Figure *figure, const Solid *solid, Panel panel);

#endif
