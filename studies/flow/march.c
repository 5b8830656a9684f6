#include "flow/march.h"

#include "output/files.h"

#include <signal.h>

static const double flush_seconds = 0.5, checkpoint_seconds = 60;

/* Where the job began, and when things were last done. */
typedef struct {
  PetscInt first;
  double began, flushed, saved;
} Pace;

static volatile sig_atomic_t interrupted;

static void note_signal(PETSC_UNUSED int number) {
  interrupted = 1;
}

/* A second signal ends the process at once. */
static void catch_signals(void (*handler)(int)) {
  const struct sigaction action = {.sa_handler = handler,
                                   .sa_flags = SA_RESTART | (int)SA_RESETHAND};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
}

PetscErrorCode records_read(Run *run, int count, const Job jobs[], Records *r) {
  *r = (Records){0};
  PetscCall(option_integer(run, "checkpoint-every", 1, PETSC_MAX_INT, &r->checkpoint_every));
  PetscCall(option_integer(run, "fields-every", 1, PETSC_MAX_INT, &r->fields_every));
  PetscCall(probes_read(run, count, jobs, &r->probes));
  return animation_read(run, jobs, &r->animation);
}

/* Does one thing to the tables that a checkpoint cannot restore. */
static PetscErrorCode for_each_sampled(Records *r, PetscErrorCode (*action)(Journal *)) {
  PetscCall(action(&r->probes.journal));
  PetscCall(action(&r->animation.vorticity));
  return action(&r->animation.outlines);
}

static PetscErrorCode flush(Records *r) {
  PetscCall(for_each_sampled(r, journal_flush));
  return journal_flush(&r->forces.journal);
}

PetscErrorCode records_close(Records *r) {
  PetscCall(for_each_sampled(r, journal_close));
  return journal_close(&r->forces.journal);
}

/* The samples reach the disk first, so that no checkpoint is ever ahead of them. */
static PetscErrorCode save(Run *run, const Job *job, Records *records) {
  run_phase(run, "checkpoints");
  PetscCall(for_each_sampled(records, journal_sync));
  PetscCall(IbsFlowSave(job->flow, files_path(run, job->checkpoint)));
  run_phase(run, "steps");
  return 0;
}

static void show_progress(Run *run, const Job *job, const Pace *pace) {
  const PetscInt step = job->info->steps;
  const int left = (int)((MPI_Wtime() - pace->began) / (step - pace->first) * (job->steps - step));
  run_progress(run, "%s: t = %.2f of %.4g, %d:%02d:%02d left", job->label, step * job->info->dt,
               job->steps * job->info->dt, left / 3600, left / 60 % 60, left % 60);
}

static PetscErrorCode after_step(Run *run, const Job *job, Records *records, Pace *pace) {
  const PetscInt step = job->info->steps;
  const double now = MPI_Wtime();
  /* The ranks' clocks and signals differ, so what is due on any is due on all. */
  enum { STOP, FLUSH, CHECKPOINT, DUTIES };
  int due[DUTIES] = {[STOP] = interrupted,
                     [FLUSH] = now > pace->flushed + flush_seconds,
                     [CHECKPOINT] = now > pace->saved + checkpoint_seconds};
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, due, DUTIES, MPI_INT, MPI_MAX, run->comm));
  if (records->checkpoint_every) due[CHECKPOINT] = step % records->checkpoint_every == 0;
  const bool stops = due[STOP] && step < job->steps;
  const bool saves = stops || step == job->steps || due[CHECKPOINT];
  PetscCall(forces_add(&records->forces, job, step));
  PetscCall(probes_add(run, job, &records->probes));
  PetscCall(animation_add(run, job, &records->animation));
  if (records->fields_every && (step % records->fields_every == 0 || step == job->steps)) {
    run_phase(run, "fields");
    PetscCall(vtk_write(run, job));
    run_phase(run, "steps");
  }
  if (saves) {
    PetscCall(save(run, job, records));
    pace->saved = MPI_Wtime();
  }
  if (saves || due[FLUSH]) {
    PetscCall(flush(records));
    show_progress(run, job, pace);
    pace->flushed = now;
  }
  PetscCheck(!stops, run->comm, PETSC_ERR_SIG,
             "stopped by a signal at step %d of %d; %s to carry on", (int)step, (int)job->steps,
             run->whole ? "run it again" : "add --resume");
  return 0;
}

PetscErrorCode march_prepare(Run *run, Job *job) {
  if (job->prepared) return 0;
  job->prepared = true;
  run_phase(run, "checkpoints");
  if (job->resumes) BLAME("--resume", IbsFlowLoad(job->flow, files_path(run, job->checkpoint)));
  if (job->info->steps == job->steps) return 0;
  run_phase(run, "factor");
  run_progress(run, "%s: factoring the stress operator", job->label);
  BLAME(job->label, IbsFlowSetUp(job->flow));
  return 0;
}

PetscErrorCode march(Run *run, Job *job, Records *records) {
  PetscCall(march_prepare(run, job));
  run_phase(run, "checkpoints");
  job->first_force = records->forces.rows;
  for (PetscInt step = 1; step <= job->info->steps; step++)
    PetscCall(forces_add(&records->forces, job, step));
  PetscCall(for_each_sampled(records, journal_close)); /* those of the job before */
  PetscCall(probes_begin(run, job, &records->probes));
  PetscCall(animation_begin(run, job, &records->animation));
  PetscCall(flush(records));
  files_list(run, job->checkpoint);
  PetscCall(vtk_take_over(run, job));
  if (job->info->steps == job->steps) return records->fields_every ? vtk_write(run, job) : 0;

  run_phase(run, "steps");
  const double now = MPI_Wtime();
  Pace pace = {.first = job->info->steps, .began = now, .flushed = now, .saved = now};
  catch_signals(note_signal);
  while (job->info->steps < job->steps) {
    failure_blame(job->label);
    const PetscErrorCode failed = IbsFlowStep(job->flow);
    failure_blame(NULL);
    if (failed == PETSC_ERR_FP) PetscCall(flush(records));
    PetscCall(failed);
    PetscCall(after_step(run, job, records, &pace));
  }
  catch_signals(SIG_DFL);
  return 0;
}
