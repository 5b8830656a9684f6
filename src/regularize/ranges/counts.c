/* Parameters that are whole numbers: the terms of an expansion, the iterations of a solver, and the
 * passes of a smoother.
 *
 * Counts have no derivatives, so two things stand in for them. The change of a solution is that
 * over the next few samples, since a single step may be nil by symmetry. The L-curve's corner is
 * its farthest point from the chord between its ends. */
#include "regularize/method.h"

enum { MOST_REPEATS = 1000000, MOST_SAMPLED_REPEATS = 1024 };

static PetscErrorCode check_count(IbsRegularizer problem, const char *text, double count,
                                  double most) {
  IBS_REQUIRE(count >= 1 && count <= most && count == floor(count), problem->comm,
              "in '%s', the count must be a whole number from 1 to %.0f", text, most);
  return 0;
}

static PetscErrorCode check_terms(IbsRegularizer problem, const char *text, double terms) {
  return check_count(problem, text, terms, PetscMin(problem->m, problem->n));
}

static PetscErrorCode check_repeats(IbsRegularizer problem, const char *text, double repeats) {
  return check_count(problem, text, repeats, MOST_REPEATS);
}

static PetscInt largest_count(const IbsSolver *solver, PetscInt usual) {
  return solver->limits.most > 0 ? (PetscInt)solver->limits.most : usual;
}

static PetscErrorCode list_terms(IbsSolver *solver, PETSC_UNUSED const IbsSearch *search,
                                 PetscInt *count, double **terms) {
  *count = largest_count(solver, PetscMin(solver->problem->m, solver->problem->n));
  PetscCall(PetscMalloc1(*count, terms));
  for (PetscInt i = 0; i < *count; i++) (*terms)[i] = i + 1;
  return 0;
}

/* One more pass or iteration does less and less, so the counts fall by a ratio. */
static PetscInt next_fewer(PetscInt repeats) {
  return repeats * 7 / 8;
}

static PetscErrorCode list_repeats(IbsSolver *solver, PETSC_UNUSED const IbsSearch *search,
                                   PetscInt *count, double **parameters) {
  const bool falling = solver->request.method->range->larger_is_stronger;
  const PetscInt most = largest_count(solver, MOST_SAMPLED_REPEATS);
  *count = 0;
  for (PetscInt repeats = most; repeats >= 1; repeats = next_fewer(repeats)) ++*count;
  PetscCall(PetscMalloc1(*count, parameters));
  for (PetscInt i = 0, repeats = most; i < *count; i++, repeats = next_fewer(repeats))
    (*parameters)[falling ? i : *count - 1 - i] = repeats;
  return 0;
}

/* The root of the sum of the squared steps from sample i on; NaN if they run past the end. */
static double change_over(const IbsSolver *solver, PetscInt i, PetscInt steps) {
  double change = 0;
  if (i + steps >= solver->count) return NAN;
  for (PetscInt k = i; k < i + steps; k++) change = hypot(change, solver->samples[k].step);
  return change;
}

/* The chord ends at the last residual that is above round-off. */
static void measure_from_chord(IbsSolver *solver) {
  const IbsSample *first = solver->samples, *last = first + solver->count - 1;
  while (last > first && last->residual < 100 * DBL_EPSILON) last--;
  const double across = log(first->residual / last->residual), up = log(last->norm / first->norm);
  for (IbsSample *sample = solver->samples; sample <= last; sample++) {
    const double area =
        up * log(first->residual / sample->residual) - across * log(sample->norm / first->norm);
    sample->curvature = area / hypot(across, up);
  }
}

/* The change is taken over 2 + i / 4 terms, to match the geometric sampling of other counts. */
static void compare_terms(IbsSolver *solver) {
  for (PetscInt i = 0; i < solver->count; i++)
    solver->samples[i].change = change_over(solver, i, 2 + i / 4);
  measure_from_chord(solver);
}

/* The length of the solution's path from sample i until the count has halved or doubled; NaN if the
 * samples end first. Whole numbers overshoot that ratio unevenly, so it is per unit of log(count).
 */
static double change_over_octave(const IbsSolver *solver, PetscInt i) {
  const IbsSample *samples = solver->samples;
  double path = 0;
  for (PetscInt j = i + 1; j < solver->count; j++) {
    const double octaves = fabs(log2(samples[j].parameter / samples[i].parameter));
    path += samples[j - 1].step;
    if (octaves >= 1) return path / octaves;
  }
  return NAN;
}

static void compare_repeats(IbsSolver *solver) {
  for (PetscInt i = 0; i < solver->count; i++)
    solver->samples[i].change = change_over_octave(solver, i);
  measure_from_chord(solver);
}

/* Enough passes leave only each body's mean, and the change then dies away for any data, as it does
 * for a lambda above sigma_1. On a small body that happens within the range. So the passes are
 * active only up to the last hump of the change that stands clear of its wavering and round-off. */
static void compare_passes(IbsSolver *solver) {
  const double clear = 1.5;
  const IbsSample *top = solver->samples, *end = top + solver->count;
  compare_repeats(solver);
  for (const IbsSample *sample = top; sample < end; sample++) {
    if (sample->change > top->change) top = sample;
    if (clear * sample->change < top->change && top->change > sqrt(DBL_EPSILON) * top->size) {
      solver->active.most = top->parameter;
      return;
    }
  }
}

const IbsRange ibs_range_terms = {
    .usual = "auto",
    .check = check_terms,
    .list = list_terms,
    .compare_samples = compare_terms,
};

const IbsRange ibs_range_iterations = {
    .usual = "auto",
    .check = check_repeats,
    .list = list_repeats,
    .compare_samples = compare_repeats,
};

const IbsRange ibs_range_passes = {
    .usual = "1",
    .larger_is_stronger = true,
    .check = check_repeats,
    .list = list_repeats,
    .compare_samples = compare_passes,
};
