/* The pressure, which the scheme itself does without. The divergence of the momentum equation gives
 * the head P = p + |u|^2 / 2 from sources that vanish outside the vorticity and the bodies:
 *
 *   Laplacian P = -div(omega grad psi) + div(the force on the fluid),
 *
 * where psi includes the free stream. outer_box.h has the condition on the edges. */
#ifndef IBS_SRC_FLOW_PRESSURE_H
#define IBS_SRC_FLOW_PRESSURE_H

#include "flow/coupling.h"

/* Overwrites the field `pressure`, edges and neighbours' rows included, with the pressure after
 * `steps` steps. `stress` is a surface array without its gauge, so that the pressure inside a
 * closed body is the mean of that around it. */
PetscErrorCode ibs_pressure_solve(const IbsCoupling *coupling, PetscInt steps, const double *stress,
                                  double *pressure);

#endif
