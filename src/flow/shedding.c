/* The frequency and size of the forces' cycle, once it has settled. A cycle runs from one upward
 * crossing of the lift through its mid-range to the next. */
#include "flow/flow.h"

/* A cycle of fewer steps than this is the scheme's ringing, and not the wake's shedding. */
enum { FEWEST_CYCLES = 3, FEWEST_STEPS_A_CYCLE = 10 };

/* Cycles are alike if their period, lift and mean drag differ by less than the first share, and a
 * flow is steady if its forces move by less than the second over the last fifth of the time. */
static const double alike = 5e-3, still = 1e-3;

enum { DRAG, LIFT };

/* A stretch of the history. */
typedef struct {
  double period;                   /* in steps */
  double mean[2], low[2], high[2]; /* of the drag and the lift */
} Span;

static double force(IbsFlow flow, int which, PetscInt step) {
  return ibs_history_total(&flow->history, step, which == LIFT ? IBS_HISTORY_CL : IBS_HISTORY_CD);
}

/* Between two times, counted in steps. */
static Span survey(IbsFlow flow, double from, double to) {
  Span span = {to - from, .low = {INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
  for (PetscInt step = (PetscInt)round(from); step <= round(to); step++) {
    const double weight = fmin(to, step + 0.5) - fmax(from, step - 0.5);
    for (int which = DRAG; which <= LIFT; which++) {
      const double value = force(flow, which, step);
      span.mean[which] += weight * value / span.period;
      span.low[which] = fmin(span.low[which], value);
      span.high[which] = fmax(span.high[which], value);
    }
  }
  return span;
}

/* The last upward crossing before the time `before`; NaN if there is none. */
static double crossing(IbsFlow flow, double level, double before) {
  for (PetscInt step = isnan(before) ? 0 : (PetscInt)ceil(before) - 1; step > 1; step--) {
    const double a = force(flow, LIFT, step - 1), b = force(flow, LIFT, step);
    if (a < level && b >= level) return step - (b - level) / (b - a);
  }
  return NAN;
}

static double range(const Span *span, int which) {
  return span->high[which] - span->low[which];
}

static bool are_alike(const Span *a, const Span *b) {
  return fabs(a->period - b->period) <= alike * b->period &&
         fabs(range(a, LIFT) - range(b, LIFT)) <= alike * range(b, LIFT) &&
         fabs(a->mean[DRAG] - b->mean[DRAG]) <= alike * fabs(b->mean[DRAG]);
}

static void find_cycles(IbsFlow flow, double level) {
  const double end = crossing(flow, level, flow->info.steps + 1);
  double start = end, earlier = crossing(flow, level, start);
  PetscInt cycles = 0;
  if (isnan(earlier)) return;
  const Span last = survey(flow, earlier, end);
  for (; !isnan(earlier); cycles++) {
    const Span cycle = survey(flow, earlier, start);
    if (!are_alike(&cycle, &last)) break;
    start = earlier;
    earlier = crossing(flow, level, start);
  }
  if (cycles < FEWEST_CYCLES || last.period < FEWEST_STEPS_A_CYCLE ||
      flow->info.steps - end > 1.5 * last.period)
    return;
  const Span all = survey(flow, start, end);
  flow->shedding = (IbsShedding){"shedding",
                                 cycles,
                                 cycles / (all.period * flow->info.dt),
                                 all.mean[DRAG],
                                 range(&all, DRAG) / 2,
                                 all.mean[LIFT],
                                 range(&all, LIFT) / 2};
}

/* Any force stands still over a short enough time. So the last fifth must last as long as the fluid
 * takes to pass the largest body, and begin after it has passed them all twice, as a kick has. */
static bool has_run_long_enough(IbsFlow flow) {
  const double t = ibs_flow_time(flow);
  double size = 0;
  for (PetscInt b = 0; b < flow->info.points->bodies; b++)
    size = fmax(size, ibs_bodies_size(1, &flow->surface->bodies[b]));
  const double speed = fmax(fabs(flow->fluid.stream), fabs(flow->spin) * size / 2);
  return flow->info.steps >= 100 && 0.2 * t * speed >= size * (1 - 1e-9) &&
         0.8 * t * fmin(speed, 1) >= flow->info.kick_end;
}

/* An unstable wake can be still for long, while its lift grows from round-off. */
static bool is_steady(IbsFlow flow, const Span *late) {
  const Span before = survey(flow, 0.6 * flow->info.steps, 0.8 * flow->info.steps);
  const double size = hypot(late->mean[DRAG], late->mean[LIFT]), roundoff = 1e-9 * size;
  const bool grows = range(late, LIFT) > fmax(1.5 * range(&before, LIFT), roundoff);
  return range(late, DRAG) <= still * size && range(late, LIFT) <= still * size && !grows;
}

PetscErrorCode IbsFlowGetShedding(IbsFlow flow, const IbsShedding **shedding) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(shedding);
  const PetscInt steps = flow->info.steps;
  flow->shedding = (IbsShedding){"not-settled", 0, NAN, NAN, NAN, NAN, NAN};
  *shedding = &flow->shedding;
  if (!has_run_long_enough(flow)) return 0;
  const Span late = survey(flow, 0.8 * steps, steps);
  if (is_steady(flow, &late)) {
    flow->shedding =
        (IbsShedding){"steady", 0, NAN, force(flow, DRAG, steps), 0, force(flow, LIFT, steps), 0};
  } else {
    find_cycles(flow, (late.low[LIFT] + late.high[LIFT]) / 2);
  }
  return 0;
}
