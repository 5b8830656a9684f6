#include "cli/lifecycle.h"

#include "cli/appearance.h"
#include "cli/options.h"
#include "output/figure.h"
#include "output/files.h"
#include "output/folder.h"
#include "output/table.h"

#include <cblas.h>

enum { RUN_FORMAT_VERSION = 1 };

const Option output_options[] = {
    {.name = "out",
     .placeholder = "DIR",
     .help = "the folder for tables, figures and run.json [ibspec-out/STUDY]"},
    {.name = "format",
     .placeholder = "LIST",
     .fallback = "svg",
     .help = "of figures: svg, png, pdf, eps, tex, or none"},
    {.name = "size",
     .placeholder = "SIZE",
     .help = "of figures, as 85x60mm or 3.4x2.5in; or a width alone: column or page"},
    {.name = "font",
     .placeholder = "NAME,POINTS",
     .help = "of figures, or either part alone [STIXGeneral,9]"},
    {.name = "mono", .help = "draw in black and white, and tell curves apart by dash and marker"},
    {.name = "title",
     .placeholder = "TEXT",
     .help = "replaces the figures' titles; 'none' drops them"},
    {.name = "threads",
     .placeholder = "N",
     .help = "threads of each rank [OMP_NUM_THREADS, or else as many cores as are free]"},
    {.name = "quiet", .help = "print only warnings and errors"},
    {0}};

static PetscErrorCode read_output_options(Run *run) {
  PetscInt threads = PETSC_DECIDE;
  int ranks;
  run->quiet = option_flag(run, "quiet") || (run->whole && run->whole->quiet);
  run->folder = option_text(run, "out");
  if (!run->folder) run->folder = run_format(run, "ibspec-out/%s", run->arguments->study->name);
  option_record(run, "out", json_text(run->folder));
  if (run->arguments->study->recall) PetscCall(run->arguments->study->recall(run));
  PetscCall(appearance_read(run));
  PetscCall(option_integer(run, "threads", 1, 1024, &threads));
  PetscCall(IbsSetThreads(run->comm, threads, &threads));
  PetscCallMPI(MPI_Comm_size(run->comm, &ranks));
  option_record(run, "threads", json_integer(threads));
  option_record(run, "blas_threads", json_integer(openblas_get_num_threads()));
  option_record(run, "ranks", json_integer(ranks));
  return 0;
}

/* PETSc applies -mat_view to each matrix as it is assembled, which the operators never are. */
static void warn_of_mat_view(Run *run) {
  for (int i = 1; i < run->arguments->petsc_count; i++)
    if (strcmp(run->arguments->petsc_words[i], "-mat_view") == 0)
      run_warn(run, "-mat_view shows work matrices, and not the operators; use 'ibspec export'");
}

/* PETSc reads some options only during or after a solve, and some only as it ends. */
static bool is_read_later(const char *name, bool finished) {
  static const char *const at_exit[] = {"log_",         "options_",         "malloc_",
                                        "memory_view",  "objects_dump",     "citations",
                                        "skip_petscrc", "no_signal_handler"};
  static const char *const in_solve[] = {"_view",   "_converged_reason", "svd_error_", "bv_",
                                         "ds_",     "corrected_",        "nonneg_",    "tv_",
                                         "motion_", "ibs_whole_order"};
  for (int i = 0; i < LENGTH(at_exit); i++)
    if (strncmp(name, at_exit[i], strlen(at_exit[i])) == 0) return true;
  for (int i = 0; i < LENGTH(in_solve) && !finished; i++)
    if (strstr(name, in_solve[i])) return true;
  return false;
}

/* Only what was typed counts: PETSC_OPTIONS may be set for other programs too. */
static PetscErrorCode refuse_unread_options(Run *run, bool finished) {
  for (int i = 1; i < run->arguments->petsc_count; i++) {
    const char *word = run->arguments->petsc_words[i];
    PetscBool used;
    if (word[0] != '-' || word[1] < 'a' || is_read_later(word + 1, finished)) continue;
    if (strcmp(word, "-mat_view") == 0) continue; /* it has had its warning */
    PetscCall(PetscOptionsUsed(NULL, word + 1, &used));
    REQUIRE(used,
            "nothing reads '%s'; check its spelling (-ksp_ options need --matrix-free, and -svd_ "
            "options --count or --matrix-free)",
            word);
  }
  return 0;
}

