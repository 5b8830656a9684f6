#include "output/gnuplot.h"

#include "output/files.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

enum { AT_ONCE = 8 };

/* How a script says that the figure cannot be drawn as asked. */
#define REFUSAL "ibspec: "

typedef struct {
  const char *figure;
  const char *drawing, *stem; /* for `tex`: the second file, and gnuplot's name for both */
  pid_t process;
  FILE *log;
  int error; /* from starting it */
} Job;

static Job start(Run *run, const char *name, const char *format) {
  Job job = {.figure = run_format(run, "%s.%s", name, format)};
  if (strcmp(format, "tex") == 0) {
    job.drawing = run_format(run, "%s" DRAWING_SUFFIX ".pdf", name);
    job.stem = files_draft(run, job.figure);
  }
  if (!run->leads) return job;
  char *const words[] = {"gnuplot",
                         "--default-settings",
                         "-e",
                         run_format(run, "format='%s'; target='%s%s'", format,
                                    files_draft(run, job.figure), job.stem ? ".tex" : ""),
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
         memmem(end, size, "%%EOF", 5) || memcmp(end + 14, "\0;", 2) == 0; /* the last is GIF's */
}

/* Copies the labels, and has them look for their drawing under its own name. LaTeX since 2020 knows
 * the folder of the file that it is reading, so the two can be \input from anywhere. */
static bool copy_labels(Run *run, const Job *job, FILE *from, FILE *to) {
  const char *stem = run_format(run, "{%s}", job->stem);
  char *line = NULL;
  size_t size = 0;
  bool ended = false;
  while (getline(&line, &size, from) > 0) {
    const char *at = strstr(line, stem);
    if (at) {
      (void)fprintf(
          to,
          "    "
          "\\def\\ibspecfolder{}\\ifdefined\\CurrentFilePath\\ifx\\CurrentFilePath\\empty\\else\n"
          "      \\edef\\ibspecfolder{\\CurrentFilePath/}\\fi\\fi%%\n%.*s{\\ibspecfolder %s}%s",
          (int)(at - line), line, job->drawing, at + strlen(stem));
    } else if (!strstr(line, "\\definecolor{tbcol}")) { /* unused, and it needs a package */
      (void)fputs(line, to);
    }
    ended = strstr(line, "\\endgroup") != NULL;
  }
  free(line);
  return ended && !ferror(to);
}

/* Turns gnuplot's two files into drafts. Returns whether both are whole. */
static bool collect_tex(Run *run, const Job *job) {
  const char *labels = files_path(run, run_format(run, "%s.tex", job->stem));
  const char *drawing = files_path(run, files_draft(run, job->drawing));
  FILE *from = fopen(labels, "r"), *to = fopen(files_path(run, files_draft(run, job->figure)), "w");
  bool whole = from && to && copy_labels(run, job, from, to);
  if (from) (void)fclose(from);
  if (to && fclose(to) != 0) whole = false;
  unlink(labels);
  const bool moved = rename(files_path(run, run_format(run, "%s.pdf", job->stem)), drawing) == 0;
  return whole && moved && is_complete(drawing);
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
    const bool whole = job->drawing ? collect_tex(run, job) : is_complete(draft);
    outcome.state = status != 0 ? BROKEN : whole ? DRAWN : CUT_SHORT;
  }
  if (job->log) {
    rewind(job->log);
    while (fgets(line, sizeof line, job->log))
      if (strlen(line) > 1) memcpy(outcome.complaint, line, sizeof line);
    outcome.complaint[strcspn(outcome.complaint, "\n")] = '\0';
    (void)fclose(job->log);
  }
  if (outcome.state != DRAWN) unlink(draft);
  if (outcome.state != DRAWN && job->drawing)
    unlink(files_path(run, files_draft(run, job->drawing)));
  return outcome;
}

static PetscErrorCode finish(Run *run, const Job *job) {
  Outcome outcome = run->leads ? await(run, job) : (Outcome){0};
  PetscCallMPI(MPI_Bcast(&outcome, sizeof outcome, MPI_BYTE, 0, run->comm));
  const bool refused =
      outcome.state == BROKEN && strncmp(outcome.complaint, REFUSAL, strlen(REFUSAL)) == 0;
  REQUIRE(!refused || run->needs_figures != EVERY_FIGURE, "%s is not drawn: %s", job->figure,
          outcome.complaint + strlen(REFUSAL));
  REQUIRE(
      refused || outcome.state != BROKEN || run->needs_figures == NO_FIGURE,
      "gnuplot could not draw %s from these tables (%s); if they were edited, run the study again",
      job->figure, outcome.complaint);
  PetscCheck(outcome.state != ABSENT || run->needs_figures == NO_FIGURE, run->comm, PETSC_ERR_SYS,
             "gnuplot was not found; install it (apt install gnuplot-nox)");
  if (outcome.state == ABSENT) {
    run_warn(run, "gnuplot was not found, so there are tables and .gp scripts but no figures; "
                  "install it (apt install gnuplot-nox) and run it on the scripts");
  } else if (refused) {
    run_warn(run, "%s is not drawn: %s", job->figure, outcome.complaint + strlen(REFUSAL));
  } else if (outcome.state == BROKEN) {
    run_warn(run, "gnuplot could not draw %s (version 5.4 or later is needed): %s", job->figure,
             outcome.complaint);
  } else {
    PetscCall(files_stage(run, job->figure, outcome.state == CUT_SHORT ? EIO : 0));
    if (job->drawing) PetscCall(files_stage(run, job->drawing, 0));
  }
  return 0;
}

List gnuplot_formats(const Run *run, const json_t *description) {
  static const char *gif = "gif";
  const bool animated = json_object_get(json_object_get(description, "variables"), "animated");
  return animated && run->formats.count ? (List){.count = 1, .item = &gif} : run->formats;
}

/* Every job is awaited, even after an error. */
PetscErrorCode gnuplot_draw(Run *run, const json_t *descriptions) {
  Job *jobs = run_allocate(run, json_array_size(descriptions) * run->formats.count, sizeof *jobs);
  PetscErrorCode error = 0, failed;
  int started = 0, finished = 0;
  for (size_t d = 0; d < json_array_size(descriptions); d++) {
    const json_t *description = json_array_get(descriptions, d);
    const char *name = json_string_value(json_object_get(description, "name"));
    const List formats = gnuplot_formats(run, description);
    for (int f = 0; f < formats.count; f++) {
      failed = started - finished == AT_ONCE ? finish(run, &jobs[finished++]) : 0;
      if (failed) error = failed;
      jobs[started++] = start(run, name, formats.item[f]);
    }
  }
  while (finished < started) {
    failed = finish(run, &jobs[finished++]);
    if (failed) error = failed;
  }
  return error;
}
