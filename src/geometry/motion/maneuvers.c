/* Every angle here is counter-clockwise. Those of the steps and ramps are given in degrees, and the
 * others in radians. */
#include "geometry/motion/maneuvers.h"

#include <gsl/gsl_sf_dilog.h>

static const double degree = M_PI / 180;

/* A function of time, and its derivative. */
typedef struct {
  double value, rate;
} Signal;

static void set_entry(IbsPose *pose, int entry, double amplitude, Signal signal) {
  pose->place[entry] = amplitude * signal.value;
  pose->velocity[entry] = amplitude * signal.rate;
}

static void steady(const double *velocity, double t, IbsPose *pose) {
  for (int i = 0; i < IBS_POSE_ENTRIES; i++)
    set_entry(pose, i, velocity[i], (Signal){.value = t, .rate = 1});
}

static Signal sine(double frequency, double phase, double t) {
  const double omega = 2 * M_PI * frequency;
  return (Signal){.value = sin(omega * t + phase), .rate = omega * cos(omega * t + phase)};
}

static void pitch_and_plunge(const double *n, double t, IbsPose *pose) {
  set_entry(pose, IBS_POSE_ANGLE, n[0], sine(n[1], n[2], t));
  set_entry(pose, IBS_POSE_Y, n[3], sine(n[4], n[5], t));
}

/* The form in ibpm's manual and examples. */
static void pitch_and_plunge_in_phase(const double *n, double t, IbsPose *pose) {
  pitch_and_plunge((const double[]){n[0], n[1], 0, n[2], n[3], 0}, t, pose);
}

/* An error function, whose argument runs from -6 to 6 over the duration. */
static void sigmoidal_step(const double *n, double t, IbsPose *pose) {
  const double pace = 12 / n[1], z = pace * (t - n[2]) - 6;
  set_entry(pose, IBS_POSE_ANGLE, n[0] * degree,
            (Signal){.value = erfc(-z) / 2, .rate = pace * exp(-z * z) / sqrt(M_PI)});
}

/* A ramp of unit slope from t = 0, after one or two lags of the time constant tau. */
static Signal lagged_ramp(int lags, double tau, double t) {
  if (t <= 0) return (Signal){0};
  const double risen = -expm1(-t / tau), second = lags == 2 ? t * exp(-t / tau) : 0;
  return (Signal){.value = t - lags * tau * risen + second, .rate = risen - second / tau};
}

/* The angular speed is a square pulse, less those lags. */
static void lagged_step(int lags, const double *n, double t, IbsPose *pose) {
  const double width = n[1], tau = n[2], start = n[3];
  const Signal on = lagged_ramp(lags, tau, t - start),
               off = lagged_ramp(lags, tau, t - start - width);
  set_entry(pose, IBS_POSE_ANGLE, n[0] * degree / width,
            (Signal){.value = on.value - off.value, .rate = on.rate - off.rate});
}

static void step_with_one_lag(const double *n, double t, IbsPose *pose) {
  lagged_step(1, n, t, pose);
}

static void step_with_two_lags(const double *n, double t, IbsPose *pose) {
  lagged_step(2, n, t, pose);
}

/* log(2 cosh z), which does not overflow. */
static double log_cosh(double z) {
  return fabs(z) + log1p(exp(-2 * fabs(z)));
}

/* Its integral from 0. */
static double integrate_log_cosh(double z) {
  return copysign((z * z + gsl_sf_dilog(-exp(-2 * fabs(z))) + M_PI * M_PI / 12) / 2, z);
}

/* Eldredge's smoothed ramp up, hold and ramp down, for the sharpness a = n[0] and four times:
 *
 *   G(t) = log [cosh a (t - t1) cosh a (t - t4) / (cosh a (t - t2) cosh a (t - t3))].
 *
 * This is that sum of four terms, with any function in place of log cosh. */
static double sum_corners(double (*term)(double), const double *n, double t) {
  return term(n[0] * (t - n[1])) - term(n[0] * (t - n[2])) - term(n[0] * (t - n[3])) +
         term(n[0] * (t - n[4]));
}

