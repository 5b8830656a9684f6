#include "cases/points.h"

PetscErrorCode bodies_sample(Run *run, const Bodies *bodies, double h, IbsSurface *surface) {
  const double value = bodies->amount * (bodies->sampling == IBS_SAMPLE_COUNT ? 1 : h);
  BLAME("--body, --dx",
        IbsSurfaceCreate(run->comm, bodies->count, bodies->body, bodies->sampling, value, surface));
  return 0;
}

PetscErrorCode bodies_check_size(Run *run, const Bodies *bodies, double h) {
  if (bodies->dimension == 2 || bodies->sampling == IBS_SAMPLE_KEEP) return 0;
  const bool counted = bodies->sampling == IBS_SAMPLE_COUNT;
  double points = 0;
  for (PetscInt b = 0; b < bodies->count; b++) {
    const IbsBodyInfo *info;
    PetscCall(IbsBodyGetInfo(bodies->body[b], &info));
    points += counted ? bodies->amount : floor(info->area / pow(bodies->amount * h, 2));
  }
  if (points <= 2e5) return 0; /* the study's own check comes soon enough, and knows better */
  BLAME(counted ? "--points" : "--dx", IbsPoissonCheckSize(run->comm, h, points));
  return 0;
}

/* The farthest that a side lies from a curve which rounds the gentle turns at its ends. A turn of
 * over 30 degrees is a corner, which is taken to be meant. */
static double measure_kinks(const IbsBodyInfo *body) {
  const PetscInt n = body->count, skipped = body->closed ? 0 : 1;
  double farthest = 0;
  for (PetscInt k = skipped; k < n - skipped; k++) {
    const PetscInt before = (k + n - 1) % n, after = (k + 1) % n;
    const double in[2] = {body->x[k] - body->x[before], body->y[k] - body->y[before]};
    const double out[2] = {body->x[after] - body->x[k], body->y[after] - body->y[k]};
    const double turn =
        fabs(atan2(in[0] * out[1] - in[1] * out[0], in[0] * out[0] + in[1] * out[1]));
    if (turn < M_PI / 6)
      farthest = fmax(farthest, turn * fmin(hypot(in[0], in[1]), hypot(out[0], out[1])) / 8);
  }
  return farthest;
}

PetscErrorCode bodies_warn_of_kinks(Run *run, const Bodies *bodies, double h) {
  const double visible = 0.03; /* cells */
  for (PetscInt b = 0; b < bodies->count && bodies->sampling != IBS_SAMPLE_KEEP; b++) {
    const IbsBodyInfo *info;
    PetscCall(IbsBodyGetInfo(bodies->body[b], &info));
    if (!info->given || measure_kinks(info) < visible * h) continue;
    run_warn(run,
             "body %d has so few points that its kinks will show in the pressure and the friction; "
             "if it is meant to be smooth, put --smooth after its --body",
             (int)b);
    break;
  }
  return 0;
}

const double *arc_fractions(Run *run, const IbsPoints *points) {
  double *fraction = run_allocate(run, (size_t)points->count, sizeof *fraction), length = 0;
  for (PetscInt b = 0; b < points->bodies; b++) {
    const double before = length;
    for (PetscInt k = points->first[b]; k < points->first[b + 1]; k++) {
      fraction[k] = before + points->s[k];
      length += points->ds[k];
    }
  }
  for (PetscInt k = 0; k < points->count; k++) fraction[k] /= length;
  return fraction;
}

const char *bodies_arc_label(const Bodies *bodies) {
  if (bodies->dimension == 3) return "share of the area";
  return bodies->circular ? "θ / 2π" : "arc length / perimeter";
}

json_t *bodies_record_case(Run *run, const char *kernel, const IbsGrid *g,
                           const IbsPoints *points) {
  json_t *entry =
      json_pack("{so sf s[ffff] s[ii] si}", "kernel", json_text(kernel), "h", g->h, "domain", g->x0,
                g->x0 + (g->nx - 1) * g->h, g->y0, g->y0 + (g->ny - 1) * g->h, "nodes", (int)g->nx,
                (int)g->ny, "n_b", (int)points->count);
  if (!json_object_get(run->parameters, "cases")) option_record(run, "cases", json_array());
  json_array_append_new(json_object_get(run->parameters, "cases"), entry);
  return entry;
}
