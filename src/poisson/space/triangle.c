/* A flat triangle, with the quadratic source that fits the true one best. Its potential has a
 * closed form. Let X be a point's offset from the foot of the target, h the target's height, and
 * R^2 = X^2 + h^2. An edge has the outward normal m, and lies at X . m = d. Gauss's theorem gives
 *
 *   int 1 / R dA       = sum over the edges of d int 1 / R ds  -  h (the solid angle),
 *   int X_i / R dA     = sum of m_i int R ds,
 *   int X_i X_j / R dA = sum of m_i int X_j R ds  -  delta_ij int R dA,
 *   3 int R dA         = sum of d int R ds  +  h^2 int 1 / R dA. */
#include "poisson/space/element.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_linalg.h>

enum { SIDE = 4, NODES = SIDE * SIDE, TERMS = 6 };

/* Below this ratio of height to base, the closed form would lose a quadratic to round-off. */
static const double sliver = 1e-4;

/* A rule of degree 7 on the triangle u, v >= 0, u + v <= 1. */
typedef struct {
  double uv[NODES][2], weight[NODES]; /* the weights sum to 1 */
  double fit[NODES][TERMS];           /* each value's share in the terms 1, u, v, uu, uv and vv */
} Rule;

/* value + slope . X + X . (bend X), in a plane */
typedef struct {
  double value, slope[2], bend[2][2];
} Quadratic;

/* The plane's coordinates start at vertex 0, and run along the longest edge, to vertex 1. */
typedef struct {
  IbsElement element;
  double vertex[3][3];
  double axis[3][3];    /* along that edge, across it in the plane, and the normal */
  double corner[3][2];  /* the vertices in the plane */
  double tangent[3][2]; /* of the edge from each to the next */
  Quadratic f;
} Triangle;

static double dot2(const double a[2], const double b[2]) {
  return a[0] * b[0] + a[1] * b[1];
}

static double bend_between(const Quadratic *f, const double a[2], const double b[2]) {
  return a[0] * dot2(f->bend[0], b) + a[1] * dot2(f->bend[1], b);
}

static double quadratic_at(const Quadratic *f, const double x[2]) {
  return f->value + dot2(f->slope, x) + bend_between(f, x, x);
}

/* A square of Gauss's nodes with one side collapsed, and the least squares in its weights. */
static void tabulate(void *data) {
  Rule *rule = data;
  gsl_integration_fixed_workspace *across =
      gsl_integration_fixed_alloc(gsl_integration_fixed_jacobi, SIDE, 0, 1, 1, 0);
  gsl_integration_fixed_workspace *along =
      gsl_integration_fixed_alloc(gsl_integration_fixed_legendre, SIDE, 0, 1, 0, 0);
  double gram[TERMS][TERMS] = {{0}};
  for (int k = 0; k < NODES; k++) {
    const double v = across->x[k / SIDE], u = (1 - v) * along->x[k % SIDE];
    const double term[TERMS] = {1, u, v, u * u, u * v, v * v};
    rule->uv[k][0] = u;
    rule->uv[k][1] = v;
    rule->weight[k] = 2 * across->weights[k / SIDE] * along->weights[k % SIDE];
    for (int i = 0; i < TERMS; i++) {
      rule->fit[k][i] = rule->weight[k] * term[i];
      for (int j = 0; j < TERMS; j++) gram[i][j] += rule->fit[k][i] * term[j];
    }
  }
  gsl_integration_fixed_free(across);
  gsl_integration_fixed_free(along);
  gsl_matrix_view factor = gsl_matrix_view_array(gram[0], TERMS, TERMS);
  gsl_linalg_cholesky_decomp1(&factor.matrix);
  for (int k = 0; k < NODES; k++) {
    gsl_vector_view shares = gsl_vector_view_array(rule->fit[k], TERMS);
    gsl_linalg_cholesky_svx(&factor.matrix, &shares.vector);
  }
}

/* Where (u, v) lies in the plane, and in space. */
static void locate(const Triangle *t, const double uv[2], double x[2], double point[3]) {
  ibs_copy(t->vertex[0], point);
  for (int i = 0; i < 2; i++) {
    x[i] = uv[0] * t->corner[1][i] + uv[1] * t->corner[2][i];
    ibs_add_scaled(point, x[i], t->axis[i]);
  }
}

