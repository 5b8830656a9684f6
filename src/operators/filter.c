/* The paper's filter, on any points. With ds each point's measure, one pass is
 *
 *   f <- E~ H f = E (E^T (f ds) / E^T ds),
 *
 * a weighted mean of the values nearby, which keeps constants and the integral of f. */
#include "operators/filter.h"

#include "geometry/gauge.h"
#include "kernel/kernel.h"
#include "operators/band.h"
#include "operators/penalty.h"
#include "operators/reserve.h"
#include "operators/sides.h"

struct IbsFilter_ {
  MPI_Comm comm;
  IbsKernel kernel;
  IbsLattice lattice;
  IbsStencil stencil;
  IbsBand *band;
  bool own_side;
  IbsPointSet points; /* which shows the copies below */
  double *measure, *position[IBS_MOST_AXES];
  size_t measure_capacity, position_capacity[IBS_MOST_AXES];
};

/* Writes point k as "x,y" or "x,y,z", and returns `text`. */
static const char *name_point(const IbsPointSet *points, PetscInt k, char text[64]) {
  size_t used = 0;
  for (int axis = 0; axis < points->dimension; axis++)
    used += (size_t)snprintf(text + used, 64 - used, "%s%g", axis ? "," : "",
                             points->position[axis][k]);
  return text;
}

static PetscErrorCode check_points(IbsFilter filter, const IbsPointSet *points) {
  const IbsLattice *lattice = &filter->lattice;
  char text[64];
  IBS_REQUIRE(points->dimension == lattice->dimension, filter->comm,
              "the points are %d-D, but the filter was made in %d-D", points->dimension,
              lattice->dimension);
  IBS_REQUIRE(lattice->h > 0 && points->count > 0, filter->comm,
              "a filter needs a positive spacing, and points");
  for (PetscInt k = 0; k < points->count; k++) {
    const double measure = points->measure[k];
    double distance = 0;
    for (int axis = 0; axis < points->dimension; axis++)
      distance = hypot(distance, points->position[axis][k] - lattice->origin[axis]);
    IBS_REQUIRE(measure > 0 && isfinite(measure), filter->comm,
                "the point %s has ds = %g; it must be positive", name_point(points, k, text),
                measure);
    IBS_REQUIRE(distance / lattice->h < 1e9, filter->comm,
                "the point %s is over 1e9 cells from the origin; check the units of the spacing",
                name_point(points, k, text));
  }
  /* The weights, the footprint and the band come to about 12 numbers for each run of nodes. */
  const double runs =
      points->count * pow(2 * filter->kernel->info.reach + 1, points->dimension - 1);
  return ibs_require_memory(filter->comm, 8 * 12 * runs, "the filter", "use a narrower kernel");
}

/* Points in no order would each be a curve of their own, and so would not be filtered at all. */
static PetscErrorCode require_curves(IbsFilter filter, const IbsPointSet *points) {
  const PetscInt shortest_on_average = 4;
  IBS_REQUIRE(points->dimension == 2, filter->comm,
              "this is for curves in a plane, and the points are 3-D");
  PetscInt curves = 0;
  for (PetscInt k = 0; k < points->count; k = ibs_sides_find_curve(points, k).end) curves++;
  IBS_REQUIRE(curves <= PetscMax(1, points->count / shortest_on_average), filter->comm,
              "the points do not follow one another, about ds apart, so they make no curves; put "
              "them in order along their curves");
  return 0;
}

static PetscErrorCode keep_points(IbsFilter filter, const IbsPointSet *points) {
  filter->points = *points;
  PetscCall(IBS_RESERVE(points->count, &filter->measure_capacity, &filter->measure));
  PetscCall(PetscArraycpy(filter->measure, points->measure, points->count));
  filter->points.measure = filter->measure;
  for (int axis = 0; axis < points->dimension; axis++) {
    PetscCall(
        IBS_RESERVE(points->count, &filter->position_capacity[axis], &filter->position[axis]));
    PetscCall(PetscArraycpy(filter->position[axis], points->position[axis], points->count));
    filter->points.position[axis] = filter->position[axis];
  }
  return 0;
}

PetscErrorCode ibs_filter_set_points(IbsFilter filter, const IbsPointSet *points) {
  PetscCall(check_points(filter, points));
  if (filter->own_side) PetscCall(require_curves(filter, points));
  PetscCall(ibs_stencil_set_points(&filter->stencil, filter->kernel, &filter->lattice, points));
  PetscCall(keep_points(filter, points));
  PetscCall(filter->band ? ibs_band_update(filter->band, filter->measure)
                         : ibs_band_create(&filter->stencil, filter->measure, &filter->band));
  return ibs_band_set_own_side(filter->band, filter->own_side, points);
}

