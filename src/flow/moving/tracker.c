#include "flow/moving/tracker.h"

#include "flow/moving/basis.h"
#include "flow/moving/iteration.h"
#include "flow/moving/strip.h"
#include "linalg/array.h"

struct IbsTracker {
  MPI_Comm comm;
  PetscInt n; /* the length of a surface array */
  IbsResponse *response;
  double *smearing; /* c at each point, or NULL if D is zero */
  IbsLedger *ledger;
  IbsIteration outer;
  PetscInt step;  /* that is being solved */
  PetscInt count; /* of its iterations on the model */
  /* The ranks that iterate on the model: the first alone, or all if its factors are spread. */
  MPI_Comm team;
  bool in_team;
  IbsIteration inner;
  IbsFactor factors; /* of the model in the basis, both as they were at some step */
  /* The first rank alone uses the rest. */
  IbsStrip *strip;
  double reflection[2][2]; /* the uniform velocity [i] that the boxes add, for a unit force [j] */
  IbsForceBasis *basis;
  double *coefficients; /* in that basis */
};

static void add_correction(const IbsTracker *tracker, const double *q, double *velocity) {
  if (tracker->smearing)
    ibs_correction_add(tracker->response->coupling, tracker->smearing, q, velocity);
}

static PetscErrorCode multiply(void *context, const double *q, double *velocity) {
  const IbsTracker *tracker = context;
  ibs_array_copy(tracker->n, q, velocity);
  PetscCall(ibs_response_apply(tracker->response, velocity));
  add_correction(tracker, q, velocity);
  return 0;
}

static double sum_component(const IbsTracker *tracker, const double *array, int along) {
  const PetscInt count = tracker->n / 2;
  double sum = 0;
  for (PetscInt k = 0; k < count; k++) sum += array[along * count + k];
  return sum;
}

static void apply_model(const IbsTracker *tracker, const double *q, double *velocity) {
  const PetscInt count = tracker->n / 2;
  const double force[2] = {sum_component(tracker, q, 0), sum_component(tracker, q, 1)};
  ibs_strip_respond(tracker->strip, q, velocity);
  for (int i = 0; i < 2; i++) {
    const double uniform = ibs_array_dot(2, tracker->reflection[i], force);
    for (PetscInt k = 0; k < count; k++) velocity[i * count + k] += uniform;
  }
  add_correction(tracker, q, velocity);
}

static PetscErrorCode multiply_model(void *context, const double *q, double *velocity) {
  const IbsTracker *tracker = context;
  if (ibs_is_first_rank(tracker->team)) apply_model(tracker, q, velocity);
  return IBS_SHARE(tracker->team, velocity, tracker->n);
}

static PetscErrorCode solve_with_factors(void *context, const double *velocity, double *q) {
  const IbsTracker *tracker = context;
  const bool has_basis = ibs_is_first_rank(tracker->team);
  if (has_basis) ibs_force_basis_project(tracker->basis, velocity, tracker->coefficients);
  PetscCall(ibs_factor_solve(tracker->factors, tracker->coefficients));
  if (has_basis) ibs_force_basis_combine(tracker->basis, tracker->coefficients, q);
  return IBS_SHARE(tracker->team, q, tracker->n);
}

/* Makes `call` on the ranks of the team. A failure on the first is everyone's. */
#define IN_TEAM(tracker, call) ibs_share_error((tracker)->comm, (tracker)->in_team ? (call) : 0)

/* The outer iteration makes up for one that falls short here. */
static PetscErrorCode solve_model(void *context, const double *velocity, double *q) {
  IbsTracker *tracker = context;
  PetscInt count = 0;
  bool converged;
  PetscCall(
      IN_TEAM(tracker, ibs_iteration_solve(&tracker->inner, velocity, q, &count, &converged)));
  tracker->count += count;
  return IBS_SHARE(tracker->comm, q, tracker->n);
}

static PetscErrorCode set_up_model(IbsTracker *tracker) {
  bool spread;
  PetscCall(ibs_dense_spreads(tracker->comm, tracker->n, tracker->n, &spread));
  tracker->team = spread ? tracker->comm : PETSC_COMM_SELF;
  tracker->in_team = spread || ibs_is_first_rank(tracker->comm);
  tracker->inner = (IbsIteration){.multiply = multiply_model,
                                  .precondition = solve_with_factors,
                                  .context = tracker,
                                  .prefix = "motion_model_",
                                  .tolerance = 2e-5,
                                  .most = 100};
  PetscCall(ibs_strip_create(tracker->response->coupling, &tracker->strip));
  PetscCall(
      ibs_force_basis_create(tracker->response->coupling, !tracker->smearing, &tracker->basis));
  PetscCall(PetscMalloc1(tracker->n, &tracker->coefficients));
  return ibs_iteration_set_up(&tracker->inner, tracker->team, tracker->n);
}

PetscErrorCode ibs_tracker_create(IbsResponse *response, const IbsSmearing *smearing,
                                  IbsLedger *ledger, IbsTracker **tracker) {
  const PetscInt count = response->coupling->points->count;
  IbsTracker *t;
  PetscCall(PetscNew(&t));
  *tracker = t;
  *t = (IbsTracker){.comm = response->comm,
                    .n = 2 * count,
                    .response = response,
                    .ledger = ledger,
                    .outer = {.multiply = multiply,
                              .precondition = solve_model,
                              .context = t,
                              .prefix = "motion_",
                              .tolerance = 1e-9,
                              .most = 40}};
  if (smearing) {
    PetscCall(PetscMalloc1(count, &t->smearing));
    PetscCall(ibs_correction_find_smearing(response->coupling, smearing, t->smearing));
    PetscCall(IBS_SHARE(t->comm, t->smearing, count));
  }
  PetscCall(set_up_model(t));
  return ibs_iteration_set_up(&t->outer, t->comm, t->n);
}

