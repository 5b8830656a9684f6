/* What the name of a column, or of a variable, says that it holds. */
#ifndef IBS_IO_NAMES_H
#define IBS_IO_NAMES_H

#include "base/base.h"

typedef enum {
  IBS_ROLE_X,
  IBS_ROLE_Y,
  IBS_ROLE_Z,
  IBS_ROLE_DS,
  IBS_ROLE_BODY,
  IBS_ROLE_TIME, /* this and the next three tell one time level from the next */
  IBS_ROLE_STEP,
  IBS_ROLE_KERNEL,
  IBS_ROLE_H,
  IBS_ROLE_PLACE, /* a point's number or arc length */
  IBS_ROLE_OTHER
} IbsRole;

/* From a name in any case, with or without a unit. */
IbsRole ibs_role_of(const char *name);

/* What a name means on a surface in space. In 2-D such a column holds values like any other. */
typedef enum {
  IBS_SURFACE_AREA,
  IBS_SURFACE_NX,
  IBS_SURFACE_NY,
  IBS_SURFACE_NZ,
  IBS_SURFACE_OTHER
} IbsSurfaceRole;

IbsSurfaceRole ibs_surface_role_of(const char *name);

/* Whether a name is that of a running number, such as "PointID", "node_number" or "index". */
bool ibs_name_is_number(const char *name);

#endif
