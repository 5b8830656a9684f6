/* A curved patch: the image of a rectangle of a smooth body's chart. It is known by its places and
 * charges at 8 x 8 Gauss nodes, which give both as polynomials. Near a target it is halved, by
 * interpolation, until each piece is far enough for Gauss's rule or too small to matter. */
#include "poisson/space/element.h"

#include <gsl/gsl_integration.h>

enum { SIDE = 8, NODES = SIDE * SIDE, FIRST_AROUND = 32, FIRST_ALONG = 16, DEEPEST = 64 };
enum { DENSITY = 3, FIELDS }; /* after x, y and z comes f times the area for a unit of each t */

/* The misfit is measured this near to the sides, with t from -1 to 1. */
static const double probe = 0.999;

typedef struct {
  double t[SIDE], weight[SIDE];
  double to_half[2][SIDE][SIDE]; /* [half][i][k] is node k's share at node i of that half */
  double to_probe[2][SIDE];      /* its share at -probe and at +probe */
} Rule;

/* Entry [field][i][j] is at node i of one direction, and node j of the other. */
typedef struct {
  double at[FIELDS][SIDE][SIDE];
} Piece;

typedef struct {
  IbsElement element;
  double middle[2], half[2]; /* of its rectangle, in u and v */
  int rougher;               /* the direction in which it fits worse */
  Piece piece;               /* with u along i, and v along j */
} Patch;

static void lagrange_at(const Rule *rule, double t, double share[SIDE]) {
  for (int k = 0; k < SIDE; k++) {
    share[k] = 1;
    for (int j = 0; j < SIDE; j++)
      if (j != k) share[k] *= (t - rule->t[j]) / (rule->t[k] - rule->t[j]);
  }
}

static void tabulate(void *data) {
  Rule *rule = data;
  gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(SIDE);
  for (size_t k = 0; k < SIDE; k++)
    gsl_integration_glfixed_point(-1, 1, k, &rule->t[k], &rule->weight[k], table);
  gsl_integration_glfixed_table_free(table);
  for (int half = 0; half < 2; half++) {
    const double sign = half ? 1 : -1;
    lagrange_at(rule, sign * probe, rule->to_probe[half]);
    for (int i = 0; i < SIDE; i++)
      lagrange_at(rule, (rule->t[i] + sign) / 2, rule->to_half[half][i]);
  }
}

/* The true fields at t, and the area for a unit of each t there. */
static PetscErrorCode evaluate(const IbsCover *cover, const Patch *patch, const double t[2],
                               double field[FIELDS], double *area) {
  double uv[2], du[3], dv[3], normal[3], f;
  for (int i = 0; i < 2; i++) uv[i] = patch->middle[i] + t[i] * patch->half[i];
  ibs_solid_chart(cover->body, uv, field, du, dv);
  ibs_cross(du, dv, normal);
  *area = ibs_norm(normal) * patch->half[0] * patch->half[1];
  PetscCall(ibs_source_in_space(cover->source, cover->body, field, &f));
  field[DENSITY] = f * *area;
  return 0;
}

static double squared_distance_to(const Piece *piece, int i, int j, const double point[3]) {
  return ibs_squared_distance(
      point, (const double[]){piece->at[0][i][j], piece->at[1][i][j], piece->at[2][i][j]});
}

/* The corners lie a little beyond the outermost nodes. */
static double radius_about(const Rule *rule, const Piece *piece, const double centre[3]) {
  double most = 0;
  for (int i = 0; i < SIDE; i += SIDE - 1)
    for (int j = 0; j < SIDE; j += SIDE - 1)
      most = PetscMax(most, squared_distance_to(piece, i, j, centre));
  return sqrt(most) / rule->t[SIDE - 1];
}

/* How far the density's polynomial is from the truth at the ends of the outer rows of nodes, which
 * run in one direction. The chart is no rougher than the area that it gives. */
