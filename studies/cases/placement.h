/* Where one --body is put, by the options that follow it. */
#ifndef STUDIES_PLACEMENT_H
#define STUDIES_PLACEMENT_H

#include "cli/options.h"

/* Those options, and the ones that sample the bodies. */
extern const Option placement_options[];

typedef struct {
  const char *spec;
  const Given *options; /* the first after it */
  double scale, angle, axis[3], shift[3];
  int shifts; /* how many numbers --shift has, or 0 */
  bool has_axis, smooth;
  IbsClosure closure;
  unsigned given;
} Placement;

/* One that leaves the body where it is. */
Placement placement_start(const char *spec, const Given *options);

/* Takes in one more option, and ignores any that is not about placing. */
PetscErrorCode placement_modify(Run *run, const Given *given, Placement *placement);

PetscErrorCode placement_apply(const Placement *placement, IbsBody body);

#endif
