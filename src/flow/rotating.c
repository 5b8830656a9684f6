/* The exact flow of a thin circle set spinning. With lengths in radii, speeds in that of the wall,
 * T = t / (Re R^2), j_n the zeros of J1, and M(k) = k (J1(k)^2 + Y1(k)^2):
 *
 *   inside    u = r + 2 sum of J1(j_n r) / (j_n J0(j_n)) exp(-j_n^2 T)
 *   outside   u = 1/r + (2/pi) integral of exp(-k^2 T) (J1(kr) Y1(k) - Y1(kr) J1(k)) / M(k) dk
 *   stress    -(spin / Re) (2 + 2 sum of exp(-j_n^2 T)
 *                             + (4/pi^2) integral of exp(-k^2 T) / M(k) dk) */
#include "flow/rotating.h"
#include "base/quadrature.h"

#include <gsl/gsl_chebyshev.h>
#include <gsl/gsl_sf_bessel.h>

typedef struct {
  double T, r;
} Place;

/* Past this wavenumber exp(-k^2 T) is negligible. */
static double last_wavenumber(double T) {
  return sqrt(-log(IBS_NEGLIGIBLE) / T);
}

/* In log k, since the integrands turn from k to 1 at k = 1, and end far from there. */
static double outer_integrand(double log_k, void *context) {
  const Place *p = context;
  const double k = exp(log_k), J = gsl_sf_bessel_J1(k), Y = gsl_sf_bessel_Y1(k);
  const double cross =
      p->r > 0 ? gsl_sf_bessel_J1(k * p->r) * Y - gsl_sf_bessel_Y1(k * p->r) * J : 2 / M_PI;
  return 2 / M_PI * exp(-k * k * p->T) * cross / (J * J + Y * Y);
}

/* That of the velocity, or with r = 0 that of the stress. */
static double outer_integral(Place place) {
  const gsl_function f = {outer_integrand, &place};
  const double last = log(last_wavenumber(place.T));
  return ibs_integrate(&f, fmin(last, 0) - 20, last, 1e-13);
}

static double inner_velocity(double r, void *context) {
  const double T = *(const double *)context, last = last_wavenumber(T);
  double u = r, j = 0;
  for (unsigned n = 1; j < last; n++) {
    j = gsl_sf_bessel_zero_J1(n);
    u += 2 * gsl_sf_bessel_J1(j * r) / (j * gsl_sf_bessel_J0(j)) * exp(-j * j * T);
  }
  return u;
}

static double outer_velocity(double r, void *context) {
  return 1 / r + outer_integral((Place){*(const double *)context, r});
}

static double radius_of(IbsFlow flow) {
  return flow->surface->bodies[0]->info.perimeter / (2 * M_PI);
}

static PetscErrorCode scale_time(IbsFlow flow, double t, double *T) {
  IBS_REQUIRE(flow->info.has_exact, flow->comm,
              "only one circle that spins in still fluid has an exact solution");
  *T = t / (flow->fluid.reynolds * pow(radius_of(flow), 2));
  IBS_REQUIRE(*T >= 1e-12 && *T <= 1e30, flow->comm, "t = %g is out of the exact solution's range",
              t);
  return 0;
}

PetscErrorCode IbsFlowGetExact(IbsFlow flow, PetscReal t, PetscReal *stress, PetscReal *moment) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(stress);
  IBS_NOT_NULL(moment);
  double T, sum = 0, j = 0;
  PetscCall(scale_time(flow, t, &T));
  for (unsigned n = 1; j < last_wavenumber(T); n++) {
    j = gsl_sf_bessel_zero_J1(n);
    sum += exp(-j * j * T);
  }
  *stress = -flow->spin / flow->fluid.reynolds * (2 + 2 * sum + outer_integral((Place){T, 0}));
  *moment = 4 * M_PI * pow(radius_of(flow), 2) * *stress;
  return 0;
}

