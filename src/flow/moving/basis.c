/* S is C G C^T, where G = 1 / (lambda (1 + lambda / beta)) in the terms of strip.c. The sparse
 * matrix has p(lambda)^2 in place of G, where the polynomial p fits the root of G over the rough
 * modes. It is positive, and reaches as many cells as its degree.
 *
 * Its rows are stored from their first entry to the diagonal, since Cholesky's factor fills only
 * that envelope. A closed body's points are taken from both ends in turn, which keeps it narrow. */
#include "flow/moving/basis.h"

#include "flow/moving/nearby.h"
#include "linalg/array.h"

#include <gsl/gsl_chebyshev.h>
#include <omp.h>

enum { TABLE = IBS_NEARBY_TABLE, REACH = TABLE - 1, DEGREE = REACH / 2 };

struct IbsForceBasis {
  const IbsCoupling *coupling;
  PetscInt n; /* of the rows: the normal and the tangent of each point in turn */
  bool is_first_kind;
  PetscInt *point; /* in the order of the rows */
  double green[TABLE * TABLE];
  PetscInt *first;  /* column of each row */
  size_t *diagonal; /* where each row's lies among the entries */
  double *entries;
  size_t capacity;
};

static double root_of_green(double lambda, void *beta) {
  return 1 / sqrt(lambda * (1 + lambda / *(const double *)beta));
}

/* By a Fourier series, which is exact since its period holds the whole reach. */
static void tabulate(IbsForceBasis *basis) {
  enum { PERIOD = 2 * TABLE };
  const double smoothest = 0.1, roughest = 8, step = 2 * M_PI / PERIOD;
  double beta = ibs_fluid_beta(basis->coupling->fluid);
  gsl_cheb_series *p = gsl_cheb_alloc(DEGREE);
  gsl_cheb_init(p, &(gsl_function){.function = root_of_green, .params = &beta}, smoothest,
                roughest);
  for (int a = 0; a < PERIOD; a++) {
    for (int b = 0; b < PERIOD; b++) {
      const double weight =
          pow(gsl_cheb_eval(p, 4 - 2 * cos(a * step) - 2 * cos(b * step)) / PERIOD, 2);
      for (int i = 0; i < TABLE; i++)
        for (int j = 0; j < TABLE; j++)
          basis->green[i * TABLE + j] += weight * cos(a * i * step) * cos(b * j * step);
    }
  }
  gsl_cheb_free(p);
}

PetscErrorCode ibs_force_basis_create(const IbsCoupling *coupling, bool is_first_kind,
                                      IbsForceBasis **basis) {
  const IbsPoints *p = coupling->points;
  IbsForceBasis *b;
  PetscCall(PetscNew(&b));
  *b = (IbsForceBasis){.coupling = coupling, .n = 2 * p->count, .is_first_kind = is_first_kind};
  PetscCall(PetscMalloc3(p->count, &b->point, b->n, &b->first, b->n, &b->diagonal));
  for (PetscInt body = 0; body < p->bodies; body++) {
    const PetscInt first = p->first[body], last = p->first[body + 1] - 1;
    for (PetscInt i = 0; first + i <= last; i++)
      b->point[first + i] = !p->closed[body] ? first + i : i % 2 ? last - i / 2 : first + i / 2;
  }
  tabulate(b);
  *basis = b;
  return 0;
}

PetscErrorCode ibs_force_basis_destroy(IbsForceBasis **basis) {
  IbsForceBasis *b = *basis;
  if (!b) return 0;
  PetscCall(PetscFree3(b->point, b->first, b->diagonal));
  PetscCall(PetscFree(b->entries));
  return PetscFree(*basis);
}

/* Entry (i, j) is row_of(i)[j], for j from first[i] to i. */
static double *row_of(const IbsForceBasis *basis, PetscInt i) {
  return basis->entries + basis->diagonal[i] - i;
}

static bool are_near(const IbsForceBasis *basis, PetscInt k, PetscInt l) {
  const IbsStencil *curl = &basis->coupling->component[0].curl;
  const PetscInt reach = curl->width[1] + REACH;
  return PetscAbsInt(curl->start[0][k] - curl->start[0][l]) <= reach &&
         PetscAbsInt(curl->start[1][k] - curl->start[1][l]) <= reach;
}

static PetscErrorCode find_envelope(IbsForceBasis *basis) {
  size_t size = 0;
  for (PetscInt i = 0; i < basis->n; i++) {
    PetscInt first = i % 2 ? basis->first[i - 1] : 0;
    while (!are_near(basis, basis->point[i / 2], basis->point[first / 2])) first += 2;
    basis->first[i] = first;
    size += (size_t)(i - first + 1);
    basis->diagonal[i] = size - 1;
  }
  if (size > basis->capacity) {
    basis->capacity = 2 * size;
    PetscCall(PetscFree(basis->entries));
    PetscCall(PetscMalloc1(basis->capacity, &basis->entries));
  }
  return PetscArrayzero(basis->entries, size);
}

