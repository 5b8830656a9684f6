#include "geometry/motion/samples.h"

#include <gsl/gsl_interp.h>
#include <gsl/gsl_linalg.h>

typedef struct {
  size_t count;
  double *t, period;
  IbsPose *pose;
} Samples;

/* The sample before t, the length of the interval after it, and how far along that t lies. */
typedef struct {
  const IbsPose *from, *to;
  double length, share;
} Interval;

static Interval find_interval(const Samples *samples, double t) {
  const size_t i = gsl_interp_bsearch(samples->t, t, 0, samples->count - 1);
  const double length = samples->t[i + 1] - samples->t[i];
  return (Interval){.from = &samples->pose[i],
                    .to = &samples->pose[i + 1],
                    .length = length,
                    .share = (t - samples->t[i]) / length};
}

static PetscErrorCode evaluate_linear(void *data, PetscReal t, IbsPose *pose) {
  const Samples *samples = data;
  const Interval in = find_interval(samples, fmod(t, samples->period));
  for (int i = 0; i < IBS_POSE_ENTRIES; i++) {
    pose->place[i] = (1 - in.share) * in.from->place[i] + in.share * in.to->place[i];
    pose->velocity[i] = (1 - in.share) * in.from->velocity[i] + in.share * in.to->velocity[i];
  }
  return 0;
}

/* Hermite's cubic, which has the places and the velocities of both ends. */
static PetscErrorCode evaluate_spline(void *data, PetscReal t, IbsPose *pose) {
  const Interval in = find_interval(data, t);
  const double s = in.share;
  for (int i = 0; i < IBS_POSE_ENTRIES; i++) {
    const double start = in.from->velocity[i], end = in.to->velocity[i];
    const double mean = (in.to->place[i] - in.from->place[i]) / in.length;
    const double square = 3 * mean - 2 * start - end, cube = start + end - 2 * mean;
    pose->place[i] = in.from->place[i] + in.length * s * (start + s * (square + s * cube));
    pose->velocity[i] = start + s * (2 * square + 3 * s * cube);
  }
  return 0;
}

static PetscErrorCode destroy(void *data) {
  Samples *samples = data;
  PetscCall(PetscFree2(samples->t, samples->pose));
  return PetscFree(samples);
}

static const IbsMotionType linear_type = {.evaluate = evaluate_linear, .destroy = destroy};
static const IbsMotionType spline_type = {.evaluate = evaluate_spline, .destroy = destroy};

/* One equation for the spline's slopes at a sample and at its neighbours. */
typedef struct {
  double below, diagonal, above, right;
} Equation;

static double mean_rate(const Samples *samples, int entry, size_t i) {
  return (samples->pose[i + 1].place[entry] - samples->pose[i].place[entry]) /
         (samples->t[i + 1] - samples->t[i]);
}

/* The acceleration is continuous at sample i. */
static Equation join(const Samples *samples, int entry, size_t i) {
  const double before = samples->t[i] - samples->t[i - 1],
               after = samples->t[i + 1] - samples->t[i];
  return (Equation){.below = after,
                    .diagonal = 2 * (before + after),
                    .above = before,
                    .right = 3 * (after * mean_rate(samples, entry, i - 1) +
                                  before * mean_rate(samples, entry, i))};
}

/* One cubic spans the two intervals at an end: de Boor's "not a knot". GSL's splines have no
 * acceleration at their ends, which would spoil a start. Fewer samples make a parabola or a line.
 */
static Equation close_end(const Samples *samples, int entry, size_t outer, size_t inner) {
  const double rate = mean_rate(samples, entry, outer);
  if (samples->count == 2) return (Equation){.diagonal = 1, .right = rate};
  if (samples->count == 3)
    return (Equation){.below = 1, .diagonal = 1, .above = 1, .right = 2 * rate};
  const double a = samples->t[outer + 1] - samples->t[outer];
  const double b = samples->t[inner + 1] - samples->t[inner];
  const double right = (3 * a + 2 * b) * b * rate + a * a * mean_rate(samples, entry, inner);
  return (Equation){.below = a + b, .diagonal = b, .above = a + b, .right = right / (a + b)};
}

