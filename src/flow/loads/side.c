#include "flow/loads/side.h"

#include "flow/loads/chord.h"
#include "flow/loads/trust.h"

/* A share of the peak. Wiggles of that size can be seen in a figure. */
static const double tolerated_roughness = 0.03;

static PetscInt count_of(const IbsPoints *points, PetscInt body) {
  return points->first[body + 1] - points->first[body];
}

/* The speed that the fluid regains across the body's boundary layer. A body may have slowed down
 * since it made the layer, so this is the largest so far. */
static double outer_speed(IbsFlow flow, PetscInt body) {
  const double radius = flow->surface->bodies[body]->info.perimeter / (2 * M_PI);
  const IbsBodyInfo *shape = &flow->surface->bodies[body]->info;
  const double complex middle =
      CMPLX(shape->box[0] + shape->box[1], shape->box[2] + shape->box[3]) / 2;
  double most = 0;
  for (PetscInt step = flow->info.moves ? 1 : flow->info.steps; step <= flow->info.steps; step++) {
    const IbsFrame frame = ibs_flow_frame(flow, step, body);
    const double complex velocity = ibs_frame_velocity(&frame, ibs_frame_carry(&frame, middle));
    most = fmax(most, cabs(velocity - flow->fluid.stream) + fabs(frame.spin) * radius);
  }
  return most;
}

/* The largest of the resolved `values`, once they are smoothed. */
static PetscErrorCode find_peak(const IbsPoints *points, PetscInt body, const PetscBool *resolved,
                                const double *values, double *peak) {
  double *rough;
  PetscCall(PetscMalloc1(count_of(points, body), &rough));
  PetscCall(ibs_trust_roughness(points, body, resolved, values, rough));
  *peak = 0;
  for (PetscInt i = 0; i < count_of(points, body); i++)
    if (resolved[i]) *peak = fmax(*peak, fabs(values[i] - rough[i]));
  return PetscFree(rough);
}

/* This roughness looks at all the points. A nose or an end that is not resolved makes the values
 * ring for some way past it, and the more so the rougher they are there. */
static PetscErrorCode doubt_wiggles(const IbsPoints *points, PetscInt body, const double *values,
                                    double peak, PetscBool *trusted) {
  double *rough;
  PetscCall(PetscMalloc1(count_of(points, body), &rough));
  PetscCall(ibs_trust_roughness(points, body, NULL, values, rough));
  ibs_trust_withdraw(points, body, rough, tolerated_roughness * peak, trusted);
  return PetscFree(rough);
}

/* The pressure may be nearly zero all round, so its wiggles are also set against the friction. */
static PetscErrorCode judge_values(IbsFlow flow, PetscInt body, IbsSideArrays *a) {
  const IbsPoints *points = flow->info.points;
  const double cf_of_one_cell =
      2 * outer_speed(flow, body) / (flow->fluid.reynolds * flow->info.grid.h);
  double cf_peak, cp_peak;
  PetscCall(find_peak(points, body, a->resolved, a->cf, &cf_peak));
  PetscCall(find_peak(points, body, a->resolved, a->cp, &cp_peak));
  a->layer_cells = cf_peak > 0 && cf_of_one_cell > 0 ? cf_of_one_cell / cf_peak : NAN;
  for (PetscInt i = 0; i < count_of(points, body); i++) {
    const bool too_thin = cf_of_one_cell > 0 && fabs(a->cf[i]) > cf_of_one_cell;
    a->trusted[i] = (PetscBool)(a->resolved[i] && !too_thin);
  }
  PetscCall(doubt_wiggles(points, body, a->cf, cf_peak, a->trusted));
  return doubt_wiggles(points, body, a->cp, fmax(cp_peak, cf_peak), a->trusted);
}

/* The fluid leaves the wall where the friction on both sides points toward the place. Returns how
 * many changes of sign there are. */
static PetscInt find_separations(IbsFlow flow, PetscInt body, const IbsSideArrays *a) {
  const IbsPoints *p = flow->info.points;
  IbsBody shape = flow->surface->bodies[body];
  const IbsFrame frame = ibs_flow_frame(flow, flow->info.steps, body);
  const PetscInt first = p->first[body];
  PetscInt found = 0;
  for (PetscInt k = first; k < p->first[body + 1]; k++) {
    const PetscInt next = ibs_point_along(p, body, k, 1);
    if (next < 0 || !a->trusted[k - first] || !a->trusted[next - first]) continue;
    const double here = a->cf[k - first], there = a->cf[next - first];
    if ((here < 0) == (there < 0)) continue;
    const double next_s = next > k ? p->s[next] : shape->info.perimeter;
    const double s = p->s[k] + here / (here - there) * (next_s - p->s[k]);
    double point[2], normal[2];
    ibs_body_locate(shape, s, point, normal);
    const double complex now = ibs_frame_carry(&frame, CMPLX(point[0], point[1]));
    a->separation[found++] =
        (IbsSeparation){.s = s,
                        .x = creal(now),
                        .y = cimag(now),
                        .separates = (PetscBool)((there < 0) != (bool)shape->info.clockwise)};
  }
  return found;
}

PetscErrorCode ibs_side_create(IbsFlow flow, double sigma, const IbsWall *wall, IbsLoadsSide *side,
                               IbsSideArrays *a) {
  const IbsPoints *points = flow->info.points;
  const PetscInt body = side->body, n = count_of(points, body);
  const int face = side->facing > 0 ? 0 : 1;
  PetscCall(PetscMalloc6(n, &a->cp, n, &a->cf, n, &a->resolved, n, &a->trusted, n, &a->station, n,
                         &a->separation));
  for (PetscInt i = 0; i < n; i++) {
    a->cp[i] = 2 * wall[points->first[body] + i].pressure[face];
    a->cf[i] = 2 * wall[points->first[body] + i].shear[face];
  }
  ibs_trust_shape(points, body, side->facing, sigma, a->resolved);
  PetscCall(IBS_SHARE(flow->comm, a->resolved, n));
  PetscCall(judge_values(flow, body, a));
  PetscCall(IBS_SHARE(flow->comm, a->trusted, n));
  PetscCall(IBS_SHARE(flow->comm, &a->layer_cells, 1));
  side->name = points->closed[body] ? "outer" : face == 0 ? "right" : "left";
  side->cp = a->cp;
  side->cf = a->cf;
  side->trusted = a->trusted;
  side->station = a->station;
  side->slender = (PetscBool)ibs_chord_find_stations(points, body, side->facing, a->station);
  side->separations = find_separations(flow, body, a);
  side->separation = a->separation;
  return 0;
}

PetscErrorCode ibs_side_destroy(IbsSideArrays *a) {
  return PetscFree6(a->cp, a->cf, a->resolved, a->trusted, a->station, a->separation);
}
