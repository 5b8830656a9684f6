#include "flow/kick.h"

/* In radii. Beyond this the Gaussian is below round-off. */
static const double reach = 7;

IbsKick ibs_kick_behind(PetscInt count, const IbsBody bodies[]) {
  const double size = ibs_bodies_size(count, bodies);
  double box[4];
  ibs_bodies_box(count, bodies, box);
  return (IbsKick){
      .end = 2 * size, .centre = {box[1] + size / 2, (box[2] + box[3]) / 2}, .radius = size / 2};
}

PetscErrorCode ibs_kick_set_up(IbsKick *kick, const IbsNest *nest) {
  PetscCall(PetscCalloc1(nest->levels * nest->pitch, &kick->profile));
  for (PetscInt level = 0; level < nest->levels; level++) {
    const IbsGrid grid = ibs_nest_grid(nest, level);
    double *profile = kick->profile + level * nest->pitch;
    for (PetscInt i = 0; i < grid.nx; i++) {
      const double x = (grid.x0 + i * grid.h - kick->centre[0]) / kick->radius;
      if (fabs(x) < reach) profile[i] = -2 * x * exp(-x * x) / kick->radius;
    }
  }
  return 0;
}

PetscErrorCode ibs_kick_destroy(IbsKick *kick) {
  return PetscFree(kick->profile);
}

double ibs_kick_impulse(const IbsKick *kick, PetscInt steps, double dt) {
  const double phase = (steps + 0.5) * dt / kick->end;
  return phase < 1 ? dt * kick->strength * pow(sin(M_PI * phase), 2) : 0;
}

void ibs_kick_add(const IbsKick *kick, double impulse, const IbsNest *nest, PetscInt level,
                  PetscInt j, double *row) {
  const IbsGrid grid = ibs_nest_grid(nest, level);
  const double y = (grid.y0 + j * grid.h - kick->centre[1]) / kick->radius;
  if (fabs(y) >= reach) return;
  const double factor = impulse * exp(-y * y);
  const double *profile = kick->profile + level * nest->pitch;
  for (PetscInt i = 1; i < nest->cells[0]; i++) row[i] += factor * profile[i];
}

void ibs_kick_add_divergence(const IbsKick *kick, double peak, const IbsNest *nest, PetscInt level,
                             PetscInt j, double *row) {
  const IbsGrid grid = ibs_nest_grid(nest, level);
  const double y = (grid.y0 + j * grid.h - kick->centre[1]) / kick->radius;
  for (PetscInt i = 1; i < nest->cells[0] && fabs(y) < reach; i++) {
    const double x = (grid.x0 + i * grid.h - kick->centre[0]) / kick->radius;
    row[i] -= 2 * peak * y * exp(-x * x - y * y) / kick->radius;
  }
}
