/* The frequency and size of the forces' cycle, once it has settled. A cycle runs from one upward
 * crossing of the lift through its mid-range to the next. */
#include "flow/flow.h"

/* A cycle of fewer steps than this is the scheme's ringing, and not the wake's shedding. */
enum { FEWEST_CYCLES = 3, FEWEST_STEPS_A_CYCLE = 10 };

/* Cycles are alike if their period, lift and mean drag differ by less than the first share, and a
 * flow is steady if its forces move by less than the second over the last fifth of the time. */
static const double alike = 5e-3, still = 1e-3;

typedef struct {
  double period, mean[2], low[2], high[2]; /* of drag and lift */
} Span;

static double force(IbsFlow f, int which, PetscInt step) {
  return ibs_flow_total(f, step, which ? IBS_HISTORY_CL : IBS_HISTORY_CD);
}

/* Between two times, counted in steps. */
static Span survey(IbsFlow f, double from, double to) {
  Span span = {to - from, .low = {INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
  for (PetscInt step = (PetscInt)round(from); step <= round(to); step++) {
    const double weight = fmin(to, step + 0.5) - fmax(from, step - 0.5);
    for (int which = 0; which < 2; which++) {
      const double value = force(f, which, step);
      span.mean[which] += weight * value / span.period;
      span.low[which] = fmin(span.low[which], value);
      span.high[which] = fmax(span.high[which], value);
    }
  }
  return span;
}

/* The last upward crossing before the time `before`; NaN if there is none. */
static double crossing(IbsFlow f, double level, double before) {
  for (PetscInt step = isnan(before) ? 0 : (PetscInt)ceil(before) - 1; step > 1; step--) {
    const double a = force(f, 1, step - 1), b = force(f, 1, step);
    if (a < level && b >= level) return step - (b - level) / (b - a);
  }
  return NAN;
}

static double range(const Span *span, int which) {
  return span->high[which] - span->low[which];
}

static bool are_alike(const Span *a, const Span *b) {
  return fabs(a->period - b->period) <= alike * b->period &&
         fabs(range(a, 1) - range(b, 1)) <= alike * range(b, 1) &&
         fabs(a->mean[0] - b->mean[0]) <= alike * fabs(b->mean[0]);
}

static void find_cycles(IbsFlow f, double level) {
  const double end = crossing(f, level, f->info.steps + 1);
  double start = end, earlier = crossing(f, level, start);
  PetscInt cycles = 0;
  if (isnan(earlier)) return;
  const Span last = survey(f, earlier, end);
  for (; !isnan(earlier); cycles++) {
    const Span cycle = survey(f, earlier, start);
    if (!are_alike(&cycle, &last)) break;
    start = earlier;
    earlier = crossing(f, level, start);
  }
  if (cycles < FEWEST_CYCLES || last.period < FEWEST_STEPS_A_CYCLE ||
      f->info.steps - end > 1.5 * last.period)
    return;
  const Span all = survey(f, start, end);
  f->shedding = (IbsShedding){"shedding",
                              cycles,
                              cycles / (all.period * f->info.dt),
                              all.mean[0],
                              range(&all, 0) / 2,
                              all.mean[1],
                              range(&all, 1) / 2};
}

/* Any force stands still over a short enough time. So the last fifth must last as long as the fluid
 * takes to pass the largest body, and begin after it has passed them all twice, as a kick has. */
static bool has_run_long_enough(IbsFlow f) {
  const double t = f->info.steps * f->info.dt;
  double size = 0;
  for (PetscInt b = 0; b < f->info.points->bodies; b++)
    size = fmax(size, ibs_bodies_size(1, &f->surface->bodies[b]));
  const double speed = fmax(fabs(f->stream), fabs(f->spin) * size / 2);
  return f->info.steps >= 100 && 0.2 * t * speed >= size * (1 - 1e-9) &&
         0.8 * t * fmin(speed, 1) >= f->info.kick_end;
}

/* An unstable wake can be still for long, while its lift grows from round-off. */
static bool is_steady(IbsFlow f, const Span *late) {
  const Span before = survey(f, 0.6 * f->info.steps, 0.8 * f->info.steps);
  const double size = hypot(late->mean[0], late->mean[1]), roundoff = 1e-9 * size;
  const bool grows = range(late, 1) > fmax(1.5 * range(&before, 1), roundoff);
  return range(late, 0) <= still * size && range(late, 1) <= still * size && !grows;
}

PetscErrorCode IbsFlowGetShedding(IbsFlow f, const IbsShedding **shedding) {
  const PetscInt steps = f->info.steps;
  f->shedding = (IbsShedding){"not-settled", 0, NAN, NAN, NAN, NAN, NAN};
  *shedding = &f->shedding;
  if (!has_run_long_enough(f)) return 0;
  const Span late = survey(f, 0.8 * steps, steps);
  if (is_steady(f, &late)) {
    f->shedding = (IbsShedding){"steady", 0, NAN, force(f, 0, steps), 0, force(f, 1, steps), 0};
  } else {
    find_cycles(f, (late.low[1] + late.high[1]) / 2);
  }
  return 0;
}
