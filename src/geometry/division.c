/* Dividing a body: a point on every corner, and equal arcs between corners. */
#include "geometry/division.h"

enum { FEWEST_POINTS = 3 };

/* Points nearer than this share of the spacing make A nearly singular, so a corner that near the
 * one before gets no point of its own. Twice this is the longest arc. */
static const double nearest = 0.7;

/* A spacing that divides a length must not lose a point to round-off. */
static const double slack = 1 + 1e-12;

static void cut_at_vertices(IbsBody body, IbsDivision *d) {
  for (PetscInt k = 0; k < body->sides; k++) {
    d->ends[k] = body->scale * body->arc[k];
    d->arcs[k] = 1;
  }
  d->pieces = body->sides;
  d->ends[d->pieces] = body->info.perimeter;
}

static void cut_at_corners(IbsBody body, double spacing, IbsDivision *d) {
  d->ends[0] = 0;
  for (PetscInt k = 1; k < body->sides; k++) {
    const double s = body->scale * body->arc[k];
    const double past = s - d->ends[d->pieces], left = body->info.perimeter - s;
    if (!ibs_body_is_corner(body, k)) continue;
    if (past < nearest * spacing) {
      d->ahead[d->pieces] = past;
    } else if (left < nearest * spacing) {
      if (body->info.closed) d->behind[0] = fmax(d->behind[0], left);
    } else {
      d->ends[++d->pieces] = s;
    }
  }
  d->ends[++d->pieces] = body->info.perimeter;
}

/* Each piece gets as many arcs of the spacing as fit, and one more if they would be too long. */
static void count_by_spacing(IbsDivision *d, double spacing) {
  for (PetscInt i = 0; i < d->pieces; i++) {
    const double spacings = slack * (d->ends[i + 1] - d->ends[i]) / spacing;
    d->arcs[i] = (PetscInt)spacings;
    if (spacings >= 2 * nearest * d->arcs[i]) d->arcs[i]++;
  }
}

static double arcs_no_shorter(const IbsDivision *d, PetscInt piece, double least) {
  return fmax(1, floor((d->ends[piece + 1] - d->ends[piece]) / least));
}

/* Shares out a given count of arcs so that the shortest is as long as it can be. Bisection brackets
 * that length, and pieces that tie within the bracket take the last arcs in turn. */
static void apportion(IbsDivision *d, PetscInt count) {
  double high = d->ends[d->pieces], low = high / (2.0 * (count + d->pieces));
  PetscInt left = count;
  for (int step = 0; step < 64; step++) {
    const double middle = sqrt(low * high);
    double total = 0;
    for (PetscInt i = 0; i < d->pieces; i++) total += arcs_no_shorter(d, i, middle);
    if (total > count) {
      low = middle;
    } else {
      high = middle;
    }
  }
  for (PetscInt i = 0; i < d->pieces; i++) {
    d->arcs[i] = (PetscInt)arcs_no_shorter(d, i, high);
    left -= d->arcs[i];
  }
  for (PetscInt i = 0; i < d->pieces && left > 0; i++) {
    if (arcs_no_shorter(d, i, low) <= d->arcs[i]) continue;
    d->arcs[i]++;
    left--;
  }
}

PetscErrorCode ibs_division_create(MPI_Comm comm, IbsBody body, IbsSampling sampling, double value,
                                   IbsDivision *division) {
  const PetscInt end_point = body->info.closed ? 0 : 1;
  const bool keeps = sampling == IBS_SAMPLE_KEEP && body->info.given;
  const bool counted = sampling == IBS_SAMPLE_COUNT;
  const double spacing = counted ? body->info.perimeter / (floor(value) - end_point) : value;
  const double wanted =
      keeps ? body->info.count : floor(slack * body->info.perimeter / spacing) + end_point;
  *division = (IbsDivision){.points = end_point};
  IBS_REQUIRE(wanted >= FEWEST_POINTS && wanted <= IBS_MOST_POINTS, comm,
              "a body of perimeter %g would get %.10g points; choose a spacing that gives %d to %d",
              body->info.perimeter, wanted, FEWEST_POINTS, IBS_MOST_POINTS);
  PetscCall(PetscCalloc4(body->sides + 1, &division->ends, body->sides, &division->arcs,
                         body->sides, &division->behind, body->sides, &division->ahead));
  if (keeps) {
    cut_at_vertices(body, division);
  } else if (counted) {
    /* With more corners than points, the pieces could outnumber the arcs. They cannot if each is
     * longer than the spacing. */
    const bool too_angular = body->info.corners + end_point >= wanted;
    cut_at_corners(body, too_angular ? spacing * 1.01 / nearest : spacing, division);
    apportion(division, (PetscInt)wanted - end_point);
  } else {
    cut_at_corners(body, spacing, division);
    count_by_spacing(division, spacing);
  }
  for (PetscInt i = 0; i < division->pieces; i++) division->points += division->arcs[i];
  return 0;
}

PetscErrorCode ibs_division_destroy(IbsDivision *division) {
  return PetscFree4(division->ends, division->arcs, division->behind, division->ahead);
}
