#include "flow/storage.h"

#include "output/files.h"
#include "output/folder.h"

enum { RESUME_FORMAT_VERSION = 1, MOST_JOBS = 10000 };

const char *storage_suffix(Run *run, int index) {
  return index ? run_format(run, "-%d", index + 1) : "";
}

const char *storage_checkpoint_name(Run *run, int index) {
  return run_format(run, "checkpoint%s.h5", storage_suffix(run, index));
}

static PetscErrorCode count_consecutive_checkpoints(Run *run, int *count) {
  for (*count = 0;; ++*count) {
    bool exists;
    PetscCall(folder_holds(run, storage_checkpoint_name(run, *count), &exists));
    if (!exists) return 0;
  }
}

/* Release 0.1.0 wrote no resume.json, and a run of it that was stopped has no record at all. */
PetscErrorCode storage_count_earlier(Run *run, int *count) {
  json_t *resume, *record;
  PetscCall(folder_read_record(run, RESUME_FILE, &resume));
  PetscCall(folder_read_record(run, "run.json", &record));
  const char *study = json_string_value(json_object_get(record, "study"));
  json_int_t jobs = json_integer_value(json_object_get(resume, "flows"));
  if (!resume && study && strcmp(study, "flow") == 0)
    jobs = (json_int_t)json_array_size(
        json_object_get(json_object_get(record, "parameters"), "cases"));
  json_decref(resume);
  json_decref(record);
  *count = (int)PetscClipInterval(jobs, 0, MOST_JOBS);
  return *count ? 0 : count_consecutive_checkpoints(run, count);
}

PetscErrorCode storage_read_number(Run *run, int index, const char *name, double *value) {
  const char *path = files_path(run, storage_checkpoint_name(run, index));
  char text[64];
  BLAME("--resume", IbsFlowReadSetting(run->comm, path, name, text));
  REQUIRE(IbsTextToReal(text, value), "--resume: %s is damaged: its %s is %s", path, name, text);
  return 0;
}

/* The checkpoints that are in the way: the earlier run's, and any under a name that a job needs. */
static PetscErrorCode find_last_checkpoint(Run *run, int jobs, int *last) {
  int earlier;
  PetscCall(storage_count_earlier(run, &earlier));
  for (*last = PetscMax(earlier, jobs) - 1; *last >= 0; --*last) {
    bool exists;
    PetscCall(folder_holds(run, storage_checkpoint_name(run, *last), &exists));
    if (exists) break;
  }
  return 0;
}

static PetscErrorCode check_saved(Run *run, const Job *job) {
  PetscInt steps;
  BLAME("--resume", IbsFlowCheckSaved(job->flow, files_path(run, job->checkpoint), &steps));
  REQUIRE(steps <= job->steps,
          "--resume: %s is at step %d (t = %g), past the end asked for; give a later --until or "
          "--steps",
          job->label, (int)steps, steps * job->info->dt);
  return 0;
}

PetscErrorCode storage_check(Run *run, int count, const Job *jobs) {
  const bool resumes = option_flag(run, "resume"), overwrites = option_flag(run, "overwrite");
  int last;
  PetscCall(find_last_checkpoint(run, count, &last));
  REQUIRE(last < 0 || resumes || overwrites,
          "%s holds a checkpoint; add --resume to carry on or --overwrite to start again, or "
          "choose another --out",
          run->folder);
  if (resumes && last < 0)
    run_warn(run, "%s holds no checkpoint, so the run starts from t = 0", run->folder);
  for (const Job *job = jobs; job < jobs + count; job++)
    if (job->resumes) PetscCall(check_saved(run, job));
  REQUIRE(!resumes || last < count,
          "--resume: %s holds checkpoints of further kernels or spacings; repeat that run's lists",
          run->folder);
  return 0;
}

static void remove_drafts(Run *run) {
  const List drafts = folder_find(run, "@(" CHECKPOINT_PATTERN ".part|" DRAFT_PATTERN ")");
  for (int i = 0; i < drafts.count; i++) folder_remove(run, drafts.item[i]);
}

/* The last results of a flow that resumes stay until there are new ones to replace them. */
PetscErrorCode storage_claim(Run *run, int count, const Job *jobs) {
  bool carries_on = false;
  int last;
  for (int i = 0; i < count; i++) carries_on |= jobs[i].resumes;
  remove_drafts(run);
  PetscCall(find_last_checkpoint(run, count, &last));
  for (int i = last; i >= 0 && option_given(run, "overwrite"); i--)
    folder_remove(run, storage_checkpoint_name(run, i));
  if (!carries_on) {
    const bool has_record = json_object_size(run->earlier) > 0;
    folder_clear(run);
    if (has_record && !run->builds_on_earlier) folder_remove(run, "run.json");
  }
  return storage_record(run, count, false);
}

/* These say how one call is to run, and not what the flow is. */
static bool is_passing(const char *name) {
  static const char *const names[] = {"out", "threads", "quiet", "resume", "overwrite"};
  for (int i = 0; i < LENGTH(names); i++)
    if (strcmp(name, names[i]) == 0) return true;
  return false;
}

static bool names_a_file(Run *run, const Given *given) {
  const char *name = given->option->name;
  return strcmp(name, "body") == 0 ? body_is_file(run, given->value)
                                   : strcmp(name, "probe") == 0 || strcmp(name, "motion") == 0;
}

/* A file also gets its whole path, so that the run can resume from any folder. */
static json_t *describe_option(Run *run, const Given *given) {
  json_t *entry =
      json_pack("{ss so}", "name", given->option->name, "value", json_text(given->value));
  const char *file = names_a_file(run, given) ? files_named(run, given->value) : NULL;
  char *path = file ? realpath(file, NULL) : NULL;
  if (path)
    json_object_set_new(entry, "path",
                        json_text(run_format(run, "%s%s", path, given->value + strlen(file))));
  free(path);
  return entry;
}

PetscErrorCode storage_record(Run *run, int count, bool finished) {
  const Arguments *arguments = run->arguments;
  json_t *options = json_array();
  for (const Given *given = arguments->given; given < arguments->given + arguments->count; given++)
    if (!is_passing(given->option->name))
      json_array_append_new(options, describe_option(run, given));
  json_t *record =
      json_pack("{si s{ss} si sb so}", "format_version", RESUME_FORMAT_VERSION, "versions",
                "ibspec", IBS_VERSION, "flows", count, "finished", finished, "options", options);
  const PetscErrorCode error = files_write(run, RESUME_FILE, write_json, record);
  json_decref(record);
  PetscCall(error);
  return files_commit(run);
}