PetscErrorCode ibs_rotating_stress(IbsFlow flow, double *stress) {
  const IbsPoints *p = flow->info.points;
  double tangential, moment;
  PetscCall(IbsFlowGetExact(flow, ibs_flow_time(flow), &tangential, &moment));
  for (PetscInt k = 0; k < p->count; k++) {
    stress[k] = -tangential * p->ny[k];
    stress[p->count + k] = tangential * p->nx[k];
  }
  return 0;
}

/* The exact speed, as a Chebyshev series in r on each side of the wall. Beyond them it is zero. */
typedef struct {
  gsl_cheb_series *inside, *outside;
} Profile;

static double angular_speed(const Profile *profile, double r) {
  if (r <= profile->inside->a || r > profile->outside->b) return 0;
  return gsl_cheb_eval(r <= 1 ? profile->inside : profile->outside, r) / r;
}

/* The exact u (axis 0) or v (axis 1), at a place given in cells of the finest box. */
static double exact_velocity(IbsFlow flow, const Profile *profile, int axis, double i, double j) {
  const IbsGrid *grid = &flow->info.grid;
  const double *centre = flow->surface->bodies[0]->info.origin;
  const double x = grid->x0 + i * grid->h - centre[0], y = grid->y0 + j * grid->h - centre[1];
  return flow->spin * (axis ? x : -y) * angular_speed(profile, hypot(x, y) / radius_of(flow));
}

enum { DIFFERENCE, SIZE };

static void compare(double largest[2], double computed, double exact) {
  largest[DIFFERENCE] = fmax(largest[DIFFERENCE], fabs(computed - exact));
  largest[SIZE] = fmax(largest[SIZE], fabs(exact));
}

/* u lies on the face above a node, and v on the face to its right. */
static void compare_row(IbsFlow flow, const Profile *profile, PetscInt j, double largest[2]) {
  const IbsNest *nest = &flow->fluid.nest;
  const double *psi = ibs_nest_row(nest, flow->fluid.fields.psi, 0, j), h = nest->grid.h;
  for (PetscInt i = 0; i <= nest->cells[0]; i++) {
    if (j < nest->cells[1])
      compare(largest, (psi[i + nest->pitch] - psi[i]) / h,
              exact_velocity(flow, profile, 0, i, j + 0.5));
    if (i < nest->cells[0])
      compare(largest, (psi[i] - psi[i + 1]) / h, exact_velocity(flow, profile, 1, i + 0.5, j));
  }
}

PetscErrorCode ibs_rotating_velocity_error(IbsFlow flow, double *error) {
  enum { TERMS = 64 }; /* enough for 1e-12 over the 13 diffusion lengths that matter */
  const IbsNest *nest = &flow->fluid.nest;
  const IbsRows rows = ibs_nest_held(nest, nest->rank);
  double T, largest[2] = {0, 0};
  PetscCall(scale_time(flow, ibs_flow_time(flow), &T));
  const double diagonal = hypot(nest->cells[0], nest->cells[1]) * nest->grid.h / radius_of(flow);
  const double depth = fmin(13 * sqrt(T), diagonal);
  const gsl_function inner = {.function = inner_velocity, .params = &T};
  const gsl_function outer = {.function = outer_velocity, .params = &T};
  const Profile profile = {.inside = gsl_cheb_alloc(TERMS), .outside = gsl_cheb_alloc(TERMS)};
  gsl_cheb_init(profile.inside, &inner, fmax(0, 1 - depth), 1);
  gsl_cheb_init(profile.outside, &outer, 1, 1 + depth);
  for (PetscInt j = rows.first; j < rows.first + rows.count; j++)
    compare_row(flow, &profile, j, largest);
  gsl_cheb_free(profile.inside);
  gsl_cheb_free(profile.outside);
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, largest, 2, MPI_DOUBLE, MPI_MAX, flow->comm));
  *error = largest[DIFFERENCE] / largest[SIZE];
  return 0;
}
