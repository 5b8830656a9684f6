/* Near a wall the flow is Stokes's, and in complex numbers a sharp layer of stress makes
 *
 *   p - i omega / Re = (1 / 2 pi i) times the integral of (f_n + i f_t) d zeta / (zeta - z).
 *
 * The grid's fields, read through the kernel, have this blurred. If the blur is a Gaussian of width
 * sigma, what they lack is the same integral, weighted by exp(-|zeta - z|^2 / 2 sigma^2). That is
 * added here. On a lone straight wall it is half the jump, as in Eldredge's immersed layers. It
 * also restores the kink, and takes out what the blur brought in from the far side of a thin tail.
 */
#include "flow/loads/wall.h"

#include "flow/pressure.h"
#include "flow/smearing.h"
#include "geometry/along.h"

#include <complex.h>

/* values = E field, with E on the nodes of the finest level. */
static PetscErrorCode read_field(IbsFlow flow, const double *field, double *values) {
  const IbsNest *nest = &flow->fluid.nest;
  const IbsLattice lattice = ibs_lattice_of(&nest->grid);
  const IbsPointSet set = ibs_point_set_of(flow->info.points);
  const IbsRows rows = nest->slab.rows;
  IbsStencil nodes = {0};
  IbsFootprint footprint = {0};
  PetscCall(ibs_stencil_set_points(&nodes, flow->smearing.kernel, &lattice, &set));
  PetscCall(ibs_footprint_set_slab(&footprint, &nodes, &lattice, rows, (PetscInt)nest->pitch));
  ibs_interpolate(&nodes, &footprint, ibs_nest_row(nest, field, 0, rows.first), values);
  PetscCall(ibs_footprint_destroy(&footprint));
  PetscCall(ibs_stencil_destroy(&nodes));
  return ibs_slab_sum(&nest->slab, values, (size_t)set.count);
}

static PetscErrorCode read_pressure(IbsFlow flow, const double *stress, double *values) {
  double *field;
  PetscCall(ibs_nest_allocate(&flow->fluid.nest, flow->info.levels, &field));
  PetscCall(ibs_pressure_solve(&flow->coupling, flow->info.steps, stress, field));
  PetscCall(read_field(flow, field, values));
  free(field);
  return 0;
}

/* The layer of stress, as it is seen from one of its points. */
typedef struct {
  IbsFlow flow;
  const IbsWall *wall;
  double sigma;
  PetscInt viewer;
} Layer;

static double complex offset(const Layer *layer, PetscInt l) {
  const IbsPoints *p = layer->flow->info.points;
  return p->x[l] - p->x[layer->viewer] + I * (p->y[l] - p->y[layer->viewer]);
}

static double complex density(const Layer *layer, PetscInt l) {
  return layer->wall[l].normal + I * layer->wall[l].tangential;
}

/* The next point in the direction that has the normal on its right, or -1. */
static PetscInt onward(const Layer *layer, PetscInt body, PetscInt l, PetscInt steps) {
  const bool clockwise = layer->flow->surface->bodies[body]->info.clockwise;
  return ibs_point_along(layer->flow->info.points, body, l, clockwise ? -steps : steps);
}

/* The integral of w d zeta / zeta from a to b, where w is linear. At an end that is the viewer, the
 * logarithm's infinite part is left out: it cancels between the two pieces that meet there. */
static double complex integrate_piece(double complex a, double complex b, double complex w_a,
                                      double complex w_b, double sigma) {
  const double complex logarithm = a == 0   ? log(cabs(b) / sigma)
                                   : b == 0 ? -log(cabs(a) / sigma)
                                            : clog(b / a);
  return (w_a * b - w_b * a) / (b - a) * logarithm + w_b - w_a;
}

/* The weighted integral along the chord from point l to point m. */
static double complex integrate_chord(const Layer *layer, PetscInt l, PetscInt m) {
  const double sigma = layer->sigma, reach = 5 * sigma, pieces_per_sigma = 4;
  const double complex from = offset(layer, l), to = offset(layer, m);
  const double length = cabs(to - from);
  if (fabs(creal(from)) > reach + length || fabs(cimag(from)) > reach + length) return 0;
  const int pieces = (int)ceil(pieces_per_sigma * length / sigma);
  double complex sum = 0, last = 0, last_w = 0;
  for (int i = 0; i <= pieces; i++) {
    const double t = (double)i / pieces;
    const double complex z = (1 - t) * from + t * to;
    const double complex w =
        ((1 - t) * density(layer, l) + t * density(layer, m)) * exp(-pow(cabs(z) / sigma, 2) / 2);
    if (i > 0) sum += integrate_piece(last, z, last_w, w, sigma);
    last = z;
    last_w = w;
  }
  return sum;
}

