/* The finest box is taken as periodic, and fields are kept as Fourier modes in the body's frame.
 * There the force's curl varies with X, and its harmonic m, which a step before was z = exp(2 pi i
 * m U dt / h) times what it is, makes by Crank and Nicolson's rule
 *
 *   psi = dt curl / (K^2 (1 + a - (1 - a) z)),      a = dt K^2 / (2 Re h^2),
 *
 * with K^2 the symbol of the five-point Laplacian. The fluid beside the wall moves with it, so
 * there is no advection. The rest of the flow is what the steady answer, z = 1, leaves of the true
 * psi. */
#include "flow/leak.h"

#include <complex.h>
#include <fftw3.h>

typedef struct {
  IbsFlow flow;
  int cells[2];
  size_t nodes;
  IbsStencil faces, curl;
  double *direction;     /* n_x n ds, as a surface array */
  double complex *near;  /* the modes of the force's curl, and then of its psi, at each place */
  double complex *rest;  /* of the smooth rest of psi */
  double complex *meter; /* of the weights that read Q from psi, at one place */
} Slide;

static void transform_plane(const Slide *s, double complex *field, int sign) {
  fftw_plan plan = fftw_plan_dft_2d(s->cells[1], s->cells[0], field, field, sign, FFTW_ESTIMATE);
  fftw_execute(plan);
  fftw_destroy_plan(plan);
}

/* Between the places in a cell and their harmonics. */
static void transform_places(const Slide *s, int sign) {
  const int nodes = (int)s->nodes;
  fftw_plan plan = fftw_plan_many_dft(1, (int[]){IBS_LEAK_PLACES}, nodes, s->near, NULL, nodes, 1,
                                      s->near, NULL, nodes, 1, sign, FFTW_ESTIMATE);
  fftw_execute(plan);
  fftw_destroy_plan(plan);
}

/* The angle of one entry of a transform, from -pi to pi. */
static double angle_of(int index, int count) {
  return 2 * M_PI * (2 * index < count ? index : index - count) / count;
}

static void spread_point(const Slide *s, PetscInt k, double value, double complex *field) {
  const IbsStencil *c = &s->curl;
  const double *along_x = ibs_stencil_line(c, 0, k), *along_y = ibs_stencil_line(c, 1, k);
  for (PetscInt b = 0; b < c->width[1]; b++) {
    double complex *row = field + (size_t)((c->start[1][k] + b) % s->cells[1]) * s->cells[0];
    for (PetscInt a = 0; a < c->width[0]; a++)
      row[(c->start[0][k] + a) % s->cells[0]] += value * along_x[a] * along_y[b];
  }
}

/* The modes of C^T values, with the C of coupling.h, when the points are at one of the places. */
static PetscErrorCode find_modes(Slide *s, int place, const double *values, double complex *modes) {
  const IbsPoints *points = s->flow->info.points;
  const double shift = (double)place / IBS_LEAK_PLACES;
  IbsGrid grid = s->flow->info.grid;
  grid.x0 -= shift * grid.h;
  PetscCall(PetscArrayzero(modes, s->nodes));
  for (int along = 0; along < 2; along++) {
    PetscCall(
        ibs_coupling_weigh(&grid, s->flow->smearing.kernel, points, along, &s->faces, &s->curl));
    for (PetscInt k = 0; k < points->count; k++)
      spread_point(s, k, values[along * points->count + k], modes);
  }
  transform_plane(s, modes, FFTW_FORWARD);
  for (int i = 0; i < s->cells[0]; i++) {
    const double complex back = cexp(I * angle_of(i, s->cells[0]) * shift);
    for (size_t node = (size_t)i; node < s->nodes; node += (size_t)s->cells[0]) modes[node] *= back;
  }
  return 0;
}

/* Turns the modes of a curl into those of `scale` times its psi. */
static void respond(const Slide *s, double complex z, double scale, double complex *modes) {
  const double dt = s->flow->info.dt, h = s->flow->info.grid.h;
  for (int j = 0; j < s->cells[1]; j++) {
    const double across = 2 - 2 * cos(angle_of(j, s->cells[1]));
    for (int i = 0; i < s->cells[0]; i++) {
      const double symbol = across + 2 - 2 * cos(angle_of(i, s->cells[0]));
      const double a = dt * symbol / (2 * s->flow->fluid.reynolds * h * h);
      modes[(size_t)j * s->cells[0] + i] *=
          i || j ? scale * dt / (symbol * (1 + a - (1 - a) * z)) : 0;
    }
  }
}