static double height_of_hold(const double *n) {
  return sum_corners(log_cosh, n, (n[2] + n[3]) / 2);
}

static Signal trapezium(const double *n, double t) {
  return (Signal){.value = sum_corners(log_cosh, n, t) / height_of_hold(n),
                  .rate = n[0] * sum_corners(tanh, n, t) / height_of_hold(n)};
}

/* The signal whose rate is the trapezium. */
static Signal integrate_trapezium(const double *n, double t) {
  const double area = sum_corners(integrate_log_cosh, n, t) - sum_corners(integrate_log_cosh, n, 0);
  return (Signal){.value = area / (n[0] * height_of_hold(n)), .rate = trapezium(n, t).value};
}

static void ramp_angle(const double *n, double t, IbsPose *pose) {
  set_entry(pose, IBS_POSE_ANGLE, n[0] * degree, trapezium(n + 1, t));
}

static void ramp_height(const double *n, double t, IbsPose *pose) {
  set_entry(pose, IBS_POSE_Y, n[0], trapezium(n + 1, t));
}

static void ramp_climb(const double *n, double t, IbsPose *pose) {
  set_entry(pose, IBS_POSE_Y, n[0], integrate_trapezium(n + 1, t));
}

static void ramp_climb_and_angle(const double *n, double t, IbsPose *pose) {
  ramp_climb(n, t, pose);
  ramp_angle(n + 6, t, pose);
}

#define RAMP " A T1 T2 T3 T4"

const IbsManeuver ibs_maneuvers[] = {
    {.name = "fixedvel", .usage = "U V SPIN", .count = 3, .evaluate = steady},
    {.name = "pitchplunge",
     .usage = "RADIANS FREQUENCY PHASE HEIGHT FREQUENCY PHASE",
     .count = 6,
     .evaluate = pitch_and_plunge},
    {.name = "pitchplunge",
     .usage = "RADIANS FREQUENCY HEIGHT FREQUENCY",
     .count = 4,
     .evaluate = pitch_and_plunge_in_phase},
    {.name = "sigmoidalstep",
     .usage = "DEGREES DURATION START",
     .count = 3,
     .evaluate = sigmoidal_step},
    {.name = "lagstep1",
     .usage = "DEGREES WIDTH LAG START",
     .count = 4,
     .evaluate = step_with_one_lag},
    {.name = "lagstep2",
     .usage = "DEGREES WIDTH LAG START",
     .count = 4,
     .evaluate = step_with_two_lags},
    {.name = "eldredge", .usage = "DEGREES" RAMP, .count = 6, .evaluate = ramp_angle},
    {.name = "eldredge1", .usage = "HEIGHT" RAMP, .count = 6, .evaluate = ramp_height},
    {.name = "eldredge2", .usage = "SPEED" RAMP, .count = 6, .evaluate = ramp_climb},
    {.name = "eldredgecombined2",
     .usage = "SPEED" RAMP " DEGREES" RAMP,
     .count = 12,
     .evaluate = ramp_climb_and_angle},
    {0}};

typedef struct {
  const IbsManeuver *maneuver;
  double numbers[IBS_MOST_MANEUVER_NUMBERS];
} Call;

static PetscErrorCode evaluate(void *data, PetscReal t, IbsPose *pose) {
  const Call *call = data;
  call->maneuver->evaluate(call->numbers, t, pose);
  return 0;
}

static PetscErrorCode destroy(void *data) {
  return PetscFree(data);
}

static const IbsMotionType maneuver_type = {.evaluate = evaluate, .destroy = destroy};

PetscErrorCode ibs_maneuver_create(const IbsManeuver *maneuver, const double *numbers,
                                   IbsMotion *motion) {
  Call *call;
  PetscCall(PetscNew(&call));
  call->maneuver = maneuver;
  PetscCall(PetscArraycpy(call->numbers, numbers, maneuver->count));
  return ibs_motion_create(maneuver_type, call, motion);
}
