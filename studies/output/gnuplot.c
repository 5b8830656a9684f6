#include "output/gnuplot.h"

#include "output/files.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

enum { AT_ONCE = 8 };

typedef struct {
  const char *figure;
  pid_t process;
  FILE *log;
  int error; /* from starting it */
} Job;

static Job start(Run *run, const char *name, const char *format) {
  Job job = {.figure = run_format(run, "%s.%s", name, format)};
  if (!run->leads) return job;
  char *const words[] = {
      "gnuplot",
      "--default-settings",
      "-e",
      run_format(run, "format='%s'; target='%s'", format, files_draft(run, job.figure)),
      run_format(run, "%s.gp", name),
      NULL};
  posix_spawn_file_actions_t actions;
  job.log = tmpfile();
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, run->folder);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  if (job.log) posix_spawn_file_actions_adddup2(&actions, fileno(job.log), STDERR_FILENO);
  job.error = posix_spawnp(&job.process, words[0], &actions, NULL, words, environ);
  posix_spawn_file_actions_destroy(&actions);
  return job;
}

/* gnuplot exits with 0 even when its output is cut short, so look for the format's last bytes. */
static bool is_complete(const char *path) {
  char end[17] = "";
  FILE *file = fopen(path, "rb");
  if (!file) return false;
  const size_t size = fseek(file, -16, SEEK_END) == 0 ? fread(end, 1, 16, file) : 0;
  (void)fclose(file);
  return memmem(end, size, "</svg>", 6) || memmem(end, size, "IEND", 4) ||
         memmem(end, size, "%%EOF", 5);
}

typedef struct {
  enum { DRAWN, ABSENT, BROKEN, CUT_SHORT } state;
  char complaint[256];
} Outcome;

static Outcome await(Run *run, const Job *job) {
  Outcome outcome = {.state = ABSENT};
  const char *draft = files_path(run, files_draft(run, job->figure));
  char line[sizeof outcome.complaint];
  int status = 0;
  if (!job->error) {
    while (waitpid(job->process, &status, 0) < 0 && errno == EINTR) continue;
    outcome.state = status != 0 ? BROKEN : is_complete(draft) ? DRAWN : CUT_SHORT;
  }
  if (job->log) {
    rewind(job->log);
    while (fgets(line, sizeof line, job->log))
      if (strlen(line) > 1) memcpy(outcome.complaint, line, sizeof line);
    outcome.complaint[strcspn(outcome.complaint, "\n")] = '\0';
    (void)fclose(job->log);
  }
  if (outcome.state != DRAWN) unlink(draft);
  return outcome;
}

static PetscErrorCode finish(Run *run, const Job *job) {
  Outcome outcome = run->leads ? await(run, job) : (Outcome){0};
  PetscCallMPI(MPI_Bcast(&outcome, sizeof outcome, MPI_BYTE, 0, run->comm));
  if (outcome.state == ABSENT) {
    run_warn(run, "gnuplot was not found, so there are tables and .gp scripts but no figures; "
                  "install it (apt install gnuplot-nox) and run it on the scripts");
  } else if (outcome.state == BROKEN) {
    run_warn(run, "gnuplot could not draw %s (version 5.4 or later is needed): %s", job->figure,
             outcome.complaint);
  } else {
    PetscCall(files_stage(run, job->figure, outcome.state == CUT_SHORT ? EIO : 0));
  }
  return 0;
}

PetscErrorCode gnuplot_draw(Run *run, List names) {
  const int count = names.count * run->formats.count;
  Job *jobs = run_allocate(run, (size_t)count, sizeof *jobs);
  PetscErrorCode error = 0;
  for (int i = 0; i < count + AT_ONCE; i++) { /* every job is awaited, even after an error */
    if (i >= AT_ONCE) {
      const PetscErrorCode failed = finish(run, &jobs[i - AT_ONCE]);
      if (failed) error = failed;
    }
    if (i < count)
      jobs[i] =
          start(run, names.item[i / run->formats.count], run->formats.item[i % run->formats.count]);
  }
  return error;
}