/* One near the points, and zero at the edges. Its ramps span eight of their widths, so that both
 * hold to 1e-8. */
static double taper(const Slide *s, int axis, int node) {
  const double kernel_cells = 3; /* nearly all of a kernel's weight lies this near its point */
  const IbsPoints *p = s->flow->info.points;
  const IbsGrid *g = &s->flow->info.grid;
  double room = INFINITY;
  for (PetscInt k = 0; k < p->count; k++) {
    const double at = (axis ? p->y[k] - g->y0 : p->x[k] - g->x0) / g->h;
    room = fmin(room, fmin(at, s->cells[axis] - at));
  }
  const double width = fmax(room - kernel_cells, 1) / 8;
  return (erf(node / width - 4) + erf((s->cells[axis] - node) / width - 4)) / 2;
}

/* It reads the force's curl at the first place. */
static PetscErrorCode find_rest(Slide *s, const double *psi) {
  double *along_x;
  PetscCall(PetscArraycpy(s->rest, s->near, s->nodes));
  respond(s, 1, 1.0 / (double)s->nodes, s->rest);
  transform_plane(s, s->rest, FFTW_BACKWARD);
  PetscCall(PetscMalloc1(s->cells[0], &along_x));
  for (int i = 0; i < s->cells[0]; i++) along_x[i] = taper(s, 0, i);
  for (int j = 0; j < s->cells[1]; j++) {
    const double along_y = taper(s, 1, j), *whole = psi + (size_t)j * s->flow->info.grid.nx;
    double complex *row = s->rest + (size_t)j * s->cells[0];
    for (int i = 0; i < s->cells[0]; i++)
      row[i] = along_x[i] * along_y * (whole[i] - creal(row[i]));
  }
  transform_plane(s, s->rest, FFTW_FORWARD);
  return PetscFree(along_x);
}

static PetscErrorCode find_leak(Slide *s, const double *psi, double leak[IBS_LEAK_PLACES]) {
  const double cells_a_step = s->flow->fluid.stream * s->flow->info.dt / s->flow->info.grid.h;
  for (int place = 0; place < IBS_LEAK_PLACES; place++)
    PetscCall(find_modes(s, place, s->flow->force, s->near + place * s->nodes));
  PetscCall(find_rest(s, psi));
  transform_places(s, FFTW_FORWARD);
  for (int m = 0; m < IBS_LEAK_PLACES; m++)
    respond(s, cexp(I * angle_of(m, IBS_LEAK_PLACES) * IBS_LEAK_PLACES * cells_a_step),
            1.0 / IBS_LEAK_PLACES, s->near + m * s->nodes);
  transform_places(s, FFTW_BACKWARD);
  for (int place = 0; place < IBS_LEAK_PLACES; place++) {
    const double complex *near = s->near + place * s->nodes;
    PetscCall(find_modes(s, place, s->direction, s->meter));
    leak[place] = 0;
    for (size_t i = 0; i < s->nodes; i++)
      leak[place] += creal((near[i] + s->rest[i]) * conj(s->meter[i])) / (double)s->nodes;
  }
  return 0;
}

PetscErrorCode ibs_leak_find(IbsFlow flow, const double *psi, double leak[IBS_LEAK_PLACES]) {
  const IbsPoints *p = flow->info.points;
  Slide s = {.flow = flow, .cells = {(int)flow->info.grid.nx - 1, (int)flow->info.grid.ny - 1}};
  s.nodes = (size_t)s.cells[0] * s.cells[1];
  PetscCall(ibs_require_memory(PETSC_COMM_SELF, 16.0 * (IBS_LEAK_PLACES + 2) * (double)s.nodes,
                               "the prediction of the wiggle", "use a larger spacing"));
  PetscCall(PetscMalloc4(IBS_LEAK_PLACES * s.nodes, &s.near, s.nodes, &s.rest, s.nodes, &s.meter,
                         2 * p->count, &s.direction));
  for (PetscInt k = 0; k < p->count; k++) {
    s.direction[k] = p->nx[k] * p->nx[k] * p->ds[k];
    s.direction[p->count + k] = p->nx[k] * p->ny[k] * p->ds[k];
  }
  PetscCall(find_leak(&s, psi, leak));
  PetscCall(ibs_stencil_destroy(&s.faces));
  PetscCall(ibs_stencil_destroy(&s.curl));
  return PetscFree4(s.near, s.rest, s.meter, s.direction);
}
