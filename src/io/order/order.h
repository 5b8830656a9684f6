/* Points that come in a mesh's order, put back along their curves. */
#ifndef IBS_IO_ORDER_H
#define IBS_IO_ORDER_H

#include "io/order/chains.h"
#include "io/order/neighbours.h"

typedef enum {
  IBS_ORDER_KEPT,   /* nothing speaks against the order that the points have */
  IBS_ORDER_PARTED, /* it is right, and the curves only part it into loops */
  IBS_ORDER_FOUND,  /* the curves give the right one */
  IBS_ORDER_LOST,   /* it is wrong, and the points do not tell the right one */
  IBS_ORDER_CROSSED /* it makes loops that cross themselves or each other, and no other is found */
} IbsOrder;

/* `curves` lists every point, and those that coincide side by side. A loop runs counter-clockwise
 * from its rightmost point. Destroy the curves whatever the verdict. With `open`, the user has said
 * that the curves are open, so only a path that crosses itself is doubted. */
PetscErrorCode ibs_find_order(const IbsPolygon *points, bool open, IbsOrder *verdict,
                              IbsChains *curves);

#endif
