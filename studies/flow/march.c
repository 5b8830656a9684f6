/* The time loop, with its checkpoints, signals and progress. */
#include "flow/job.h"
#include "support/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <signal.h>
#include <sys/file.h>
#include <unistd.h>

static const double flush_seconds = 0.5, checkpoint_seconds = 60;
static const char any_checkpoint[] = "checkpoint*.h5";

static const char *checkpoint_name(Run *run, const Job *job) {
  return run_format(run, "checkpoint%s.h5", job->suffix);
}

/* Counts the files that match `pattern`, and may remove them. Every rank gets the answer. */
static PetscErrorCode find_files(Run *run, const char *folder, const char *pattern, bool removes,
                                 int *count) {
  DIR *listing = run->leads ? opendir(folder) : NULL;
  *count = 0;
  for (const struct dirent *entry; listing && (entry = readdir(listing));) {
    if (fnmatch(pattern, entry->d_name, FNM_EXTMATCH) != 0) continue;
    if (removes) (void)unlinkat(dirfd(listing), entry->d_name, 0);
    ++*count;
  }
  if (listing) closedir(listing);
  PetscCallMPI(MPI_Bcast(count, 1, MPI_INT, 0, run->comm));
  return 0;
}

PetscErrorCode checkpoints_check(Run *run, int count, Job *jobs) {
  const bool resumes = option_flag(run, "resume"), overwrites = option_flag(run, "overwrite");
  int found;
  PetscCall(option_excludes(run, "resume", (const char *[]){"overwrite", NULL}));
  PetscCall(find_files(run, run->folder, any_checkpoint, false, &found));
  REQUIRE(!found || resumes || overwrites,
          "%s holds a checkpoint; add --resume to carry on or --overwrite to start again, or "
          "choose another --out",
          run->folder);
  if (resumes && !found)
    run_warn(run, "%s holds no checkpoint, so the run starts from t = 0", run->folder);
  for (Job *job = jobs; job < jobs + count && resumes; job++) {
    PetscInt steps;
    int exists;
    PetscCall(find_files(run, run->folder, checkpoint_name(run, job), false, &exists));
    if (!exists) continue;
    BLAME("--resume",
          IbsFlowCheckSaved(job->flow, files_path(run, checkpoint_name(run, job)), &steps));
    REQUIRE(steps <= job->steps,
            "--resume: %s is at step %d (t = %g), past the end asked for; give a later --until or "
            "--steps",
            job->label, (int)steps, steps * job->info->dt);
    job->resumes = true;
    found--;
  }
  REQUIRE(!resumes || !found,
          "--resume: %s holds checkpoints of further kernels or spacings; repeat that run's lists",
          run->folder);
  return 0;
}

/* The lock goes with the process, however that ends. A file system without locks is let be. */
PetscErrorCode checkpoints_claim(Run *run) {
  const int folder = run->leads ? open(run->folder, O_RDONLY | O_CLOEXEC) : -1;
  int busy = folder >= 0 && flock(folder, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK, count;
  PetscCallMPI(MPI_Bcast(&busy, 1, MPI_INT, 0, run->comm));
  REQUIRE(!busy, "--out: another flow is running in %s; wait for it, or choose another folder",
          run->folder);
  PetscCall(find_files(run, run->folder, "@(checkpoint*.h5.part|.*.+([0-9]).part)", true, &count));
  if (!option_given(run, "overwrite")) return 0;
  PetscCall(find_files(run, run->folder, any_checkpoint, true, &count));
  return find_files(
      run, run->folder,
      "@(@(stress|errors|orders|shedding|exact).csv|fields?(-+([0-9]))@(.pvd|_+([0-9])*.vt[im]))",
      true, &count);
}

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

static PetscErrorCode save(Run *run, const Job *job) {
  run_phase(run, "checkpoints");
  PetscCall(IbsFlowSave(job->flow, files_path(run, checkpoint_name(run, job))));
  run_phase(run, "steps");
  return 0;
}

PetscErrorCode pace_read(Run *run, Pace *pace) {
  *pace = (Pace){0};
  PetscCall(option_integer(run, "checkpoint-every", 1, PETSC_MAX_INT, &pace->checkpoint_every));
  return option_integer(run, "fields-every", 1, PETSC_MAX_INT, &pace->fields_every);
}

static void show_progress(Run *run, const Job *job, const Pace *pace) {
  const PetscInt step = job->info->steps;
  const int left = (int)((MPI_Wtime() - pace->began) / (step - pace->first) * (job->steps - step));
  run_progress(run, "%s: t = %.2f of %.4g, %d:%02d:%02d left", job->label, step * job->info->dt,
               job->steps * job->info->dt, left / 3600, left / 60 % 60, left % 60);
}

static PetscErrorCode after_step(Run *run, const Job *job, Journal *journal, Pace *pace) {
  const PetscInt step = job->info->steps;
  const double now = MPI_Wtime();
  int due[3] = {interrupted, now > pace->flushed + flush_seconds,
                now > pace->saved + checkpoint_seconds};
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, due, 3, MPI_INT, MPI_MAX, run->comm));
  const bool stops = due[0] && step < job->steps, ends = stops || step == job->steps;
  const bool saves = ends || (pace->checkpoint_every ? step % pace->checkpoint_every == 0 : due[2]);
  PetscCall(journal_add(journal, job, step));
  if (pace->fields_every && (step % pace->fields_every == 0 || step == job->steps)) {
    run_phase(run, "fields");
    PetscCall(vtk_write(run, job));
    run_phase(run, "steps");
  }
  if (saves) {
    PetscCall(save(run, job));
    pace->saved = MPI_Wtime();
  }
  if (saves || due[1]) {
    PetscCall(journal_flush(journal));
    show_progress(run, job, pace);
    pace->flushed = now;
  }
  PetscCheck(!stops, run->comm, PETSC_ERR_SIG,
             "stopped by a signal at step %d of %d; %s to carry on", (int)step, (int)job->steps,
             run->whole ? "run it again" : "add --resume");
  return 0;
}

PetscErrorCode march(Run *run, Job *job, Pace pace, Journal *journal) {
  run_phase(run, "checkpoints");
  if (job->resumes)
    BLAME("--resume", IbsFlowLoad(job->flow, files_path(run, checkpoint_name(run, job))));
  job->first_force = journal->rows;
  for (PetscInt step = 1; step <= job->info->steps; step++)
    PetscCall(journal_add(journal, job, step));
  PetscCall(journal_flush(journal));
  files_list(run, checkpoint_name(run, job));
  if (job->info->steps == job->steps) return pace.fields_every ? vtk_write(run, job) : 0;

  run_phase(run, "factor");
  run_progress(run, "%s: factoring the stress operator", job->label);
  BLAME(job->label, IbsFlowSetUp(job->flow));
  run_phase(run, "steps");
  pace.first = job->info->steps;
  pace.began = pace.flushed = pace.saved = MPI_Wtime();
  catch_signals(note_signal);
  while (job->info->steps < job->steps) {
    failure_blame(job->label);
    const PetscErrorCode failed = IbsFlowStep(job->flow);
    failure_blame(NULL);
    if (failed == PETSC_ERR_FP) PetscCall(journal_flush(journal));
    PetscCall(failed);
    PetscCall(after_step(run, job, journal, &pace));
  }
  catch_signals(SIG_DFL);
  return 0;
}
