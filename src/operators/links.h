/* The links between neighbouring points of a 3-D surface, with weights w such that
 *
 *   the integral of |grad f|^2 dA  ~  the sum over the links of w (f_to - f_from)^2.
 *
 * They come from the points, their normals and their areas alone. If nx is NULL, normals are
 * fitted, and the two faces of a thin body are not told apart. */
#ifndef IBS_SRC_OPERATORS_LINKS_H
#define IBS_SRC_OPERATORS_LINKS_H

#include "base/base.h"

#include <ibspec/body.h>

typedef struct {
  PetscInt from, to; /* from < to */
  double weight;     /* above 0 */
} IbsLink;

typedef struct {
  PetscInt count;
  IbsLink *link;
} IbsLinks;

/* Every rank gets them all. Free `link` with PetscFree(). Collective. */
PetscErrorCode ibs_links_create(MPI_Comm comm, const IbsPoints *points, IbsLinks *links);

/* Numbers the sets of points that links connect from 0, in `part`, and returns how many there are.
 */
PetscInt ibs_links_find_parts(const IbsLinks *links, PetscInt points, PetscInt part[]);

#endif