static PetscErrorCode find_misfit(const IbsCover *cover, const Patch *patch, int direction,
                                  double *misfit) {
  const Rule *rule = cover->rule;
  const double(*density)[SIDE] = patch->piece.at[DENSITY];
  *misfit = 0;
  for (int row = 0; row < SIDE; row += SIDE - 1) {
    for (int end = 0; end < 2; end++) {
      double t[2], field[FIELDS], area, fitted = 0;
      t[direction] = end ? probe : -probe;
      t[!direction] = rule->t[row];
      PetscCall(evaluate(cover, patch, t, field, &area));
      for (int k = 0; k < SIDE; k++)
        fitted += rule->to_probe[end][k] * (direction ? density[row][k] : density[k][row]);
      *misfit = fmax(*misfit, fabs(fitted - field[DENSITY]));
    }
  }
  return 0;
}

/* Fills in a patch that has its rectangle. */
static PetscErrorCode fit(const IbsCover *cover, Patch *patch) {
  const Rule *rule = cover->rule;
  IbsElement *element = &patch->element;
  double field[FIELDS], area, misfit[2];
  *element = (IbsElement){0};
  for (int i = 0; i < SIDE; i++) {
    for (int j = 0; j < SIDE; j++) {
      const double weight = rule->weight[i] * rule->weight[j];
      PetscCall(evaluate(cover, patch, (const double[]){rule->t[i], rule->t[j]}, field, &area));
      for (int c = 0; c < FIELDS; c++) patch->piece.at[c][i][j] = field[c];
      element->area += weight * area;
      element->totals.integral += weight * field[DENSITY];
      element->totals.magnitude += weight * fabs(field[DENSITY]);
    }
  }
  PetscCall(evaluate(cover, patch, (const double[]){0, 0}, field, &area));
  ibs_copy(field, element->centre);
  element->radius = radius_about(rule, &patch->piece, element->centre);
  for (int direction = 0; direction < 2; direction++)
    PetscCall(find_misfit(cover, patch, direction, &misfit[direction]));
  patch->rougher = misfit[1] > misfit[0];
  element->totals.error = ibs_element_error(element, (misfit[0] + misfit[1]) * 4 / element->area);
  return 0;
}

static size_t count(PETSC_UNUSED IbsBody body) {
  return (size_t)FIRST_AROUND * FIRST_ALONG;
}

static PetscErrorCode create(const IbsCover *cover, size_t index, IbsElement *element) {
  const int i = (int)index % FIRST_AROUND, j = (int)index / FIRST_AROUND;
  Patch *patch = (Patch *)element;
  *patch = (Patch){.middle = {(i + 0.5) / FIRST_AROUND, (j + 0.5) / FIRST_ALONG},
                   .half = {0.5 / FIRST_AROUND, 0.5 / FIRST_ALONG}};
  return fit(cover, patch);
}

static PetscErrorCode halve(const IbsCover *cover, IbsElement *element, IbsElement *other_half) {
  Patch *first = (Patch *)element, *second = (Patch *)other_half;
  const int direction = first->rougher;
  first->half[direction] /= 2;
  *second = *first;
  first->middle[direction] -= first->half[direction];
  second->middle[direction] += first->half[direction];
  PetscCall(fit(cover, first));
  return fit(cover, second);
}

static int charges(const IbsCover *cover, const IbsElement *element,
                   IbsWeightedPoint charge[IBS_MOST_CHARGES]) {
  const Piece *piece = &((const Patch *)element)->piece;
  const Rule *rule = cover->rule;
  for (int k = 0; k < NODES; k++) {
    const int i = k / SIDE, j = k % SIDE;
    for (int axis = 0; axis < 3; axis++) charge[k].at[axis] = piece->at[axis][i][j];
    charge[k].weight = rule->weight[i] * rule->weight[j] * piece->at[DENSITY][i][j];
  }
  return NODES;
}

