#include "flow/probes.h"

#include "output/files.h"

static const char *table_name(Run *run, const Job *job) {
  return run_format(run, "probes%s.csv", job->suffix);
}

static PetscErrorCode require_covered(const Job *job, const Probes *probes) {
  IbsGrid g;
  PetscCall(IbsFlowGetGrid(job->flow, job->info->levels - 1, &g));
  const double right = g.x0 + (g.nx - 1) * g.h, top = g.y0 + (g.ny - 1) * g.h;
  for (PetscInt k = 0; k < probes->count; k++) {
    const double x = probes->x[k], y = probes->y[k];
    const double beyond = fmax(fmax(g.x0 - x, x - right), fmax(g.y0 - y, y - top));
    REQUIRE(beyond <= 1e-9 * g.h,
            "--probe: point %d, at (%g, %g), lies outside the widest box, %g,%g,%g,%g; move it, or "
            "give more --levels",
            (int)k + 1, x, y, g.x0, right, g.y0, top);
  }
  return 0;
}

static PetscErrorCode read_points(Run *run, const char *path, Probes *probes) {
  double **const arrays[] = {&probes->x, &probes->y, &probes->u, &probes->v, &probes->p};
  double *x, *y;
  BLAME("--probe", IbsProbesRead(run->comm, path, &probes->count, &x, &y));
  for (int i = 0; i < LENGTH(arrays); i++)
    *arrays[i] = run_allocate(run, (size_t)probes->count, sizeof(double));
  PetscCall(PetscArraycpy(probes->x, x, probes->count));
  PetscCall(PetscArraycpy(probes->y, y, probes->count));
  PetscCall(PetscFree(x));
  return PetscFree(y);
}

PetscErrorCode probes_read(Run *run, int count, const Job jobs[], Probes *probes) {
  const char *path = option_text(run, "probe");
  *probes = (Probes){.every = 1};
  REQUIRE(path || !option_given(run, "probe-every"), "--probe-every: add --probe, with the points");
  if (!path) return 0;
  PetscCall(option_integer(run, "probe-every", 1, PETSC_MAX_INT, &probes->every));
  PetscCall(read_points(run, path, probes));
  for (const Job *job = jobs; job < jobs + count; job++) {
    bool is_input = run->leads && files_is_input(run, table_name(run, job));
    PetscCallMPI(MPI_Bcast(&is_input, 1, MPI_C_BOOL, 0, run->comm));
    REQUIRE(!is_input, "--probe: the results would replace %s; rename it, or choose another --out",
            files_path(run, table_name(run, job)));
    PetscCall(require_covered(job, probes));
  }
  return 0;
}

/* The rows of an earlier run are kept even if this one has no probes. */
PetscErrorCode probes_begin(Run *run, const Job *job, Probes *probes) {
  const PetscInt step = job->info->steps;
  PetscInt last;
  PetscCall(journal_open(run, table_name(run, job), "step,t,x,y,u,v,p", &probes->journal));
  PetscCall(journal_carry_on(&probes->journal, step, &last));
  if (!probes->count) return journal_close(&probes->journal);
  if (last < step - step % probes->every)
    run_note(run, "%s has no rows for the steps %d to %d, which were taken before.",
             probes->journal.name, (int)last + 1, (int)step);
  return 0;
}

PetscErrorCode probes_add(Run *run, const Job *job, Probes *p) {
  const PetscInt step = job->info->steps;
  if (!p->count || step % p->every != 0) return 0;
  run_phase(run, "probes");
  PetscCall(IbsFlowProbe(job->flow, IBS_FLOW_U, p->count, p->x, p->y, p->u));
  PetscCall(IbsFlowProbe(job->flow, IBS_FLOW_V, p->count, p->x, p->y, p->v));
  PetscCall(IbsFlowProbe(job->flow, IBS_FLOW_PRESSURE, p->count, p->x, p->y, p->p));
  for (PetscInt k = 0; k < p->count; k++) {
    const double row[] = {step, step * job->info->dt, p->x[k], p->y[k], p->u[k], p->v[k], p->p[k]};
    journal_numbers(&p->journal, LENGTH(row), row);
  }
  run_phase(run, "steps");
  return 0;
}
