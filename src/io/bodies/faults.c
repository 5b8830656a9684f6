/* Sets of points that are no outline: clouds, stray points, and curves that cross. */
#include "io/bodies/stages.h"
#include "io/order/path.h"

/* Evenly spaced points that, with a square of that spacing each, cover most of their box. */
PetscErrorCode ibs_outline_refuse_cloud(IbsBodyFile file) {
  const PetscInt n = file->count - 1;
  double size[2], *steps;
  PetscInt even = 0;
  if (n < 40) return 0;
  PetscCall(PetscMalloc1(n, &steps));
  for (PetscInt k = 0; k < n; k++) steps[k] = ibs_outline_gap(file, k, k + 1);
  qsort(steps, (size_t)n, sizeof *steps, ibs_compare_reals);
  const double step = steps[n / 2];
  for (PetscInt k = 0; k < n; k++) even += fabs(steps[k] - step) < 0.1 * step;
  PetscCall(PetscFree(steps));
  ibs_outline_extent(file, 0, file->count, size);
  const double cover = n * step * step / (size[0] * size[1]);
  if (even < 0.7 * n || fmin(size[0], size[1]) < 5 * step || cover < 0.55) return 0;
  IbsTrail path; /* a gear's teeth cover as much, but make a sound loop */
  const IbsPolygon points = ibs_outline_polygon(file, 0, file->count);
  PetscCall(ibs_path_survey(&points, 0, &path));
  IBS_REQUIRE(path.closed && !path.unclosable, file->comm,
              "%s, line %ld: the points from here on fill an area, and are not an outline; keep "
              "those on its edge, in order",
              file->path, file->marks[0].line);
  return 0;
}

/* Whether the path from a through b to c turns by more than about 30 degrees. */
static bool turns_at(IbsBodyFile file, PetscInt a, PetscInt b, PetscInt c) {
  const double along = (file->x[b] - file->x[a]) * (file->x[c] - file->x[b]) +
                       (file->y[b] - file->y[a]) * (file->y[c] - file->y[b]);
  return along < 0.85 * ibs_outline_gap(file, a, b) * ibs_outline_gap(file, b, c);
}

/* A needle is far from two neighbours that are close together, and at an angle to the curve. A
 * wedge's tip lacks the angle. Returns its length in the steps around it, or 0. At an end of the
 * run, the neighbours are those around the loop. */
static double measure_needle(IbsBodyFile file, PetscInt first, PetscInt n, PetscInt k) {
  PetscInt at[5];
  for (int i = 0; i < 5; i++) at[i] = first + (k + i - 2 + n) % n;
  const double leg = fmin(ibs_outline_gap(file, at[1], at[2]), ibs_outline_gap(file, at[2], at[3]));
  const double near =
      fmax(ibs_outline_gap(file, at[1], at[3]) / 2,
           fmax(ibs_outline_gap(file, at[0], at[1]), ibs_outline_gap(file, at[3], at[4])));
  const bool at_angle = turns_at(file, at[0], at[1], at[2]) || turns_at(file, at[2], at[3], at[4]);
  return leg > near && at_angle ? leg / near : 0;
}

/* The diagonal of the box around the points first ... end - 1, but for `width` from `except` on. */
static double diagonal_without(IbsBodyFile file, PetscInt first, PetscInt end, PetscInt except,
                               PetscInt width) {
  double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
  for (PetscInt k = first; k < end; k++) {
    const double point[2] = {file->x[k], file->y[k]};
    if (k >= except && k < except + width) continue;
    for (int axis = 0; axis < 2; axis++) {
      low[axis] = fmin(low[axis], point[axis]);
      high[axis] = fmax(high[axis], point[axis]);
    }
  }
  return hypot(high[0] - low[0], high[1] - low[1]);
}

/* Finds the run of `width` points that is farthest from its neighbours, and returns that distance
 * in diagonals of the rest. */
static double measure_loneliest(IbsBodyFile file, PetscInt first, PetscInt end, PetscInt width,
                                PetscInt *loneliest) {
  double longest = 0;
  *loneliest = first;
  for (PetscInt k = first; k + width <= end; k++) {
    const PetscInt next = k + width;
    const double arriving = k > first ? ibs_outline_gap(file, k - 1, k) : INFINITY;
    const double leaving = next < end ? ibs_outline_gap(file, next - 1, next) : INFINITY;
    if (fmin(arriving, leaving) <= longest) continue;
    longest = fmin(arriving, leaving);
    *loneliest = k;
  }
  return longest / diagonal_without(file, first, end, *loneliest, width);
}

