/* Within a few cells of a point the flow is Stokes's. A unit tangential stress on its neighbours l
 * gives it the tangential velocity
 *
 *   Re u_k = Re sum over l of (t_k . C_k) G (t_l . C_l)^T ds_l / h^2,
 *
 * with C as in coupling.h and G the inverse of the squared Laplacian. The true velocity does not
 * depend on where the grid lies. So what u_k falls short of its mean, over shifts of the grid by
 * parts of a cell, is the ripple of that point's d. A neighbour's part in it falls as
 * the square of its distance. */
#include "flow/ripple.h"

#include "geometry/along.h"
#include "kernel/kernel.h"

enum {
  NEIGHBOURS = 32,   /* on each side of a point */
  PERIOD = 192,      /* of the grid that G is found on, in cells; its images add no ripple */
  TABLE = PERIOD / 2 /* exceeds the farthest neighbour and the widest kernel together */
};

/* G on a grid of unit spacing, from a node to the one (i, j) away. */
typedef struct {
  double value[TABLE][TABLE];
} Green;

/* The sum over the Fourier modes of cos(a i) cos(b j) / eigenvalue^2, one axis at a time. */
static void tabulate(Green *green) {
  double cosine[PERIOD];
  for (int m = 0; m < PERIOD; m++) cosine[m] = cos(2 * M_PI * m / PERIOD);
  for (int a = 0; a < PERIOD; a++) {
    double line[TABLE] = {0};
    for (int b = a == 0; b < PERIOD; b++) {
      const double weight = pow(PERIOD * (4 - 2 * cosine[a] - 2 * cosine[b]), -2);
      for (int j = 0; j < TABLE; j++) line[j] += weight * cosine[b * j % PERIOD];
    }
    for (int i = 0; i < TABLE; i++)
      for (int j = 0; j < TABLE; j++) green->value[i][j] += cosine[a * i % PERIOD] * line[j];
  }
}

/* The products of two lines of weights, summed by the distance between their nodes. */
typedef struct {
  PetscInt first, count; /* of the distances */
  double sum[2 * TABLE];
} Correlation;

static void correlate(const IbsStencil *to, PetscInt k, const IbsStencil *from, PetscInt l,
                      int axis, Correlation *c) {
  const double *ours = ibs_stencil_line(to, axis, k), *theirs = ibs_stencil_line(from, axis, l);
  const PetscInt last = from->width[axis] - 1;
  c->first = to->start[axis][k] - from->start[axis][l] - last;
  c->count = to->width[axis] + last;
  memset(c->sum, 0, (size_t)c->count * sizeof *c->sum);
  for (PetscInt a = 0; a < to->width[axis]; a++)
    for (PetscInt b = 0; b <= last; b++) c->sum[a - b + last] += ours[a] * theirs[b];
}

/* Row k of one stencil, times G, times row l of another. */
static double couple(const Green *green, const IbsStencil *to, PetscInt k, const IbsStencil *from,
                     PetscInt l) {
  Correlation x, y;
  double sum = 0;
  correlate(to, k, from, l, 0, &x);
  correlate(to, k, from, l, 1, &y);
  for (PetscInt i = 0; i < x.count; i++) {
    const double *row = green->value[PetscAbsInt(x.first + i)];
    for (PetscInt j = 0; j < y.count; j++)
      sum += x.sum[i] * y.sum[j] * row[PetscAbsInt(y.first + j)];
  }
  return sum;
}

typedef struct {
  const IbsPoints *points;
  double h;
  Green green;
  IbsStencil faces, curl[2];
} Stokes;

/* The term of u_k / h that point l gives. */
static double induced(const Stokes *stokes, PetscInt k, PetscInt l) {
  const IbsPoints *p = stokes->points;
  const double ours[2] = {-p->ny[k], p->nx[k]}, theirs[2] = {-p->ny[l], p->nx[l]};
  double sum = 0;
  for (int i = 0; i < 2; i++)
    for (int j = 0; j < 2; j++)
      sum += ours[i] * theirs[j] * couple(&stokes->green, &stokes->curl[i], k, &stokes->curl[j], l);
  return sum * stokes->h * p->ds[l];
}

/* u_k / h. The sum stops where the body has turned by 60 degrees, so that on a thin tail it keeps
 * to the point's own side: the other side's stress is not this one's. */
static double velocity(const Stokes *stokes, PetscInt body, PetscInt k) {
  const IbsPoints *p = stokes->points;
  const double farthest = 2 * NEIGHBOURS * stokes->h;
  double sum = induced(stokes, k, k);
  for (int way = -1; way <= 1; way += 2) {
    for (int step = 1; step <= NEIGHBOURS; step++) {
      const PetscInt l = ibs_point_along(p, body, k, way * step);
      if (l < 0 || ibs_points_alignment(p, k, l) < 0.5) break;
      if (hypot(p->x[l] - p->x[k], p->y[l] - p->y[k]) > farthest) break;
      sum += induced(stokes, k, l);
    }
  }
  return sum;
}

static PetscErrorCode add_velocities(Stokes *stokes, const IbsGrid *grid, IbsKernel kernel,
                                     double factor, double *sum) {
  const IbsPoints *p = stokes->points;
  for (int along = 0; along < 2; along++)
    PetscCall(ibs_coupling_weigh(grid, kernel, p, along, &stokes->faces, &stokes->curl[along]));
  for (PetscInt b = 0; b < p->bodies; b++)
    for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++)
      sum[k] += factor * velocity(stokes, b, k);
  return 0;
}

/* The shifts are Fibonacci's lattice, and the first of them is the grid itself. */
PetscErrorCode ibs_ripple_add(const IbsGrid *grid, IbsKernel kernel, const IbsPoints *points,
                              double *smearing) {
  enum { SHIFTS = 13, STRIDE = 8 };
  Stokes *stokes;
  if (kernel->info.reach > IBS_RIPPLE_REACH) return 0;
  PetscCall(PetscNew(&stokes));
  stokes->points = points;
  stokes->h = grid->h;
  tabulate(&stokes->green);
  for (int shift = 0; shift < SHIFTS; shift++) {
    IbsGrid shifted = *grid;
    shifted.x0 += grid->h * shift / SHIFTS;
    shifted.y0 += grid->h * (shift * STRIDE % SHIFTS) / SHIFTS;
    PetscCall(add_velocities(stokes, &shifted, kernel, 1.0 / SHIFTS - (shift == 0), smearing));
  }
  PetscCall(ibs_stencil_destroy(&stokes->faces));
  for (int along = 0; along < 2; along++) PetscCall(ibs_stencil_destroy(&stokes->curl[along]));
  return PetscFree(stokes);
}
