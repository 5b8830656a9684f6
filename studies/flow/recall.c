/* The options come from resume.json. A folder of release 0.1.0 has none: there they come from the
 * command in run.json, or, if the run was stopped before it wrote that, from the checkpoints. */
#include "flow/recall.h"

#include "flow/storage.h"
#include "output/files.h"
#include "output/folder.h"

enum { NEWEST_RESUME_VERSION = 1 };

/* Options that stand in for one another: to type one is to replace them all. */
static const char *const families[] = {
    " until steps ", " dt cfl ", " spacing points keep-points ",
    " body scale angle shift open closed move-x move-y turn motion pivot "};

/* Options that leave the flow itself as it is. */
static const char *const incidental =
    " out format threads quiet resume overwrite until steps own-side fields-every checkpoint-every "
    "probe probe-every animate regularize size font mono title ";

typedef struct {
  Run *run;
  const Arguments *typed;
  Arguments *all;
  bool takes_incidental;
} Recall;

static bool is_among(Run *run, const char *name, const char *names) {
  return strstr(names, run_format(run, " %s ", name)) != NULL;
}

static bool is_replaced(const Recall *r, const char *name) {
  for (int i = 0; i < r->typed->count; i++) {
    const char *typed = r->typed->given[i].option->name;
    if (strcmp(typed, name) == 0) return true;
    for (int f = 0; f < LENGTH(families); f++)
      if (is_among(r->run, typed, families[f]) && is_among(r->run, name, families[f])) return true;
  }
  return false;
}

static bool restates_the_flow(const Recall *r) {
  for (int i = 0; i < r->typed->count; i++)
    if (!is_among(r->run, r->typed->given[i].option->name, incidental)) return true;
  return false;
}

static void add(const Recall *r, const char *name, const char *value) {
  const Option *option = name && value ? study_find_option(r->typed->study, name) : NULL;
  if (!option || is_replaced(r, name) || is_among(r->run, name, " out threads quiet overwrite "))
    return;
  if (!r->takes_incidental && is_among(r->run, name, incidental)) return;
  Given *given = run_allocate(r->run, (size_t)r->all->count + 1, sizeof *given);
  memcpy(given, r->all->given, (size_t)r->all->count * sizeof *given);
  given[r->all->count++] = (Given){.option = option, .value = run_format(r->run, "%s", value)};
  r->all->given = given;
}

/* A command that states the flow again, once it has reached its end, is a whole command: if it
 * names no end, it means the default one. */
static PetscErrorCode recall_from_resume_file(Recall *r, const json_t *record) {
  const json_int_t version = json_integer_value(json_object_get(record, "format_version"));
  const json_t *options = json_object_get(record, "options");
  REQUIRE(version <= NEWEST_RESUME_VERSION,
          "--resume: %s has format version %d, and this ibspec reads up to %d; upgrade it",
          files_path(r->run, RESUME_FILE), (int)version, NEWEST_RESUME_VERSION);
  r->takes_incidental = !json_is_true(json_object_get(record, "finished")) || !restates_the_flow(r);
  for (size_t i = 0; i < json_array_size(options); i++) {
    const json_t *entry = json_array_get(options, i);
    const char *path = json_string_value(json_object_get(entry, "path"));
    add(r, json_string_value(json_object_get(entry, "name")),
        path && files_named(r->run, path) ? path
                                          : json_string_value(json_object_get(entry, "value")));
  }
  return 0;
}

static void recall_from_command(Recall *r, const json_t *command) {
  const int count = (int)json_array_size(command);
  char **words = run_allocate(r->run, (size_t)count + 1, sizeof *words);
  Arguments earlier;
  for (int i = 0; i < count; i++) {
    const char *word = json_string_value(json_array_get(command, (size_t)i));
    words[i] = run_format(r->run, "%s", word ? word : "");
  }
  r->takes_incidental = true;
  if (arguments_parse(r->typed->studies, count, words, &earlier) == REQUEST_RUN)
    for (int i = 0; i < earlier.count; i++)
      add(r, earlier.given[i].option->name, earlier.given[i].value);
  arguments_free(&earlier);
}

static PetscErrorCode read_text(Run *run, int index, const char *name, const char **text) {
  char *value = run_allocate(run, 64, 1);
  BLAME("--resume",
        IbsFlowReadSetting(run->comm, files_path(run, storage_checkpoint_name(run, index)), name,
                           value));
  *text = value;
  return 0;
}