/* `softening` keeps the sum finite, if the target is a node. */
IBS_VECTORIZED static double sum_nodes(const Rule *rule, const Piece *piece, const double target[3],
                                       double softening) {
  double column[SIDE] = {0}, sum = 0;
  for (int i = 0; i < SIDE; i++) {
#pragma omp simd
    for (int j = 0; j < SIDE; j++) {
      const double x = piece->at[0][i][j] - target[0], y = piece->at[1][i][j] - target[1];
      const double z = piece->at[2][i][j] - target[2];
      column[j] += rule->weight[i] * piece->at[DENSITY][i][j] /
                   sqrt(x * x + y * y + z * z + softening * softening);
    }
  }
  for (int j = 0; j < SIDE; j++) sum += rule->weight[j] * column[j];
  return sum;
}

/* Halves a piece across its longer side, which it first turns to lie along i. */
IBS_VECTORIZED static void split(const Rule *rule, const Piece *piece, Piece halves[2]) {
  enum { MIDDLE = SIDE / 2, LAST = SIDE - 1 };
  double along_i = 0, along_j = 0;
  for (int axis = 0; axis < 3; axis++) {
    along_i += pow(piece->at[axis][LAST][MIDDLE] - piece->at[axis][0][MIDDLE], 2);
    along_j += pow(piece->at[axis][MIDDLE][LAST] - piece->at[axis][MIDDLE][0], 2);
  }
  for (int c = 0; c < FIELDS; c++) {
    const double scale = c == DENSITY ? 0.5 : 1;
    double old[SIDE][SIDE]; /* a copy, since a half may take the piece's place */
    for (int i = 0; i < SIDE; i++)
      for (int j = 0; j < SIDE; j++)
        old[i][j] = scale * (along_j > along_i ? piece->at[c][j][i] : piece->at[c][i][j]);
    for (int half = 0; half < 2; half++) {
      for (int i = 0; i < SIDE; i++) {
#pragma omp simd
        for (int j = 0; j < SIDE; j++) {
          double sum = 0;
          for (int k = 0; k < SIDE; k++) sum += rule->to_half[half][i][k] * old[k][j];
          halves[half].at[c][i][j] = sum;
        }
      }
    }
  }
}

/* Gauss's rule is good to 1e-9 of a piece at 2 radii from its centre, and to 1e-6 at 1.3 radii,
 * which is enough for a small one. Pieces that are still to be done wait on a stack. */
static double integrate(const IbsCover *cover, const IbsElement *element, const double target[3]) {
  const Rule *rule = cover->rule;
  const Piece *whole = &((const Patch *)element)->piece;
  const double small = 1e-2 * element->radius;
  const double least = fmax(1e-8 * element->radius, 1e3 * DBL_EPSILON * ibs_norm(target));
  if (ibs_squared_distance(target, element->centre) > pow(2 * element->radius, 2))
    return sum_nodes(rule, whole, target, 0);
  Piece stack[DEEPEST + 1];
  double sum = 0;
  split(rule, whole, stack);
  for (int top = 1; top >= 0;) {
    const Piece *piece = &stack[top];
    double centre[3];
    for (int axis = 0; axis < 3; axis++)
      centre[axis] =
          (piece->at[axis][SIDE / 2 - 1][SIDE / 2 - 1] + piece->at[axis][SIDE / 2][SIDE / 2]) / 2;
    const double radius = radius_about(rule, piece, centre);
    const bool is_near =
        ibs_squared_distance(target, centre) < pow((radius > small ? 2 : 1.3) * radius, 2);
    if (is_near && radius > least && top < DEEPEST) {
      split(rule, piece, &stack[top++]);
    } else {
      sum += sum_nodes(rule, piece, target, is_near ? radius / 20 : 0);
      top--;
    }
  }
  return sum;
}

const IbsElementKind ibs_patch_element = {.size = sizeof(Patch),
                                          .rule_size = sizeof(Rule),
                                          .tolerance = 1e-10,
                                          .widest = INFINITY,
                                          .most_halvings = 1 << 13,
                                          .reach = 2,
                                          .noise = 4e-11,
                                          .leaf = 2,
                                          .tabulate = tabulate,
                                          .count = count,
                                          .create = create,
                                          .halve = halve,
                                          .charges = charges,
                                          .integrate = integrate};
