/* Let psi' be the streamfunction of the velocity relative to the body. It is a constant c on the
 * wall, and by parts the angular momentum of that velocity is
 *
 *   2 times the integral of psi' - c over the interior.
 *
 * This is differenced in time, so it must not jump as the wall crosses a node. Each node therefore
 * counts with the share of its cell that is inside, and c is read through the kernel. */
#include "flow/moving/interior.h"

#include "geometry/along.h"

static double cross(double complex a, double complex b) {
  return cimag(conj(a) * b);
}

static bool holds_another(const IbsPoints *points, PetscInt body) {
  for (PetscInt other = 0; other < points->bodies; other++)
    if (ibs_points_enclose(points, body, other)) return true;
  return false;
}

/* The sums are over the triangles from the first vertex to each side. */
IbsInterior ibs_interior_of(const IbsCarriage *carriage, PetscInt body) {
  const IbsBodyInfo *shape = &carriage->surface->bodies[body]->info;
  if (!shape->closed || holds_another(&carriage->points, body)) return (IbsInterior){0};
  const double complex start = CMPLX(shape->x[0], shape->y[0]);
  double complex moment = 0;
  double area = 0, inertia = 0;
  for (PetscInt k = 1; k + 1 < shape->count; k++) {
    const double complex a = CMPLX(shape->x[k], shape->y[k]) - start;
    const double complex b = CMPLX(shape->x[k + 1], shape->y[k + 1]) - start;
    const double triangle = (shape->clockwise ? -1 : 1) * cross(a, b) / 2;
    area += triangle;
    moment += triangle * (a + b) / 3;
    inertia += triangle * creal(a * conj(a) + a * conj(b) + b * conj(b)) / 6;
  }
  return (IbsInterior){.area = area,
                       .centroid = start + moment / area,
                       .inertia = inertia - creal(moment * conj(moment)) / area};
}

/* The flow as one body sees it. Each rank adds up the nodes of its own rows. */
typedef struct {
  const IbsCoupling *coupling;
  const IbsNest *nest;
  PetscInt body;
  IbsFrame frame;
} View;

static double relative_psi(const View *view, PetscInt i, PetscInt j) {
  const IbsFluid *fluid = view->coupling->fluid;
  const IbsGrid *grid = &view->nest->grid;
  if (!ibs_rows_hold(view->nest->slab.rows, j)) return 0;
  const double complex r =
      CMPLX(grid->x0 + i * grid->h, grid->y0 + j * grid->h) - view->frame.pivot;
  const double rigid =
      cross(view->frame.velocity - fluid->stream, r) - view->frame.spin * creal(r * conj(r)) / 2;
  return ibs_nest_row(view->nest, fluid->fields.psi, 0, j)[i] - rigid;
}

/* The kernel's mean at point k. The faces of u lie on the nodes' columns, and those of v on their
 * rows, so each lends one line of weights. */
static double read_at_point(const View *view, PetscInt k) {
  const IbsStencil *u = &view->coupling->component[0].faces,
                   *v = &view->coupling->component[1].faces;
  double sum = 0;
  for (PetscInt b = 0; b < v->width[1]; b++)
    for (PetscInt a = 0; a < u->width[0]; a++)
      sum += ibs_stencil_line(u, 0, k)[a] * ibs_stencil_line(v, 1, k)[b] *
             relative_psi(view, u->start[0][k] + a, v->start[1][k] + b);
  return sum;
}

/* In cells, from the corner of node (0, 0)'s cell. So a point's cell is the floor of this. */
static double complex in_cells(const View *view, PetscInt k) {
  const IbsGrid *grid = &view->nest->grid;
  const IbsPoints *points = view->coupling->points;
  return CMPLX((points->x[k] - grid->x0) / grid->h + 0.5,
               (points->y[k] - grid->y0) / grid->h + 0.5);
}