static PetscErrorCode recall_setting(const Recall *r, const char *option, const char *name) {
  const char *text = "";
  PetscCall(read_text(r->run, 0, name, &text));
  add(r, option, text);
  return 0;
}

/* The distinct values of a setting, in the order of the checkpoints. */
static PetscErrorCode recall_list(const Recall *r, int count, const char *option,
                                  const char *name) {
  const char *list = ",", *text = "";
  for (int i = 0; i < count; i++) {
    bool exists;
    PetscCall(folder_holds(r->run, storage_checkpoint_name(r->run, i), &exists));
    if (!exists) continue;
    PetscCall(read_text(r->run, i, name, &text));
    if (!strstr(list, run_format(r->run, ",%s,", text)))
      list = run_format(r->run, "%s%s,", list, text);
  }
  add(r, option, run_format(r->run, "%.*s", (int)strlen(list) - 2, list + 1));
  return 0;
}

/* Several spacings share either their time step or their CFL number. */
static PetscErrorCode recall_time_step(const Recall *r, int count) {
  double h, dt, next_dt;
  bool has_next;
  PetscCall(storage_read_number(r->run, 0, "h", &h));
  PetscCall(storage_read_number(r->run, 0, "dt", &dt));
  PetscCall(folder_holds(r->run, storage_checkpoint_name(r->run, 1), &has_next));
  if (count > 1 && has_next) {
    PetscCall(storage_read_number(r->run, 1, "dt", &next_dt));
    if (next_dt == dt) return recall_setting(r, "dt", "dt");
  }
  add(r, "cfl", run_format(r->run, "%.17g", dt / h));
  return 0;
}

/* A checkpoint does not say what its bodies were called, nor when the run was to end. */
static PetscErrorCode recall_from_checkpoints(const Recall *r) {
  const char *name, *description;
  double stream, forcing;
  int count;
  PetscCall(storage_count_earlier(r->run, &count));
  PetscCall(storage_read_number(r->run, 0, "stream", &stream));
  PetscCall(storage_read_number(r->run, 0, "forcing", &forcing));
  add(r, "case", stream == 0 ? "rotating" : "crossflow");
  PetscCall(
      IbsFlowGetForcing((PetscInt)PetscClipInterval(forcing, -1, INT_MAX), &name, &description));
  add(r, "forcing", name);
  PetscCall(recall_list(r, PetscMax(count, 1), "kernel", "kernel"));
  PetscCall(recall_list(r, PetscMax(count, 1), "dx", "h"));
  PetscCall(recall_setting(r, "re", "reynolds"));
  PetscCall(recall_setting(r, "levels", "levels"));
  return recall_time_step(r, count);
}

/* Release 0.1.0 left run.json as it was while a later flow ran in the folder. So its command is
 * trusted only when the user offers none. */
static PetscErrorCode recall_from_release_0_1(Recall *r) {
  json_t *record;
  PetscCall(folder_read_record(r->run, "run.json", &record));
  const char *study = json_string_value(json_object_get(record, "study"));
  const bool usable = study && strcmp(study, "flow") == 0 && !restates_the_flow(r);
  if (usable) recall_from_command(r, json_object_get(record, "command"));
  json_decref(record);
  return usable ? 0 : recall_from_checkpoints(r);
}

PetscErrorCode recall_options(Run *run) {
  Recall r = {.run = run, .typed = run->arguments, .all = run_allocate(run, 1, sizeof *r.all)};
  bool has_checkpoint;
  json_t *record;
  PetscCall(option_excludes(run, "resume", (const char *[]){"overwrite", NULL}));
  if (!option_given(run, "resume")) return 0;
  *r.all = *r.typed;
  run->arguments = r.all;
  PetscCall(folder_holds(run, storage_checkpoint_name(run, 0), &has_checkpoint));
  PetscCall(folder_read_record(run, RESUME_FILE, &record));
  /* With nothing to carry on from, a command that states a flow starts that flow. */
  PetscErrorCode error = 0;
  if (record && (has_checkpoint || !restates_the_flow(&r)))
    error = recall_from_resume_file(&r, record);
  if (!record && has_checkpoint) error = recall_from_release_0_1(&r);
  json_decref(record);
  PetscCall(error);
  /* The default kick has not always been the same, and the flow keeps the one that it had. */
  return has_checkpoint && !option_given(run, "kick") ? recall_setting(&r, "kick", "kick") : 0;
}