PetscErrorCode ibs_filter_create(MPI_Comm comm, IbsKernel kernel, const IbsLattice *lattice,
                                 const IbsPointSet *points, IbsFilter *filter) {
  IbsFilter f;
  PetscCall(PetscNew(&f));
  *f = (struct IbsFilter_){.comm = comm, .kernel = kernel, .lattice = *lattice};
  kernel->references++;
  const PetscErrorCode refused = ibs_filter_set_points(f, points);
  if (refused) PetscCall(IbsFilterDestroy(&f));
  PetscCall(refused);
  *filter = f;
  return 0;
}

PetscErrorCode IbsFilterCreate(MPI_Comm comm, IbsKernel kernel, const PetscReal origin[2],
                               PetscReal h, PetscInt count, const PetscReal x[],
                               const PetscReal y[], const PetscReal ds[], IbsFilter *filter) {
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(origin);
  IBS_NOT_NULL(x);
  IBS_NOT_NULL(y);
  IBS_NOT_NULL(ds);
  IBS_NOT_NULL(filter);
  const IbsLattice lattice = {.dimension = 2, .origin = {origin[0], origin[1]}, .h = h};
  const IbsPointSet points = {.dimension = 2, .count = count, .position = {x, y}, .measure = ds};
  return ibs_filter_create(comm, kernel, &lattice, &points, filter);
}

PetscErrorCode IbsFilterCreate3D(MPI_Comm comm, IbsKernel kernel, const PetscReal origin[3],
                                 PetscReal h, PetscInt count, const PetscReal x[],
                                 const PetscReal y[], const PetscReal z[], const PetscReal area[],
                                 IbsFilter *filter) {
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(origin);
  IBS_NOT_NULL(x);
  IBS_NOT_NULL(y);
  IBS_NOT_NULL(z);
  IBS_NOT_NULL(area);
  IBS_NOT_NULL(filter);
  const IbsLattice lattice = {.dimension = 3, .origin = {origin[0], origin[1], origin[2]}, .h = h};
  const IbsPointSet points = {
      .dimension = 3, .count = count, .position = {x, y, z}, .measure = area};
  return ibs_filter_create(comm, kernel, &lattice, &points, filter);
}

PetscErrorCode IbsFilterSetPoints(IbsFilter filter, PetscInt count, const PetscReal x[],
                                  const PetscReal y[], const PetscReal ds[]) {
  IBS_NOT_NULL(filter);
  IBS_NOT_NULL(x);
  IBS_NOT_NULL(y);
  IBS_NOT_NULL(ds);
  const IbsPointSet points = {.dimension = 2, .count = count, .position = {x, y}, .measure = ds};
  return ibs_filter_set_points(filter, &points);
}

PetscErrorCode IbsFilterSetPoints3D(IbsFilter filter, PetscInt count, const PetscReal x[],
                                    const PetscReal y[], const PetscReal z[],
                                    const PetscReal area[]) {
  IBS_NOT_NULL(filter);
  IBS_NOT_NULL(x);
  IBS_NOT_NULL(y);
  IBS_NOT_NULL(z);
  IBS_NOT_NULL(area);
  const IbsPointSet points = {
      .dimension = 3, .count = count, .position = {x, y, z}, .measure = area};
  return ibs_filter_set_points(filter, &points);
}

PetscErrorCode IbsFilterSetOwnSide(IbsFilter filter, PetscBool own_side) {
  IBS_NOT_NULL(filter);
  if (own_side) PetscCall(require_curves(filter, &filter->points));
  filter->own_side = own_side;
  return ibs_band_set_own_side(filter->band, own_side, &filter->points);
}

PetscErrorCode IbsFilterDestroy(IbsFilter *filter) {
  IBS_NOT_NULL(filter);
  if (!*filter) return 0;
  PetscCall(ibs_band_destroy(&(*filter)->band));
  PetscCall(ibs_stencil_destroy(&(*filter)->stencil));
  PetscCall(IbsKernelDestroy(&(*filter)->kernel));
  PetscCall(PetscFree((*filter)->measure));
  for (int axis = 0; axis < IBS_MOST_AXES; axis++) PetscCall(PetscFree((*filter)->position[axis]));
  return PetscFree(*filter);
}

static double integrate(IbsFilter filter, const double *values) {
  long double sum = 0;
  for (PetscInt k = 0; k < filter->stencil.count; k++) sum += values[k] * filter->measure[k];
  return (double)sum;
}

static void multiply_by_measure(IbsFilter filter, double *values) {
  for (PetscInt k = 0; k < filter->stencil.count; k++) values[k] *= filter->measure[k];
}