PetscErrorCode ibs_tracker_destroy(IbsTracker **tracker) {
  IbsTracker *t = *tracker;
  if (!t) return 0;
  PetscCall(ibs_iteration_destroy(&t->outer));
  PetscCall(ibs_iteration_destroy(&t->inner));
  PetscCall(ibs_strip_destroy(&t->strip));
  PetscCall(ibs_force_basis_destroy(&t->basis));
  PetscCall(PetscFree(t->coefficients));
  PetscCall(ibs_factor_destroy(&t->factors));
  PetscCall(PetscFree(t->smearing));
  return PetscFree(*tracker);
}

/* Most of what the model lacks is uniform, so one even force along each axis measures it. */
static PetscErrorCode measure_reflection(IbsTracker *tracker) {
  const PetscInt count = tracker->n / 2;
  double *q, *velocity, *modelled;
  PetscCall(PetscMalloc3(tracker->n, &q, tracker->n, &velocity, tracker->n, &modelled));
  for (int j = 0; j < 2; j++) {
    for (PetscInt i = 0; i < tracker->n; i++) q[i] = velocity[i] = i / count == j ? 1.0 / count : 0;
    PetscCall(ibs_response_apply(tracker->response, velocity));
    if (!ibs_is_first_rank(tracker->comm)) continue;
    ibs_strip_respond(tracker->strip, q, modelled);
    ibs_array_axpy(tracker->n, -1, modelled, velocity);
    for (int i = 0; i < 2; i++)
      tracker->reflection[i][j] = sum_component(tracker, velocity, i) / count;
  }
  return PetscFree3(q, velocity, modelled);
}

static void find_column(const IbsTracker *tracker, PetscInt j, double *q, double *velocity) {
  for (PetscInt i = 0; i < tracker->n; i++) tracker->coefficients[i] = i == j ? 1 : 0;
  ibs_force_basis_combine(tracker->basis, tracker->coefficients, q);
  apply_model(tracker, q, velocity);
  ibs_force_basis_project(tracker->basis, velocity, tracker->coefficients);
}

static PetscErrorCode factor_model(IbsTracker *tracker) {
  double *q, *velocity;
  Mat model;
  PetscCall(ibs_factor_destroy(&tracker->factors));
  PetscCall(ibs_dense_create(tracker->team, tracker->n, tracker->n, &model));
  PetscCall(PetscMalloc2(tracker->n, &q, tracker->n, &velocity));
  PetscCall(ibs_event_begin(IBS_EVENT_COLUMNS));
  for (PetscInt j = 0; j < tracker->n; j++) {
    if (ibs_is_first_rank(tracker->team)) find_column(tracker, j, q, velocity);
    PetscCall(IBS_SHARE(tracker->team, tracker->coefficients, tracker->n));
    ibs_dense_set_column(model, j, tracker->coefficients);
  }
  PetscCall(ibs_event_end(IBS_EVENT_COLUMNS));
  PetscCall(PetscFree2(q, velocity));
  return ibs_factor_cholesky(&model, NULL, &tracker->factors);
}

static PetscErrorCode follow_points(IbsTracker *tracker) {
  PetscCall(ibs_strip_follow(tracker->strip));
  return ibs_force_basis_follow(tracker->basis);
}

PetscErrorCode ibs_tracker_factor(IbsTracker *tracker) {
  PetscCall(IBS_ON_FIRST_RANK(tracker->comm, follow_points(tracker)));
  PetscCall(measure_reflection(tracker));
  return IN_TEAM(tracker, factor_model(tracker));
}

static PetscErrorCode renew(IbsTracker *tracker) {
  IbsLedger *ledger = tracker->ledger;
  ledger->factored_at = tracker->step;
  ledger->spent = ledger->recent = 0;
  ledger->renewals++;
  return ibs_tracker_factor(tracker);
}

/* The mean cost of a step, with that of the factors shared out, is least if they are renewed as
 * soon as a step costs more than that mean. A column costs about half an iteration. */
static bool renewal_pays(const IbsTracker *tracker) {
  const IbsLedger *ledger = tracker->ledger;
  const double age = tracker->step - 1 - ledger->factored_at;
  return ledger->recent * age > tracker->n / 2.0 + ledger->spent;
}

static PetscErrorCode iterate(IbsTracker *tracker, const double *slip, double *q, bool *converged) {
  const double memory = 16; /* steps, which is longer than a point takes to cross a cell */
  IbsLedger *ledger = tracker->ledger;
  PetscInt products;
  tracker->count = 0;
  PetscCall(ibs_iteration_solve(&tracker->outer, slip, q, &products, converged));
  ledger->iterations += tracker->count;
  ledger->spent += tracker->count;
  ledger->recent += (tracker->count - ledger->recent) / memory;
  return IBS_SHARE(tracker->comm, ledger, 1);
}

PetscErrorCode ibs_tracker_solve(IbsTracker *tracker, PetscInt step, const double *slip,
                                 double *q) {
  bool converged = false;
  tracker->step = step;
  if (!renewal_pays(tracker)) {
    PetscCall(IBS_ON_FIRST_RANK(tracker->comm, follow_points(tracker)));
    PetscCall(iterate(tracker, slip, q, &converged));
  }
  if (converged) return 0;
  PetscCall(renew(tracker));
  PetscCall(iterate(tracker, slip, q, &converged));
  IBS_CHECK(converged, tracker->comm, PETSC_ERR_FP,
            "the stress's equation could not be solved at step %d (t = %g), as it is nearly "
            "singular; use the corrected forcing, or a larger spacing of the points",
            (int)step, step * tracker->response->coupling->fluid->dt);
  return 0;
}
