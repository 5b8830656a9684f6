/* An element is a piece of a 3-D body on which the source is a polynomial, to a tolerance. It is a
 * flat triangle of a mesh, or a curved patch of a smooth body. A cover is all those of one body. */
#ifndef IBS_SRC_ELEMENT_H
#define IBS_SRC_ELEMENT_H

#include "geometry/solid/solid.h"
#include "poisson/layer.h"

enum { IBS_MOST_CHARGES = 64 };

/* The first member of every kind of element. */
typedef struct {
  double centre[3], radius; /* of a ball that holds it; the centre lies on it */
  double area;
  IbsLayerTotals totals; /* whose error comes from the polynomial's misfit */
} IbsElement;

typedef struct IbsCover IbsCover;

typedef struct {
  size_t size, rule_size; /* in bytes: of an element, and of the tables that all of them share */
  double tolerance;       /* the error to refine to, as a share of the potential */
  double widest;          /* the radius to refine to, as a share of the root of the body's area */
  size_t most_halvings;   /* after which a rough source is left as it is */
  double reach;           /* beyond so many radii, its charges give its potential */
  double noise;           /* the typical error of its integrals, as a share of the potential */
  size_t leaf;            /* how many of them a tree keeps together */

  void (*tabulate)(void *rule);
  /* How many elements a body has at first, and one of them. */
  size_t (*count)(IbsBody body);
  PetscErrorCode (*create)(const IbsCover *cover, size_t index, IbsElement *element);
  /* Leaves one half of an element in its place. */
  PetscErrorCode (*halve)(const IbsCover *cover, IbsElement *element, IbsElement *other_half);
  /* The nodes of its quadrature, with f dA as their weights. Returns how many there are. */
  int (*charges)(const IbsCover *cover, const IbsElement *element,
                 IbsWeightedPoint charges[IBS_MOST_CHARGES]);
  /* The integral of f / |target - y| dA over it, however near the target is. */
  double (*integrate)(const IbsCover *cover, const IbsElement *element, const double target[3]);
} IbsElementKind;

extern const IbsElementKind ibs_triangle_element, ibs_patch_element;

struct IbsCover {
  const IbsElementKind *kind;
  IbsBody body;          /* only while the cover is being made */
  IbsExpression *source; /* likewise */
  void *rule;
  size_t count, capacity;
  char *list; /* of the elements, whose size the kind knows */
};

/* Destroy the cover even if this fails. The error in `totals` is that of the worst element. */
PetscErrorCode ibs_cover_create(IbsBody body, IbsExpression *source, IbsCover *cover,
                                IbsLayerTotals *totals);
PetscErrorCode ibs_cover_destroy(IbsCover *cover);

static inline IbsElement *ibs_cover_element(const IbsCover *cover, size_t index) {
  return (IbsElement *)(cover->list + index * cover->kind->size);
}

/* The potential that a source of the size `misfit` can have on an element: that at the centre of a
 * disc, if the element is round. A misfit changes sign, so its own is several times less. */
static inline double ibs_element_error(const IbsElement *element, double misfit) {
  return misfit * element->area / (2 * M_PI * element->radius);
}

#endif