PetscErrorCode IbsFilterApply(IbsFilter filter, IbsQuantity quantity, PetscInt passes,
                              PetscReal values[], PetscReal integral[2]) {
  IBS_NOT_NULL(filter);
  IBS_NOT_NULL(values);
  if (quantity == IBS_POINT_FORCES)
    for (PetscInt k = 0; k < filter->stencil.count; k++) values[k] /= filter->measure[k];
  if (integral) integral[0] = integrate(filter, values);
  for (PetscInt pass = 0; pass < passes; pass++) {
    multiply_by_measure(filter, values);
    ibs_band_average(filter->band, values);
  }
  const double after = integrate(filter, values);
  IBS_REQUIRE(isfinite(after), filter->comm, "the values overflow in the filter; rescale them");
  if (integral) integral[1] = after;
  if (quantity == IBS_POINT_FORCES) multiply_by_measure(filter, values);
  return 0;
}

PetscErrorCode IbsFilterRemoveGauge(IbsFilter filter, IbsQuantity quantity, PetscReal fx[],
                                    PetscReal fy[]) {
  IBS_NOT_NULL(filter);
  IBS_NOT_NULL(fx);
  IBS_NOT_NULL(fy);
  const IbsPointSet *set = &filter->points;
  PetscCall(require_curves(filter, set));
  for (PetscInt k = 0; k < set->count && quantity == IBS_POINT_FORCES; k++) {
    fx[k] /= set->measure[k];
    fy[k] /= set->measure[k];
  }
  for (IbsCurveOfPoints curve = {0}; curve.end < set->count;) {
    curve = ibs_sides_find_curve(set, curve.end);
    const IbsPoints body = {.first = (PetscInt[]){curve.first, curve.end},
                            .closed = (PetscBool[]){PETSC_TRUE},
                            .x = set->position[0],
                            .y = set->position[1],
                            .ds = set->measure};
    if (curve.closed) ibs_gauge_remove_from_body(&body, 0, fx, fy);
  }
  if (quantity == IBS_POINT_FORCES) multiply_by_measure(filter, fx);
  if (quantity == IBS_POINT_FORCES) multiply_by_measure(filter, fy);
  return 0;
}

/* Fills in the arc length s along a curve, and the ds that goes with it. A point that is given
 * twice is moved a little, so that no difference divides by zero. */
static void measure_arcs(const IbsPointSet *set, IbsCurveOfPoints curve, double *s, double *ds) {
  const double *x = set->position[0], *y = set->position[1];
  for (PetscInt k = curve.first; k < curve.end - !curve.closed; k++) {
    const PetscInt next = k + 1 < curve.end ? k + 1 : curve.first;
    const double least = (set->measure[k] + set->measure[next]) / 100;
    const double arc = fmax(hypot(x[next] - x[k], y[next] - y[k]), least);
    if (next > k) s[next] = s[k] + arc;
    ds[k] += arc / 2;
    ds[next] += arc / 2;
  }
}

static PetscErrorCode create_surface_penalty(IbsFilter filter, PetscInt order, Mat *D) {
  const IbsPointSet *set = &filter->points;
  const IbsPoints points = {.dimension = 3,
                            .count = set->count,
                            .bodies = 1,
                            .first = (PetscInt[]){0, set->count},
                            .x = set->position[0],
                            .y = set->position[1],
                            .z = set->position[2],
                            .ds = set->measure};
  return ibs_penalty_create_derivative(filter->comm, &points, 1, order, D);
}

PetscErrorCode IbsFilterCreatePenalty(IbsFilter filter, PetscInt order, Mat *D) {
  IBS_NOT_NULL(filter);
  IBS_NOT_NULL(D);
  const IbsPointSet *set = &filter->points;
  PetscInt *first, curves = 0;
  PetscBool *closed;
  double *s, *ds;
  IBS_REQUIRE(order == 1 || order == 2, filter->comm, "a penalty's order is 1 or 2, not %d",
              (int)order);
  if (set->dimension == 3) return create_surface_penalty(filter, order, D);
  PetscCall(require_curves(filter, set));
  PetscCall(
      PetscCalloc4(set->count + 1, &first, set->count, &closed, set->count, &s, set->count, &ds));
  for (; first[curves] < set->count; curves++) {
    const IbsCurveOfPoints curve = ibs_sides_find_curve(set, first[curves]);
    measure_arcs(set, curve, s, ds);
    first[curves + 1] = curve.end;
    closed[curves] = (PetscBool)curve.closed;
  }
  const IbsPoints points = {
      .count = set->count, .bodies = curves, .first = first, .closed = closed, .s = s, .ds = ds};
  PetscCall(ibs_penalty_create_derivative(filter->comm, &points, 1, order, D));
  return PetscFree4(first, closed, s, ds);
}