static void set_shape(Triangle *t, const double *const vertex[3]) {
  int longest = 0;
  double squared[3], apex[3], middle[2];
  for (int k = 0; k < 3; k++) {
    squared[k] = ibs_squared_distance(vertex[k], vertex[(k + 1) % 3]);
    if (squared[k] > squared[longest]) longest = k;
  }
  *t = (Triangle){.corner = {{0}, {sqrt(squared[longest])}}};
  for (int k = 0; k < 3; k++) ibs_copy(vertex[(longest + k) % 3], t->vertex[k]);
  t->element.area = ibs_triangle_area(t->vertex[0], t->vertex[1], t->vertex[2], t->axis[2]);
  ibs_subtract(t->vertex[1], t->vertex[0], t->axis[0]);
  ibs_normalize(t->axis[0]);
  ibs_cross(t->axis[2], t->axis[0], t->axis[1]);
  ibs_subtract(t->vertex[2], t->vertex[0], apex);
  t->corner[2][0] = ibs_dot(apex, t->axis[0]);
  t->corner[2][1] = ibs_dot(apex, t->axis[1]);
  locate(t, (const double[]){1.0 / 3, 1.0 / 3}, middle, t->element.centre);
  for (int k = 0; k < 3; k++) {
    const double *from = t->corner[k], *to = t->corner[(k + 1) % 3];
    const double length = hypot(to[0] - from[0], to[1] - from[1]) + DBL_MIN;
    for (int i = 0; i < 2; i++) t->tangent[k][i] = (to[i] - from[i]) / length;
    t->element.radius = fmax(t->element.radius, hypot(from[0] - middle[0], from[1] - middle[1]));
  }
}

/* The quadratic that has these terms in u and v. */
static Quadratic in_plane(const Triangle *t, const double c[TERMS]) {
  const double base = t->corner[1][0], height = t->corner[2][1];
  const double du[2] = {1 / base, -t->corner[2][0] / (base * height)}, dv[2] = {0, 1 / height};
  Quadratic f = {.value = c[0]};
  for (int i = 0; i < 2; i++) {
    f.slope[i] = c[1] * du[i] + c[2] * dv[i];
    for (int j = 0; j < 2; j++)
      f.bend[i][j] =
          c[3] * du[i] * du[j] + c[4] * (du[i] * dv[j] + dv[i] * du[j]) / 2 + c[5] * dv[i] * dv[j];
  }
  return f;
}

/* The misfit is measured just inside the corners, which any straight jump in the source parts. */
static PetscErrorCode fit(const IbsCover *cover, const double *const vertex[3], Triangle *t) {
  static const double probes[3][2] = {{0.001, 0.001}, {0.998, 0.001}, {0.001, 0.998}};
  const Rule *rule = cover->rule;
  IbsLayerTotals *totals = &t->element.totals;
  double terms[TERMS] = {0}, mean = 0, misfit = 0, x[2], point[3], f;
  set_shape(t, vertex);
  for (int k = 0; k < NODES; k++) {
    locate(t, rule->uv[k], x, point);
    PetscCall(ibs_source_in_space(cover->source, cover->body, point, &f));
    for (int i = 0; i < TERMS; i++) terms[i] += rule->fit[k][i] * f;
    mean += rule->weight[k] * f;
    totals->magnitude += rule->weight[k] * fabs(f) * t->element.area;
  }
  totals->integral = mean * t->element.area;
  t->f =
      t->corner[2][1] > sliver * t->corner[1][0] ? in_plane(t, terms) : (Quadratic){.value = mean};
  for (int k = 0; k < 3; k++) {
    locate(t, probes[k], x, point);
    PetscCall(ibs_source_in_space(cover->source, cover->body, point, &f));
    misfit = fmax(misfit, fabs(f - quadratic_at(&t->f, x)));
  }
  totals->error = ibs_element_error(&t->element, misfit);
  return 0;
}

static size_t count(IbsBody body) {
  return (size_t)body->info.triangles;
}

static PetscErrorCode create(const IbsCover *cover, size_t index, IbsElement *element) {
  const IbsMesh *mesh = &cover->body->solid->mesh;
  double vertex[3][3];
  for (int k = 0; k < 3; k++)
    ibs_solid_place(cover->body, mesh->vertex[mesh->triangle[index][k]], vertex[k]);
  return fit(cover, (const double *[]){vertex[0], vertex[1], vertex[2]}, (Triangle *)element);
}