/* What is summed around the wall, with lengths in cells. */
typedef struct {
  double area;     /* the integral of (x dy - y dx) / 2, about the centroid */
  double wall_psi; /* the same, weighted by psi', which makes c times the area */
  double psi;      /* that of Psi dy, where Psi is the integral of psi' along x */
} Sums;

/* By Green's theorem, a side adds the strips between it and a column on the left, row by row. */
static void add_side(const View *view, PetscInt column, double complex from, double complex to,
                     Sums *sums) {
  const double low = fmin(cimag(from), cimag(to)), high = fmax(cimag(from), cimag(to));
  for (PetscInt j = (PetscInt)floor(low); j < high && low < high; j++) {
    const double bottom = fmax(low, j), top = fmin(high, j + 1);
    const double x =
        creal(from) + creal(to - from) * ((bottom + top) / 2 - cimag(from)) / cimag(to - from);
    double along_row = 0;
    for (PetscInt i = column; i < x; i++)
      along_row += PetscMin(x - i, 1) * relative_psi(view, i, j);
    sums->psi += along_row * copysign(top - bottom, cimag(to - from));
  }
}

static PetscErrorCode find_lag(const View *view, double complex centroid, double *lag) {
  const IbsPoints *p = view->coupling->points;
  const IbsGrid *grid = &view->nest->grid;
  const PetscInt first = p->first[view->body], end = p->first[view->body + 1];
  PetscInt column = grid->nx;
  Sums sums = {0};
  for (PetscInt k = first; k < end; k++)
    column = PetscMin(column, (PetscInt)creal(in_cells(view, k)));
  for (PetscInt k = first; k < end; k++) {
    const double complex here = in_cells(view, k);
    const double complex before = in_cells(view, ibs_point_along(p, view->body, k, -1));
    const double complex after = in_cells(view, ibs_point_along(p, view->body, k, 1));
    const double fan = cross((CMPLX(p->x[k], p->y[k]) - centroid) / grid->h, after - before) / 4;
    add_side(view, column, here, after, &sums);
    sums.area += fan;
    sums.wall_psi += fan * read_at_point(view, k);
  }
  *lag = 2 * grid->h * grid->h * (sums.area > 0 ? 1 : -1) * (sums.psi - sums.wall_psi);
  return ibs_slab_sum(&view->nest->slab, lag, 1);
}

PetscErrorCode ibs_interior_advance(IbsInterior *interior, const IbsCarriage *carriage,
                                    const IbsCoupling *coupling, PetscInt step, PetscInt body,
                                    double rate[IBS_POSE_ENTRIES]) {
  IbsBody shape = carriage->surface->bodies[body];
  const IbsFrame now = ibs_frame_of(shape, &ibs_carriage_poses(carriage, step)[body]);
  const IbsFrame before = ibs_frame_of(shape, &ibs_carriage_poses(carriage, step - 1)[body]);
  const double complex centroid = ibs_frame_carry(&now, interior->centroid);
  const double complex gain =
      interior->area * (ibs_frame_velocity(&now, centroid) -
                        ibs_frame_velocity(&before, ibs_frame_carry(&before, interior->centroid)));
  /* Until the body first turns, the fluid inside moves with it exactly. */
  const double last_lag = interior->lag;
  if (interior->area > 0 && (now.spin != 0 || last_lag != 0)) {
    const View view = {
        .coupling = coupling, .nest = &coupling->fluid->nest, .body = body, .frame = now};
    PetscCall(find_lag(&view, centroid, &interior->lag));
  }
  const double about_centroid =
      interior->inertia * (now.spin - before.spin) + interior->lag - last_lag;
  rate[IBS_POSE_X] = creal(gain) / carriage->dt;
  rate[IBS_POSE_Y] = cimag(gain) / carriage->dt;
  rate[IBS_POSE_ANGLE] = (about_centroid + cross(centroid - now.pivot, gain)) / carriage->dt;
  return 0;
}
