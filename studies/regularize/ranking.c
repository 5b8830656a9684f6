/* Methods are ranked by the geometric mean of their errors on the finest grid. That mean gives a
 * hard problem no more weight than an easy one, and unlike a median it counts the failures. */
#include "regularize/ranking.h"

#include <float.h>

typedef struct {
  int method, runs, warned;
  double error;
} Standing;

static Standing find_standing(const Ensemble *e, int method) {
  Standing standing = {.method = method};
  double sum = 0;
  for (const Case *c = e->cases->item; c < e->cases->item + e->cases->count; c++) {
    for (int draw = 0; c->finest && draw < ensemble_draws(e->cases); draw++) {
      const Outcome *outcome = &ensemble_outcomes(e, c, draw)[method];
      sum += log(fmax(outcome->error, DBL_EPSILON)); /* less is round-off, or an exact zero */
      standing.warned += outcome->warned;
      standing.runs++;
    }
  }
  standing.error = exp(sum / standing.runs);
  return standing;
}

static int compare_standings(const void *first, const void *second) {
  const Standing *a = first, *b = second;
  return a->error < b->error ? -1 : a->error > b->error ? 1 : a->method - b->method;
}

static const char *describe_error(Run *run, const Standing *standing, const Standing *winner) {
  const double ratio = standing->error / winner->error;
  if (standing == winner) return run_format(run, "has the least error, %.3g", winner->error);
  if (ratio < 1.01) return "does as well";
  if (ratio < 2) return run_format(run, "has %.0f %% more", 100 * (ratio - 1));
  return run_format(run, "has %.3g times as much", ratio);
}

static const char *describe_caveat(Run *run, const Standing *standing, const char *method) {
  if (strstr(method, ":best")) return ", but needs the exact solution";
  if (standing->warned == 0) return "";
  if (standing->runs == 1) return ", and its status warns";
  return run_format(run, ", and its status warns in %d of the runs", standing->warned);
}

void ranking_print(Run *run, const Ensemble *e) {
  const int count = e->methods.count;
  if (count < 2) return;
  if (!e->cases->has_exact) {
    run_say(
        run,
        "A ranking needs the exact solution: add --exact, or give --noise in place of --rhs.\n\n");
    return;
  }
  Standing *standings = run_allocate(run, (size_t)count, sizeof *standings);
  for (int m = 0; m < count; m++) standings[m] = find_standing(e, m);
  qsort(standings, (size_t)count, sizeof *standings, compare_standings);
  run_say(run, "From best to worst, by the error of f in the %s%s%s:\n",
          strcmp(e->norm, "2") == 0 ? "2-norm" : "maximum norm",
          e->cases->grids > 1 ? " on the finest grid" : "",
          standings->runs > 1 ? run_format(run, " (geometric mean of %d runs)", standings->runs)
                              : "");
  for (int place = 0; place < count; place++) {
    const char *method = e->methods.item[standings[place].method];
    run_say(run, "%3d. %s %s%s.\n", place + 1, method,
            describe_error(run, &standings[place], standings),
            describe_caveat(run, &standings[place], method));
  }
  run_say(run, "\n");
}