/* A slipped decimal point puts a point 9 sizes away. A coarse polygon may well have a far vertex.
 */
static PetscErrorCode refuse_stray(IbsBodyFile file, PetscInt first, PetscInt end) {
  const PetscInt n = end - first;
  const bool fine = n >= 12;
  PetscInt stray = -1, suspect = -1, loneliest;
  if (n < 5) return 0;
  for (PetscInt k = first; k < end && fine && stray < 0; k++) {
    const double length = measure_needle(file, first, n, k - first);
    if (length > 8) stray = k;
    if (length > 3 && suspect < 0) suspect = k;
  }
  if (fine && measure_loneliest(file, first, end, 2, &loneliest) > 20 && loneliest > first &&
      loneliest + 2 < end)
    stray = loneliest;
  const double distance = measure_loneliest(file, first, end, 1, &loneliest);
  if (distance > (fine ? 6 : 20)) stray = loneliest;
  if (distance > 1.5 && fine) suspect = loneliest;
  IBS_REQUIRE(stray < 0, file->comm,
              "%s, line %ld: the point %g,%g is a stray outlier, far from its neighbours; correct "
              "or delete it, or add points on the way to it",
              file->path, file->marks[stray].line, file->x[stray], file->y[stray]);
  if (suspect < 0) return 0;
  return ibs_outline_doubt(
      file, "%s, line %ld: the point %g,%g sticks out; check that it is no slip", file->path,
      file->marks[suspect].line, file->x[suspect], file->y[suspect]);
}

PetscErrorCode ibs_outline_refuse_strays(IbsBodyFile file) {
  for (PetscInt first = 0, end; first < file->count; first = end) {
    end = ibs_outline_next_break(file, first, IBS_BREAK_FIRM);
    PetscCall(refuse_stray(file, first, end));
  }
  return 0;
}

/* A path this much longer than its box wanders to and fro. */
static bool is_scattered(IbsBodyFile file) {
  double length = 0;
  for (PetscInt k = 1; k < file->count; k++) length += ibs_outline_gap(file, k - 1, k);
  return length > fmax(10, 0.15 * file->count) * ibs_outline_diagonal(file, 0, file->count);
}

/* The line of the first vertex of one of the two sides that cross. */
static long find_line(IbsBodyFile file, const IbsCrossing *crossing, int side) {
  PetscInt first = 0;
  for (PetscInt b = 0; b < crossing->polygon[side]; b++)
    first = ibs_outline_next_break(file, first, IBS_BREAK_FIRM);
  return file->marks[first + crossing->vertex[side]].line;
}

static const char *find_remedy(IbsBodyFile file, const IbsCrossing *crossing) {
  const IbsBodyInfo *body = &file->bodies[crossing->polygon[1]]->info;
  if (crossing->polygon[0] != crossing->polygon[1]) return "keep one of them, or move them apart";
  if (body->closed && crossing->vertex[1] == body->count - 1)
    return "put the points in order around the edge, or add --open if the ends are not to be "
           "joined";
  return "the points must run in order around the edge, and not fill an area";
}

PetscErrorCode ibs_outline_refuse_crossing(IbsBodyFile file) {
  IbsCrossing crossing;
  PetscCall(ibs_bodies_find_crossing(file->info.count, file->bodies, &crossing));
  if (!crossing.found) return 0;
  IBS_REQUIRE(!is_scattered(file), file->comm,
              "%s, line %ld: the points from here on are out of order, or fill an area; list those "
              "on the edge, in order",
              file->path, file->marks[0].line);
  const bool one_body = crossing.polygon[0] == crossing.polygon[1];
  IBS_REQUIRE(false, file->comm, "%s, line %ld: the outline %s at line %ld; %s", file->path,
              find_line(file, &crossing, 1),
              one_body ? "crosses or touches itself" : "overlaps another",
              find_line(file, &crossing, 0), find_remedy(file, &crossing));
  return 0;
}