PetscErrorCode run_start(Run *run) {
  PetscCall(refuse_unread_options(run, false));
  failure_advise(NULL);
  PetscCall(folder_open(run));
  run->started = true;
  for (size_t i = 0; i < json_array_size(run->warnings) && run->leads && !run->whole; i++)
    print_line("ibspec: warning: ", json_string_value(json_array_get(run->warnings, i)));
  return 0;
}

static json_t *list_names(json_t *set) {
  json_t *names = json_array(), *unused;
  const char *name;
  json_object_foreach (set, name, unused) json_array_append_new(names, json_string(name));
  return names;
}

static PetscErrorCode save_record(Run *run) {
  json_t *command = json_array();
  json_t *versions = json_pack("{ssss}", "ibspec", IBS_VERSION, "Jansson", JANSSON_VERSION);
  const char *name = "";
  char version[64];
  for (int i = 0; i < run->arguments->argc; i++)
    json_array_append_new(command, json_text(run->arguments->argv[i]));
  for (PetscInt i = 0; name; i++) {
    PetscCall(IbsGetDependency(i, &name, version));
    if (name) json_object_set_new(versions, name, json_string(version));
  }
  json_t *record =
      json_pack("{si ss so sO so sO sO sO so so sO sO}", "format_version", RUN_FORMAT_VERSION,
                "study", run->arguments->study->name, "command", command, "parameters",
                run->parameters, "versions", versions, "warnings", run->warnings, "notes",
                run->notes, "seconds", run->seconds, "files", list_names(run->files), "checksums",
                folder_checksums(run), "kept", run->earlier, "figures", run->descriptions);
  const PetscErrorCode error = files_write(run, "run.json", write_json, record);
  json_decref(record);
  PetscCall(error);
  return files_commit(run);
}

PetscErrorCode run_deliver(Run *run) {
  run_phase(run, "tables");
  PetscCall(tables_save(run));
  run_phase(run, "figures");
  PetscCall(figures_draw(run));
  run->tables = NULL;
  run->figures = NULL;
  return files_commit(run);
}

static PetscErrorCode finish(Run *run) {
  PetscCall(run_deliver(run));
  folder_clear(run);
  run_phase(run, NULL);
  PetscCall(save_record(run));
  for (size_t i = 0; i < json_array_size(run->notes); i++)
    run_say(run, "%s\n", json_string_value(json_array_get(run->notes, i)));
  run_say(run, "Wrote %zu files to %s\n", json_object_size(run->files), run->folder);
  return refuse_unread_options(run, true);
}

PetscErrorCode run_study(const Arguments *arguments, const Run *whole) {
  int rank;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  Run run = {.arguments = arguments,
             .comm = PETSC_COMM_WORLD,
             .leads = rank == 0,
             .whole = whole,
             .lock = -1,
             .parameters = json_object(),
             .warnings = json_array(),
             .notes = json_array(),
             .seconds = json_object(),
             .descriptions = json_array(),
             .files = json_object(),
             .drafts = json_object(),
             .earlier = json_object()};
  run_phase(&run, "setup");
  PetscErrorCode error = read_output_options(&run);
  if (!error) warn_of_mat_view(&run);
  if (!error) error = arguments->study->run(&run);
  if (!error) error = finish(&run);
  run_say(&run, "%s", ""); /* clears the progress line */
  failure_advise(NULL);
  files_discard(&run);
  folder_close(&run);
  json_t *const records[] = {run.parameters, run.warnings, run.notes,   run.seconds,
                             run.files,      run.drafts,   run.earlier, run.descriptions};
  for (int i = 0; i < LENGTH(records); i++) json_decref(records[i]);
  run_release(&run);
  return error;
}
