/* The exact flow of a thin circle set spinning. With lengths in radii, speeds in that of the wall,
 * T = t / (Re R^2), j_n the zeros of J1, and M(k) = k (J1(k)^2 + Y1(k)^2):
 *
 *   inside    u = r + 2 sum of J1(j_n r) / (j_n J0(j_n)) exp(-j_n^2 T)
 *   outside   u = 1/r + (2/pi) integral of exp(-k^2 T) (J1(kr) Y1(k) - Y1(kr) J1(k)) / M(k) dk
 *   stress    -(spin / Re) (2 + 2 sum of exp(-j_n^2 T)
 *                             + (4/pi^2) integral of exp(-k^2 T) / M(k) dk) */
#include "base/quadrature.h"
#include "flow/flow.h"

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

static double radius_of(IbsFlow f) {
  return f->surface->bodies[0]->info.perimeter / (2 * M_PI);
}

static PetscErrorCode scale_time(IbsFlow f, double t, double *T) {
  IBS_REQUIRE(f->info.has_exact, f->comm,
              "only one circle that spins in still fluid has an exact solution");
  *T = t / (f->reynolds * pow(radius_of(f), 2));
  IBS_REQUIRE(*T >= 1e-12 && *T <= 1e30, f->comm, "t = %g is out of the exact solution's range", t);
  return 0;
}

PetscErrorCode IbsFlowGetExact(IbsFlow f, PetscReal t, PetscReal *stress, PetscReal *moment) {
  double T, sum = 0, j = 0;
  PetscCall(scale_time(f, t, &T));
  for (unsigned n = 1; j < last_wavenumber(T); n++) {
    j = gsl_sf_bessel_zero_J1(n);
    sum += exp(-j * j * T);
  }
  *stress = -f->spin / f->reynolds * (2 + 2 * sum + outer_integral((Place){T, 0}));
  *moment = 4 * M_PI * pow(radius_of(f), 2) * *stress;
  return 0;
}

PetscErrorCode ibs_rotating_stress(IbsFlow f, double *stress) {
  const IbsPoints *p = f->info.points;
  double tangential, moment;
  PetscCall(IbsFlowGetExact(f, f->info.steps * f->info.dt, &tangential, &moment));
  for (PetscInt k = 0; k < p->count; k++) {
    stress[k] = -tangential * p->ny[k];
    stress[p->count + k] = tangential * p->nx[k];
  }
  return 0;
}

/* u / r, from a Chebyshev series on each side of the wall, and zero beyond them. */
static double angular_speed(gsl_cheb_series *const sides[2], double r) {
  const gsl_cheb_series *side = sides[r > 1];
  return r > side->a * (r <= 1) && r <= side->b ? gsl_cheb_eval(side, r) / r : 0;
}

PetscErrorCode ibs_rotating_velocity_error(IbsFlow f, double *error) {
  enum { TERMS = 64 }; /* enough for 1e-12 over the 13 diffusion lengths that matter */
  const IbsNest *n = &f->nest;
  const IbsRows rows = ibs_nest_held(n, n->rank);
  const double *centre = f->surface->bodies[0]->info.origin, R = radius_of(f), h = n->grid.h;
  gsl_cheb_series *const sides[2] = {gsl_cheb_alloc(TERMS), gsl_cheb_alloc(TERMS)};
  double T, both[2] = {0, 0}; /* the largest error and exact value */
  PetscCall(scale_time(f, f->info.steps * f->info.dt, &T));
  const double depth = fmin(13 * sqrt(T), hypot(n->cells[0], n->cells[1]) * h / R);
  gsl_cheb_init(sides[0], &(gsl_function){inner_velocity, &T}, fmax(0, 1 - depth), 1);
  gsl_cheb_init(sides[1], &(gsl_function){outer_velocity, &T}, 1, 1 + depth);
  for (PetscInt j = rows.first; j < rows.first + rows.count; j++) {
    const double *psi = ibs_nest_row(n, f->now.psi, 0, j);
    for (PetscInt i = 0; i <= n->cells[0]; i++) {
      for (int c = j == n->cells[1]; c < 1 + (i < n->cells[0]);
           c++) { /* the faces above and beside */
        const double x = n->grid.x0 + (i + c / 2.0) * h - centre[0];
        const double y = n->grid.y0 + (j + (1 - c) / 2.0) * h - centre[1];
        const double exact = f->spin * (c ? x : -y) * angular_speed(sides, hypot(x, y) / R);
        const double computed = (c ? psi[i] - psi[i + 1] : psi[i + n->pitch] - psi[i]) / h;
        both[0] = fmax(both[0], fabs(computed - exact));
        both[1] = fmax(both[1], fabs(exact));
      }
    }
  }
  for (int i = 0; i < 2; i++) gsl_cheb_free(sides[i]);
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, both, 2, MPI_DOUBLE, MPI_MAX, f->comm));
  *error = both[0] / both[1];
  return 0;
}