/* Component `along` of point k's normal (0) or tangent (1). */
static double direction(const IbsPoints *p, PetscInt k, int which, int along) {
  if (which == along) return p->nx[k];
  return which == 0 ? p->ny[k] : -p->ny[k];
}

/* Adds what component `to` of its point gives to the 2 x 2 blocks of rows i and i + 1. */
static void fill_rows(const IbsForceBasis *basis, PetscInt i, int to, double *field) {
  const IbsComponent *component = basis->coupling->component;
  const IbsStencil *curl = &component[to].curl;
  const IbsPoints *p = basis->coupling->points;
  const PetscInt k = basis->point[i / 2];
  ibs_nearby_respond(basis->green, curl, k, field);
  for (PetscInt j = basis->first[i]; j <= i; j += 2) {
    const PetscInt l = basis->point[j / 2];
    if (!are_near(basis, k, l)) continue;
    const double x = ibs_nearby_product(field, curl, k, &component[0].curl, l);
    const double y = ibs_nearby_product(field, curl, k, &component[1].curl, l);
    for (int a = 0; a < 2; a++)
      for (int b = 0; b < 2 && j + b <= i + a; b++)
        row_of(basis, i + a)[j + b] +=
            direction(p, k, a, to) * (x * direction(p, l, b, 0) + y * direction(p, l, b, 1));
  }
}

static PetscErrorCode fill_envelope(const IbsForceBasis *basis) {
  const IbsComponent *component = basis->coupling->component;
  const int threads = ibs_threads_for(basis->coupling->fluid->nest.threads);
  const size_t size =
      PetscMax(ibs_nearby_size(&component[0].curl), ibs_nearby_size(&component[1].curl));
  double *fields;
  PetscCall(PetscMalloc1(threads * size, &fields));
#pragma omp parallel for schedule(static, 8) num_threads(threads)
  for (PetscInt i = 0; i < basis->n; i += 2)
    for (int to = 0; to < 2; to++) fill_rows(basis, i, to, fields + omp_get_thread_num() * size);
  return PetscFree(fields);
}

/* Crowded points leave pivots that are all round-off, and those are raised. */
static void factor_row(const IbsForceBasis *basis, PetscInt i) {
  const double least_pivot = 1e-13;
  double *row = row_of(basis, i);
  for (PetscInt j = basis->first[i]; j <= i; j++) {
    const double *above = row_of(basis, j);
    const PetscInt from = PetscMax(basis->first[i], basis->first[j]);
    const double rest = row[j] - ibs_array_dot(j - from, row + from, above + from);
    row[j] = j < i ? rest / above[j] : sqrt(fmax(rest, least_pivot * row[i]));
  }
}

PetscErrorCode ibs_force_basis_follow(IbsForceBasis *basis) {
  if (!basis->is_first_kind) return 0;
  PetscCall(find_envelope(basis));
  PetscCall(fill_envelope(basis));
  for (PetscInt i = 0; i < basis->n; i++) factor_row(basis, i);
  return 0;
}

void ibs_force_basis_combine(const IbsForceBasis *basis, double *c, double *q) {
  const IbsPoints *p = basis->coupling->points;
  for (PetscInt i = basis->n - 1; i >= 0 && basis->is_first_kind; i--) {
    const PetscInt first = basis->first[i];
    c[i] /= row_of(basis, i)[i];
    ibs_array_axpy(i - first, -c[i], row_of(basis, i) + first, c + first);
  }
  for (PetscInt i = 0; i < basis->n; i += 2) {
    const PetscInt k = basis->point[i / 2];
    q[k] = c[i] * p->nx[k] - c[i + 1] * p->ny[k];
    q[p->count + k] = c[i] * p->ny[k] + c[i + 1] * p->nx[k];
  }
}

void ibs_force_basis_project(const IbsForceBasis *basis, const double *velocity, double *c) {
  const IbsPoints *p = basis->coupling->points;
  const double *u = velocity, *v = velocity + p->count;
  for (PetscInt i = 0; i < basis->n; i += 2) {
    const PetscInt k = basis->point[i / 2];
    c[i] = u[k] * p->nx[k] + v[k] * p->ny[k];
    c[i + 1] = v[k] * p->nx[k] - u[k] * p->ny[k];
  }
  for (PetscInt i = 0; i < basis->n && basis->is_first_kind; i++) {
    const PetscInt first = basis->first[i];
    c[i] = (c[i] - ibs_array_dot(i - first, row_of(basis, i) + first, c + first)) /
           row_of(basis, i)[i];
  }
}