static PetscErrorCode find_slopes(Samples *samples, int entry) {
  enum { STRIDE = sizeof(Equation) / sizeof(double), POSE = sizeof(IbsPose) / sizeof(double) };
  const size_t n = samples->count;
  Equation *row;
  PetscCall(PetscMalloc1(n, &row));
  row[0] = close_end(samples, entry, 0, 1);
  for (size_t i = 1; i + 1 < n; i++) row[i] = join(samples, entry, i);
  row[n - 1] = close_end(samples, entry, n - 2, n - 3);
  const gsl_vector diagonal = {.size = n, .stride = STRIDE, .data = &row[0].diagonal},
                   above = {.size = n - 1, .stride = STRIDE, .data = &row[0].above},
                   below = {.size = n - 1, .stride = STRIDE, .data = &row[1].below},
                   right = {.size = n, .stride = STRIDE, .data = &row[0].right};
  gsl_vector slopes = {.size = n, .stride = POSE, .data = &samples->pose[0].velocity[entry]};
  (void)gsl_linalg_solve_tridiag(&diagonal, &above, &below, &right, &slopes);
  return PetscFree(row);
}

/* Times that all but coincide would make the spline's equations singular. */
static PetscErrorCode require_rising(MPI_Comm comm, PetscInt count, const double *t) {
  IBS_REQUIRE(count >= 2, comm, "a motion's table has %d rows; it needs 2 at least", (int)count);
  const double least = fmax(1e-12 * (t[count - 1] - t[0]), 1e-30);
  for (PetscInt i = 1; i < count; i++)
    IBS_REQUIRE(t[i] - t[i - 1] > least && fabs(t[i]) < 1e30, comm,
                "a motion's times must rise, but %.15g follows %.15g", t[i], t[i - 1]);
  IBS_REQUIRE(t[0] <= 0 && t[count - 1] > 0, comm,
              "a motion's table runs from t = %g to %g, but a flow starts at 0; shift its times",
              t[0], t[count - 1]);
  return 0;
}

static PetscErrorCode create(IbsMotionType type, PetscInt count, const double *t,
                             const IbsPose *poses, double period, IbsMotion *motion) {
  Samples *samples;
  PetscCall(PetscNew(&samples));
  *samples = (Samples){.count = (size_t)count, .period = period};
  PetscCall(PetscMalloc2(count, &samples->t, count, &samples->pose));
  PetscCall(PetscArraycpy(samples->t, t, count));
  PetscCall(PetscArraycpy(samples->pose, poses, count));
  PetscCall(ibs_motion_create(type, samples, motion));
  if (isinf(period)) (*motion)->end = t[count - 1];
  return 0;
}

PetscErrorCode ibs_samples_create_linear(MPI_Comm comm, PetscInt count, const double *t,
                                         const IbsPose *poses, double period, IbsMotion *motion) {
  const double rounding = 1e-5; /* of times that were printed to six digits */
  PetscCall(require_rising(comm, count, t));
  IBS_REQUIRE(isinf(period) || (period > 0 && period <= (1 + rounding) * t[count - 1]), comm,
              "a motion's period is %g, but its table ends at t = %g; it must cover a period",
              period, t[count - 1]);
  return create(linear_type, count, t, poses, period, motion);
}

PetscErrorCode ibs_samples_create_spline(MPI_Comm comm, PetscInt count, const double *t,
                                         const IbsPose *poses, IbsMotion *motion) {
  PetscCall(require_rising(comm, count, t));
  PetscCall(create(spline_type, count, t, poses, INFINITY, motion));
  for (int entry = 0; entry < IBS_POSE_ENTRIES; entry++)
    PetscCall(find_slopes((*motion)->data, entry));
  return 0;
}

PetscErrorCode IbsMotionCreateTable(MPI_Comm comm, PetscInt count, const PetscReal t[],
                                    const PetscReal x[], const PetscReal y[],
                                    const PetscReal degrees[], IbsMotion *motion) {
  IbsPose *poses;
  IBS_NOT_NULL(t);
  IBS_NOT_NULL(motion);
  PetscCall(PetscMalloc1(PetscMax(count, 1), &poses));
  for (PetscInt i = 0; i < count; i++)
    poses[i] = (IbsPose){
        .place = {x ? x[i] : 0, y ? y[i] : 0, degrees ? IBS_CLOCKWISE_DEGREE * degrees[i] : 0}};
  const PetscErrorCode refused = ibs_samples_create_spline(comm, count, t, poses, motion);
  PetscCall(PetscFree(poses));
  return refused;
}
