#include "flow/animation.h"

enum { MOST_COLUMNS = 320, MOST_FRAMES = 500 };

PetscErrorCode animation_read(Run *run, const Job *job, Animation *a) {
  double interval;
  *a = (Animation){.job = job};
  PetscCall(pictures_cover_wake(job, MOST_COLUMNS, &a->lattice));
  if (!option_given(run, "animate")) return 0;
  PetscCall(option_positive(run, "animate", &interval));
  const double every = fmax(1, round(interval / job->info->dt)), end = job->steps * job->info->dt;
  REQUIRE(every <= job->steps, "--animate: %g is longer than the run; try %.2g", interval,
          end / 50);
  REQUIRE(job->steps / every <= MOST_FRAMES,
          "--animate: %g makes %.0f frames, and at most %d are allowed; try %.2g", interval,
          floor(job->steps / every), MOST_FRAMES, end / 100);
  a->every = (PetscInt)every;
  a->values = run_allocate(run, (size_t)a->lattice.nx * a->lattice.ny, sizeof *a->values);
  return 0;
}

static PetscErrorCode open_tables(Run *run, Animation *a) {
  const char *header = "step,t,y";
  for (PetscInt i = 0; i < a->lattice.nx; i++)
    header = run_format(run, "%s,%.6g", header, a->lattice.x0 + i * a->lattice.h);
  PetscCall(journal_open(run, "animation.csv", header, &a->vorticity));
  return journal_open(run, "outlines.csv", "step,t,body,x,y", &a->outlines);
}

static PetscErrorCode close_tables(Animation *a) {
  PetscCall(journal_close(&a->vorticity));
  return journal_close(&a->outlines);
}

/* The frames of an earlier run are kept even if this one adds none. */
PetscErrorCode animation_begin(Run *run, const Job *job, Animation *a) {
  const PetscInt step = job->info->steps;
  PetscInt last, last_outline;
  if (job != a->job) return 0;
  PetscCall(open_tables(run, a));
  PetscCall(journal_carry_on(&a->vorticity, step, &last));
  PetscCall(journal_carry_on(&a->outlines, step, &last_outline));
  if (last != last_outline) { /* one is of no use without the other */
    PetscCall(close_tables(a));
    PetscCall(open_tables(run, a));
    last = 0;
  }
  a->has_frames = last > 0;
  if (!a->every) return close_tables(a);
  if (last < step - step % a->every)
    run_note(run, "The animation has no frames for the steps %d to %d, which were taken before.",
             (int)last + 1, (int)step);
  return 0;
}

/* Three digits are more than a picture's colours can show. Two blank lines end the frame, so that
 * gnuplot can pass over it without reading its numbers. */
static void add_vorticity(const Job *job, Animation *a) {
  const IbsGrid *g = &a->lattice;
  FILE *rows = a->vorticity.pending;
  for (PetscInt j = 0; j < g->ny && rows; j++) {
    (void)fprintf(rows, "%d,%.10g,%.6g", (int)job->info->steps, job->info->steps * job->info->dt,
                  g->y0 + j * g->h);
    for (PetscInt i = 0; i < g->nx; i++) {
      const double value = a->values[j * g->nx + i];
      (void)fprintf(rows, ",%.3g", fabs(value) < 1e-9 ? 0 : value);
    }
    (void)fputs(j + 1 < g->ny ? "\n" : "\n\n\n", rows);
  }
}

static void add_outlines(const Job *job, Animation *a) {
  const IbsPoints *p = job->info->points;
  const PetscInt step = job->info->steps;
  for (PetscInt b = 0; b < p->bodies; b++) {
    for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++) {
      const double row[] = {step, step * job->info->dt, b, p->x[k], p->y[k]};
      journal_numbers(&a->outlines, LENGTH(row), row);
    }
  }
}

PetscErrorCode animation_add(Run *run, const Job *job, Animation *a) {
  if (job != a->job || !a->every || job->info->steps % a->every != 0) return 0;
  run_phase(run, "animation");
  PetscCall(IbsFlowSample(job->flow, IBS_FLOW_VORTICITY, PETSC_DECIDE, &a->lattice, a->values));
  add_vorticity(job, a);
  add_outlines(job, a);
  a->has_frames = true;
  run_phase(run, "steps");
  return 0;
}

/* Each series is a body's rows of outlines.csv, in the first frame. */
void animation_draw(Run *run, const Job *job, const Animation *a) {
  if (!a->has_frames) return;
  Figure *figure = figure_create(run, "animation", "animation.gp");
  figure_number(figure, "animated", true);
  figure_text(figure, "subject", job->label);
  figure_number(figure, "x0", a->lattice.x0);
  figure_number(figure, "y0", a->lattice.y0);
  figure_number(figure, "cell", a->lattice.h);
  figure_number(figure, "across", a->lattice.nx);
  figure_number(figure, "down", a->lattice.ny);
  pictures_add_bodies(figure, job, 0);
}
