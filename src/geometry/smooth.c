/* A polygon's vertices, taken as samples of a smooth outline: cubic splines join them from corner
 * to corner, with the length along the polygon as their parameter. The result is a fine polygon. */
#include "geometry/body.h"

#include <gsl/gsl_spline.h>

/* The fine polygon turns by about this at a vertex. A stress is split into pressure and friction by
 * the normal, so an error in that direction passes the same share of the one into the other. */
static const double fine_turn = 0.05 * M_PI / 180;

typedef struct {
  PetscInt count;
  double *at[2];
} Outline;

/* A closed outline is followed on past its last vertex, once round at most. */
static PetscInt wrap(IbsBody body, PetscInt vertex) {
  return vertex < body->info.count ? vertex : vertex - body->info.count;
}

static PetscInt count_pieces(IbsBody body, PetscInt side) {
  double turn = 0;
  for (PetscInt end = side; end <= side + 1; end++)
    if (!ibs_body_is_sharp(body, wrap(body, end))) turn += ibs_body_turn(body, wrap(body, end)) / 2;
  return 1 + (PetscInt)(turn / fine_turn);
}

/* Appends the points of `sides` sides from vertex `first` on, but not the vertex that ends them. */
static PetscErrorCode add_stretch(IbsBody body, PetscInt first, PetscInt sides,
                                  const gsl_interp_type *type, Outline *fine) {
  const PetscInt start = fine->count;
  double *s, *value;
  PetscCall(PetscCalloc2(sides + 1, &s, sides + 1, &value));
  for (PetscInt k = 0; k < sides; k++)
    s[k + 1] = s[k] + ibs_body_side_length(body, wrap(body, first + k));
  gsl_spline *spline = gsl_spline_alloc(sides > 1 ? type : gsl_interp_linear, (size_t)sides + 1);
  for (int axis = 0; axis < 2; axis++) {
    for (PetscInt k = 0; k <= sides; k++) value[k] = body->own[axis][wrap(body, first + k)];
    gsl_spline_init(spline, s, value, (size_t)sides + 1);
    fine->count = start;
    for (PetscInt k = 0; k < sides; k++) {
      const PetscInt pieces = count_pieces(body, wrap(body, first + k));
      for (PetscInt i = 0; i < pieces; i++)
        fine->at[axis][fine->count++] =
            gsl_spline_eval(spline, s[k] + (s[k + 1] - s[k]) * i / pieces, NULL);
    }
  }
  gsl_spline_free(spline);
  return PetscFree2(s, value);
}

static PetscErrorCode trace_splines(IbsBody body, Outline *fine) {
  const PetscInt count = body->info.count;
  PetscInt first = 0;
  while (body->info.closed && first < count && !ibs_body_is_sharp(body, first)) first++;
  if (first == count) return add_stretch(body, 0, count, gsl_interp_cspline_periodic, fine);
  const PetscInt last = first + body->sides;
  for (PetscInt end = first + 1; end <= last; end++) {
    if (end < last && !ibs_body_is_sharp(body, wrap(body, end))) continue;
    PetscCall(add_stretch(body, first, end - first, gsl_interp_cspline, fine));
    first = end;
  }
  if (body->info.closed) return 0;
  for (int axis = 0; axis < 2; axis++) fine->at[axis][fine->count] = body->own[axis][count - 1];
  fine->count++;
  return 0;
}

static PetscErrorCode redraw_finely(IbsBody body, Outline *fine) {
  IbsCrossing crossing;
  PetscCall(trace_splines(body, fine));
  const IbsPolygon polygon = {
      .count = fine->count, .x = fine->at[0], .y = fine->at[1], .closed = body->info.closed};
  PetscCall(ibs_find_crossing(1, &polygon, &crossing));
  IBS_REQUIRE(!crossing.found, body->comm,
              "the smoothed outline crosses itself near %.4g,%.4g; add points there",
              polygon.x[crossing.vertex[0]], polygon.y[crossing.vertex[0]]);
  return ibs_body_redraw(body, polygon.count, polygon.x, polygon.y);
}

PetscErrorCode IbsBodySmooth(IbsBody body) {
  IBS_NOT_NULL(body);
  IBS_REQUIRE(!body->solid, body->comm, "only a 2-D outline can be smoothed");
  if (body->trace) return 0;
  double points = 1;
  for (PetscInt side = 0; side < body->sides; side++) points += count_pieces(body, side);
  IBS_REQUIRE(points <= IBS_MOST_POINTS, body->comm, "the outline is too jagged to be smoothed");
  Outline fine = {0};
  PetscCall(PetscMalloc2((size_t)points, &fine.at[0], (size_t)points, &fine.at[1]));
  const PetscErrorCode failed = redraw_finely(body, &fine);
  PetscCall(PetscFree2(fine.at[0], fine.at[1]));
  return failed;
}