static PetscErrorCode halve(const IbsCover *cover, IbsElement *element, IbsElement *other_half) {
  const Triangle whole = *(Triangle *)element;
  double x[2], middle[3];
  locate(&whole, (const double[]){0.5, 0}, x, middle);
  PetscCall(fit(cover, (const double *[]){whole.vertex[0], middle, whole.vertex[2]},
                (Triangle *)element));
  return fit(cover, (const double *[]){middle, whole.vertex[1], whole.vertex[2]},
             (Triangle *)other_half);
}

static int charges(const IbsCover *cover, const IbsElement *element,
                   IbsWeightedPoint charge[IBS_MOST_CHARGES]) {
  const Triangle *t = (const Triangle *)element;
  const Rule *rule = cover->rule;
  for (int k = 0; k < NODES; k++) {
    double x[2];
    locate(t, rule->uv[k], x, charge[k].at);
    charge[k].weight = rule->weight[k] * element->area * quadratic_at(&t->f, x);
  }
  return NODES;
}

/* int 1 / R ds from s[0] to s[1], where R^2 = s^2 + squared_gap, in a form that does not cancel. It
 * is infinite if the target is on the edge, but is then multiplied by zero. At an end of the edge,
 * round-off can leave a gap that is not zero. */
static double edge_logarithm(const double s[2], const double R[2], double squared_gap) {
  if (R[0] == 0 || R[1] == 0 || squared_gap <= 1e-60 * R[0] * R[1]) return 0;
  if (s[0] >= 0) return log((R[1] + s[1]) / (R[0] + s[0]));
  if (s[1] <= 0) return log((R[0] - s[0]) / (R[1] - s[1]));
  return log((R[1] + s[1]) * (R[0] - s[0]) / squared_gap);
}

static double integrate(PETSC_UNUSED const IbsCover *cover, const IbsElement *element,
                        const double target[3]) {
  const Triangle *t = (const Triangle *)element;
  const Quadratic *f = &t->f;
  double offset[3], X[3][2], R[3];
  if (element->area == 0) return 0;
  ibs_subtract(target, t->vertex[0], offset);
  const double foot[2] = {ibs_dot(offset, t->axis[0]), ibs_dot(offset, t->axis[1])};
  const double h = fabs(ibs_dot(offset, t->axis[2]));
  const double slope[2] = {f->slope[0] + 2 * dot2(f->bend[0], foot),
                           f->slope[1] + 2 * dot2(f->bend[1], foot)};
  for (int k = 0; k < 3; k++) {
    for (int i = 0; i < 2; i++) X[k][i] = t->corner[k][i] - foot[i];
    R[k] = sqrt(dot2(X[k], X[k]) + h * h);
  }
  /* The solid angle is by the formula of Van Oosterom and Strackee. */
  double of_inverse = 0, of_distance = 0, on_edges = 0, denominator = R[0] * R[1] * R[2];
  for (int k = 0; k < 3; k++) {
    const int next = (k + 1) % 3;
    const double *tangent = t->tangent[k], m[2] = {tangent[1], -tangent[0]};
    const double s[2] = {dot2(X[k], tangent), dot2(X[next], tangent)}, ends[2] = {R[k], R[next]};
    const double d = dot2(X[k], m), squared_gap = d * d + h * h;
    const double logarithm = edge_logarithm(s, ends, squared_gap);
    const double of_R = (s[1] * ends[1] - s[0] * ends[0] + squared_gap * logarithm) / 2;
    const double of_sR = (ends[1] * ends[1] * ends[1] - ends[0] * ends[0] * ends[0]) / 3;
    of_inverse += d * logarithm;
    of_distance += d * of_R;
    on_edges +=
        (dot2(slope, m) + d * bend_between(f, m, m)) * of_R + bend_between(f, m, tangent) * of_sR;
    denominator += (dot2(X[k], X[next]) + h * h) * R[(k + 2) % 3];
  }
  of_inverse -= 2 * h * atan2(2 * element->area * h, denominator);
  of_distance = (of_distance + h * h * of_inverse) / 3;
  return quadratic_at(f, foot) * of_inverse + on_edges -
         (f->bend[0][0] + f->bend[1][1]) * of_distance;
}

const IbsElementKind ibs_triangle_element = {.size = sizeof(Triangle),
                                             .rule_size = sizeof(Rule),
                                             .tolerance = 3e-8,
                                             .widest = 1.0 / 40,
                                             .most_halvings = 1 << 17,
                                             .reach = 6,
                                             .noise = 1e-12,
                                             .leaf = 16,
                                             .tabulate = tabulate,
                                             .count = count,
                                             .create = create,
                                             .halve = halve,
                                             .charges = charges,
                                             .integrate = integrate};
