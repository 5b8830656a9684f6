/* The check walks through the steps, on the polygons through the points.
 *
 * Two bodies cannot touch until one has travelled as far as the gap between them, as the other sees
 * it. So the gap is measured again only when that much has been used up. */
#include "flow/moving/path.h"

#include "base/share.h"
#include "geometry/along.h"

enum { MOST_STEPS_ASTRAY = 20000 }; /* that are looked at once a body has left the box */

typedef struct {
  const IbsCarriage *carriage;
  const IbsPoints *rest;
  const IbsGrid *grid;
  double t;
  IbsPose *poses;
  IbsFrame *now, *before; /* of each body, at this step and at the last */
  double *clearance;      /* of each pair of bodies: no more than their gap */
  double room[4];         /* the box that the points must keep to */
  double swept[4];        /* the one that they have kept to so far */
  /* The first body to leave the room, and when; the time is infinite until one does. */
  PetscInt stray;
  double left_at;
} Walk;

static double complex point_in(const Walk *walk, const IbsFrame *frame, PetscInt k) {
  return ibs_frame_carry(frame, CMPLX(walk->rest->x[k], walk->rest->y[k]));
}

static double square(double complex z) {
  return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* The least distance from a point of one body to a side of another. */
static double find_gap(const Walk *walk, PetscInt of_points, PetscInt of_sides) {
  const IbsPoints *p = walk->rest;
  double least = INFINITY;
  for (PetscInt k = p->first[of_points]; k < p->first[of_points + 1]; k++) {
    const double complex z =
        ibs_frame_carry_back(&walk->now[of_sides], point_in(walk, &walk->now[of_points], k));
    for (PetscInt l = p->first[of_sides]; l < p->first[of_sides + 1]; l++) {
      const PetscInt next = ibs_point_along(p, of_sides, l, 1);
      if (next < 0) continue;
      const double complex side = CMPLX(p->x[next] - p->x[l], p->y[next] - p->y[l]);
      const double complex to_point = z - CMPLX(p->x[l], p->y[l]);
      const double share = PetscClipInterval(creal(to_point * conj(side)) / square(side), 0, 1);
      least = PetscMin(least, square(to_point - share * side));
    }
  }
  return sqrt(least);
}

/* The farthest that a point of a body has gone in this step, as it is seen from a frame. */
static double find_travel(const Walk *walk, PetscInt body, const IbsFrame *seen_now,
                          const IbsFrame *seen_before) {
  double most = 0;
  for (PetscInt k = walk->rest->first[body]; k < walk->rest->first[body + 1]; k++) {
    const double complex to = ibs_frame_carry_back(seen_now, point_in(walk, &walk->now[body], k));
    const double complex from =
        ibs_frame_carry_back(seen_before, point_in(walk, &walk->before[body], k));
    most = PetscMax(most, square(to - from));
  }
  return sqrt(most);
}

/* Bodies that move as one may be as near as they like. */
static PetscErrorCode check_pair(const Walk *walk, PetscInt a, PetscInt b) {
  const double touching = 0.1 * walk->grid->h, roundoff = 1e-9 * walk->grid->h;
  const double travel = find_travel(walk, a, &walk->now[b], &walk->before[b]);
  double *clearance = &walk->clearance[(size_t)a * walk->rest->bodies + b];
  *clearance -= travel;
  if (travel < roundoff || *clearance > fmax(travel, touching)) return 0;
  *clearance = fmin(find_gap(walk, a, b), find_gap(walk, b, a));
  IBS_REQUIRE(
      *clearance > fmax(travel, touching), PETSC_COMM_SELF,
      "bodies %d and %d would touch at t = %.4g; shift them apart, or end the run before then",
      (int)a, (int)b, walk->t);
  return 0;
}

static void sweep(Walk *walk, PetscInt body) {
  for (PetscInt k = walk->rest->first[body]; k < walk->rest->first[body + 1]; k++)
    ibs_box_include(walk->swept, point_in(walk, &walk->now[body], k));
}

static PetscErrorCode check_body(Walk *walk, PetscInt body) {
  const double most_cells = 2, safe_cells = 0.1;
  const IbsFrame grid = {.turn = 1};
  const double cells = find_travel(walk, body, &grid, &grid) / walk->grid->h;
  IBS_REQUIRE(
      cells <= most_cells, PETSC_COMM_SELF,
      "body %d would cross %.3g cells in the step to t = %.4g; mend any jump in its motion, "
      "or use a time step of %.2g",
      (int)body, cells, walk->t, walk->carriage->dt * safe_cells / cells);
  sweep(walk, body);
  const bool is_inside = walk->swept[0] >= walk->room[0] && walk->swept[1] <= walk->room[1] &&
                         walk->swept[2] >= walk->room[2] && walk->swept[3] <= walk->room[3];
  if (!is_inside && isinf(walk->left_at)) {
    walk->stray = body;
    walk->left_at = walk->t;
  }
  return 0;
}

static PetscErrorCode walk_to(Walk *walk, PetscInt step) {
  walk->t = step * walk->carriage->dt;
  PetscCall(ibs_carriage_evaluate(walk->carriage, step, walk->poses));
  for (PetscInt b = 0; b < walk->rest->bodies; b++) {
    walk->before[b] = walk->now[b];
    walk->now[b] = ibs_frame_of(walk->carriage->surface->bodies[b], &walk->poses[b]);
  }
  return 0;
}

/* A motion may have displaced its body already at t = 0. */
static PetscErrorCode check_start(const Walk *walk) {
  const IbsPoints *p = walk->rest;
  IbsCrossing crossing;
  IbsPolygon *polygons;
  double *x, *y;
  PetscCall(PetscMalloc3(p->bodies, &polygons, p->count, &x, p->count, &y));
  for (PetscInt b = 0; b < p->bodies; b++) {
    const PetscInt first = p->first[b];
    polygons[b] = (IbsPolygon){
        .count = p->first[b + 1] - first, .x = x + first, .y = y + first, .closed = p->closed[b]};
    for (PetscInt k = first; k < p->first[b + 1]; k++) {
      x[k] = creal(point_in(walk, &walk->now[b], k));
      y[k] = cimag(point_in(walk, &walk->now[b], k));
    }
  }
  PetscCall(ibs_find_crossing(p->bodies, polygons, &crossing));
  PetscCall(PetscFree3(polygons, x, y));
  IBS_REQUIRE(!crossing.found || crossing.polygon[0] == crossing.polygon[1], PETSC_COMM_SELF,
              "bodies %d and %d would cross at t = 0; shift them apart", (int)crossing.polygon[0],
              (int)crossing.polygon[1]);
  return 0;
}

/* The box that is suggested has grown by pairs of cells, so it nests as this one does. */
static PetscErrorCode refuse_box(const Walk *walk, double margin) {
  const double pair = 2 * walk->grid->h;
  const double spare = ibs_bodies_size(1, &walk->carriage->surface->bodies[walk->stray]) / 2;
  double box[4];
  for (int side = 0; side < 4; side++) {
    const double outward = side % 2 ? 1 : -1,
                 excess = outward * (walk->swept[side] - walk->room[side]);
    const double growth = excess > 0 ? pair * ceil((excess + spare) / pair) : 0;
    box[side] = walk->room[side] + outward * (margin + growth);
    if (fabs(box[side]) < 1e-9 * pair) box[side] = 0;
  }
  IBS_REQUIRE(walk->t > 0, PETSC_COMM_SELF,
              "at t = 0, body %d and the kernel's reach are not inside the finest box; refine the "
              "grid, or use the domain %.12g,%.12g,%.12g,%.12g",
              (int)walk->stray, box[0], box[1], box[2], box[3]);
  IBS_REQUIRE(false, PETSC_COMM_SELF,
              "body %d would leave the finest box at t = %.4g; to reach t = %.4g, use the domain "
              "%.12g,%.12g,%.12g,%.12g",
              (int)walk->stray, walk->left_at, walk->t, box[0], box[1], box[2], box[3]);
}

/* Only the box that would do is still wanted, so a long way is taken in strides. */
static PetscErrorCode hurry_through(Walk *walk, PetscInt first, PetscInt last) {
  const PetscInt stride = (last - first) / MOST_STEPS_ASTRAY + 1;
  for (PetscInt step = first + (last - first) % stride; step <= last; step += stride) {
    PetscCall(walk_to(walk, step));
    for (PetscInt b = 0; b < walk->rest->bodies; b++) sweep(walk, b);
  }
  return 0;
}

static PetscErrorCode walk_through(Walk *walk, PetscInt first, PetscInt last) {
  PetscCall(walk_to(walk, PetscMax(first - 1, 0)));
  if (first == 0) PetscCall(check_start(walk));
  for (PetscInt step = first; step <= last; step++) {
    if (isfinite(walk->left_at) && last - step > MOST_STEPS_ASTRAY)
      return hurry_through(walk, step, last);
    PetscCall(walk_to(walk, step));
    for (PetscInt b = 0; b < walk->rest->bodies; b++) {
      PetscCall(check_body(walk, b));
      for (PetscInt a = 0; a < b; a++) PetscCall(check_pair(walk, a, b));
    }
  }
  return 0;
}

static PetscErrorCode check(const IbsCarriage *carriage, const IbsGrid *g, double reach,
                            PetscInt first, PetscInt last) {
  const size_t bodies = (size_t)carriage->points.bodies;
  const double margin = (reach + 1.5) * g->h; /* with the staggering, and the curl's difference */
  Walk walk = {.carriage = carriage,
               .rest = &carriage->surface->points,
               .grid = g,
               .room = {g->x0 + margin, g->x0 + (g->nx - 1) * g->h - margin, g->y0 + margin,
                        g->y0 + (g->ny - 1) * g->h - margin},
               .swept = IBS_EMPTY_BOX,
               .left_at = INFINITY};
  PetscCall(PetscCalloc4(bodies, &walk.poses, bodies, &walk.now, bodies, &walk.before,
                         bodies * bodies, &walk.clearance));
  const PetscErrorCode refused = walk_through(&walk, first, last);
  PetscCall(PetscFree4(walk.poses, walk.now, walk.before, walk.clearance));
  return refused || isinf(walk.left_at) ? refused : refuse_box(&walk, margin);
}

PetscErrorCode ibs_path_check(const IbsCarriage *carriage, const IbsGrid *grid, double reach,
                              PetscInt first, PetscInt last) {
  return IBS_ON_FIRST_RANK(carriage->comm, check(carriage, grid, reach, first, last));
}