/* The angle that the viewer's own two chords fill, as seen from just off the normal's side. */
static double opening(const Layer *layer, PetscInt body) {
  const PetscInt before = onward(layer, body, layer->viewer, -1);
  const PetscInt after = onward(layer, body, layer->viewer, 1);
  if (before < 0 || after < 0) return M_PI;
  return M_PI - carg(-offset(layer, after) / offset(layer, before));
}

/* The weighted integral along a body, with its normal on the right. No chord steps over the viewer.
 */
static double complex integrate_body(const Layer *layer, PetscInt body) {
  const IbsPoints *p = layer->flow->info.points;
  const PetscInt stride = ibs_points_stride(p, layer->sigma / 4);
  const PetscInt first = p->first[body], last = p->first[body + 1] - 1;
  double complex sum = p->closed[body] ? integrate_chord(layer, last, first) : 0;
  for (PetscInt l = first; l < last;) {
    const PetscInt next =
        PetscMin(l + stride, l < layer->viewer ? PetscMin(layer->viewer, last) : last);
    sum += integrate_chord(layer, l, next);
    l = next;
  }
  return layer->flow->surface->bodies[body]->info.clockwise ? -sum : sum;
}

/* What the blur takes from p - i omega / Re, on the normal's side of the viewer. */
static double complex find_deficit(const Layer *layer, PetscInt own_body) {
  double complex sum = -I * opening(layer, own_body) * density(layer, layer->viewer);
  for (PetscInt body = 0; body < layer->flow->info.points->bodies; body++)
    sum += integrate_body(layer, body);
  return sum / (2 * M_PI * I);
}

/* A wall that spins has the vorticity of its rotation without any shear. */
static void sharpen(const Layer *layer, PetscInt body, double pressure, double vorticity,
                    IbsWall *wall) {
  const double complex deficit = find_deficit(layer, body);
  const double viscosity = 1 / layer->flow->fluid.reynolds;
  const double spin = ibs_flow_frame(layer->flow, layer->flow->info.steps, body).spin;
  wall->pressure[0] = pressure + creal(deficit);
  wall->pressure[1] = wall->pressure[0] + wall->normal;
  wall->shear[0] = viscosity * (vorticity - 2 * spin) - cimag(deficit);
  wall->shear[1] = wall->tangential - wall->shear[0];
}

/* The Gaussian that rounds off a kink as the kernel does. One with negative lobes may round off
 * nothing, but it still blurs over a part of a cell. */
PetscErrorCode ibs_wall_find_blur(IbsFlow flow, double *sigma) {
  const double least_smearing = 0.1;
  double smearing;
  PetscCall(ibs_smearing_find_mean(flow->smearing.kernel, &smearing));
  *sigma = sqrt(2 * M_PI) * fmax(smearing, least_smearing) * flow->info.grid.h;
  return IBS_SHARE(flow->comm, sigma, 1);
}

PetscErrorCode ibs_wall_find(IbsFlow flow, double sigma, const double *stress, IbsWall *wall) {
  const IbsPoints *p = flow->info.points;
  const double *fx = stress, *fy = stress + p->count;
  Layer layer = {.flow = flow, .wall = wall, .sigma = sigma};
  double *pressure, *vorticity;
  for (PetscInt k = 0; k < p->count; k++)
    wall[k] = (IbsWall){.normal = fx[k] * p->nx[k] + fy[k] * p->ny[k],
                        .tangential = fy[k] * p->nx[k] - fx[k] * p->ny[k]};
  PetscCall(PetscMalloc2(p->count, &pressure, p->count, &vorticity));
  PetscCall(read_pressure(flow, stress, pressure));
  PetscCall(read_field(flow, flow->fluid.fields.omega, vorticity));
  for (PetscInt body = 0; body < p->bodies; body++) {
    for (PetscInt k = p->first[body]; k < p->first[body + 1]; k++) {
      layer.viewer = k;
      sharpen(&layer, body, pressure[k], vorticity[k], &wall[k]);
    }
  }
  PetscCall(PetscFree2(pressure, vorticity));
  return IBS_SHARE(flow->comm, wall, p->count);
}
