/* A brief sideways body force behind the bodies, which breaks a wake's symmetry:
 *
 *   f_y = strength sin^2(pi t / end) exp(-|x - centre|^2 / radius^2),   for t < end.
 *
 * The vorticity gains its curl, d f_y / dx. */
#ifndef IBS_SRC_FLOW_KICK_H
#define IBS_SRC_FLOW_KICK_H

#include "geometry/body.h"
#include "grid/nested/nest.h"

typedef struct {
  double strength, end;
  double centre[2], radius;
  double *profile; /* the curl's factor in x, at the nodes of one row of each level */
} IbsKick;

/* A kick of no strength, half the bodies' size behind them, for as long as a stream of unit speed
 * takes to pass them twice. */
IbsKick ibs_kick_behind(PetscInt count, const IbsBody bodies[]);

PetscErrorCode ibs_kick_set_up(IbsKick *kick, const IbsNest *nest);
PetscErrorCode ibs_kick_destroy(IbsKick *kick);

/* The force's peak times dt, during the step that follows `steps` others. */
double ibs_kick_impulse(const IbsKick *kick, PetscInt steps, double dt);

/* Adds the vorticity of that impulse to row j of a level. */
void ibs_kick_add(const IbsKick *kick, double impulse, const IbsNest *nest, PetscInt level,
                  PetscInt j, double *row);

/* Adds the divergence of the force, when its peak is `peak`, to row j of a level. */
void ibs_kick_add_divergence(const IbsKick *kick, double peak, const IbsNest *nest, PetscInt level,
                             PetscInt j, double *row);

#endif
