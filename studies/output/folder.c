#include "output/folder.h"

#include "output/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static bool matches(const char *pattern, const char *name) {
  return fnmatch(pattern, name, FNM_EXTMATCH) == 0;
}

static int make_folder(char *path) {
  struct stat status;
  for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    (void)mkdir(path, 0777); /* the last step reports any failure */
    *slash = '/';
  }
  if (mkdir(path, 0777) != 0 && errno != EEXIST) return errno;
  if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode)) return ENOTDIR;
  return access(path, W_OK | X_OK) == 0 ? 0 : errno;
}

static bool is_refused_lock(int descriptor, int kind) {
  return flock(descriptor, kind | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

/* A file system that has no locks is let be. */
static PetscErrorCode lock_folder(Run *run) {
  enum { FREE, HELD_BY_FLOW, HELD_BY_STUDY } state = FREE;
  run->lock = run->leads ? open(run->folder, O_RDONLY | O_CLOEXEC) : -1;
  if (run->lock >= 0 && is_refused_lock(run->lock, run->exclusive ? LOCK_EX : LOCK_SH))
    state = is_refused_lock(run->lock, LOCK_SH) ? HELD_BY_FLOW : HELD_BY_STUDY;
  PetscCallMPI(MPI_Bcast(&state, sizeof state, MPI_BYTE, 0, run->comm));
  REQUIRE(state == FREE,
          "--out: another %s is running in %s; wait for it, or choose another folder",
          state == HELD_BY_FLOW ? "flow" : "study", run->folder);
  return 0;
}

PetscErrorCode folder_read_record(Run *run, const char *name, json_t **record) {
  const char *text;
  PetscCall(files_read(run, name, &text));
  *record = text ? json_loads(text, 0, NULL) : NULL;
  if (json_object_get(json_object_get(*record, "versions"), "ibspec")) return 0;
  json_decref(*record);
  *record = NULL;
  return 0;
}

List folder_find(Run *run, const char *pattern) {
  struct dirent **entries;
  const int count = run->leads ? scandir(run->folder, &entries, NULL, alphasort) : -1;
  if (count < 0) return (List){0};
  List found = {.item = run_allocate(run, (size_t)count, sizeof *found.item)};
  for (int i = 0; i < count; i++) {
    if (matches(pattern, entries[i]->d_name))
      found.item[found.count++] = run_format(run, "%s", entries[i]->d_name);
    free(entries[i]);
  }
  free(entries);
  return found;
}

PetscErrorCode folder_holds(Run *run, const char *name, bool *holds) {
  *holds = run->leads && access(files_path(run, name), F_OK) == 0;
  PetscCallMPI(MPI_Bcast(holds, 1, MPI_C_BOOL, 0, run->comm));
  return 0;
}

void folder_remove(Run *run, const char *name) {
  if (run->leads) (void)unlink(files_path(run, name));
}

static bool is_needed_to_resume(const char *name) {
  return matches(CHECKPOINT_PATTERN, name) || strcmp(name, RESUME_FILE) == 0;
}

/* A record can name nothing outside its own folder. */
static void note_earlier(Run *run, const char *name, json_t *checksum) {
  if (!name || strchr(name, '/') || is_needed_to_resume(name)) return;
  json_object_set(run->earlier, name, checksum ? checksum : json_null());
}

/* A flow that is stopped lists its frames nowhere, so they are known by their names. */
static void note_frames(Run *run) {
  const List frames = folder_find(run, FRAME_PATTERN);
  for (int i = 0; i < frames.count; i++) {
    const char *frame = frames.item[i];
    note_earlier(run, frame, NULL);
    note_earlier(run, run_format(run, "%.*s.pvd", (int)strcspn(frame, "_"), frame), NULL);
  }
}

static bool had_option(const json_t *flow, const char *name) {
  json_t *option;
  size_t index;
  json_array_foreach (json_object_get(flow, "options"), index, option) {
    const char *given = json_string_value(json_object_get(option, "name"));
    if (given && strcmp(given, name) == 0) return true;
  }
  return false;
}

/* Nor does it list the tables that were growing, which are known by its options. */
static void note_journals(Run *run, const json_t *flow) {
  const json_int_t flows = json_integer_value(json_object_get(flow, "flows"));
  const List probes = folder_find(run, "probes?(-[1-9]*([0-9])).csv");
  note_earlier(run, "forces.csv", NULL);
  for (int i = 0; i < probes.count && had_option(flow, "probe"); i++)
    if (labs(strtol(probes.item[i] + strlen("probes"), NULL, 10)) <= flows)
      note_earlier(run, probes.item[i], NULL);
  if (!had_option(flow, "animate")) return;
  note_earlier(run, "animation.csv", NULL);
  note_earlier(run, "outlines.csv", NULL);
}

static PetscErrorCode learn_earlier_files(Run *run) {
  json_t *record, *flow, *entry;
  const char *name;
  size_t index;
  PetscCall(folder_read_record(run, "run.json", &record));
  PetscCall(folder_read_record(run, RESUME_FILE, &flow));
  json_object_foreach (json_object_get(record, "kept"), name, entry) {
    note_earlier(run, name, entry);
  }
  json_array_foreach (json_object_get(record, "files"), index, entry) {
    name = json_string_value(entry);
    note_earlier(run, name, json_object_get(json_object_get(record, "checksums"), name));
  }
  const char *study = json_string_value(json_object_get(record, "study"));
  const bool stopped = json_is_false(json_object_get(flow, "finished"));
  if (stopped) note_journals(run, flow);
  if (stopped || run->exclusive || (study && strcmp(study, "flow") == 0)) note_frames(run);
  if (flow && !run->exclusive)
    run_warn(run, "%s holds the checkpoints of a flow, which are kept for its --resume",
             run->folder);
  json_decref(record);
  json_decref(flow);
  return 0;
}

PetscErrorCode folder_open(Run *run) {
  int error = run->leads ? make_folder(run_format(run, "%s", run->folder)) : 0;
  PetscCallMPI(MPI_Bcast(&error, 1, MPI_INT, 0, run->comm));
  PetscCheck(!error, run->comm,
             error == ENOSPC || error == EDQUOT ? PETSC_ERR_FILE_WRITE : PETSC_ERR_USER_INPUT,
             "--out: cannot write in '%s': %s; choose another folder", run->folder,
             strerror(error));
  PetscCall(lock_folder(run));
  return learn_earlier_files(run);
}

void folder_close(Run *run) {
  if (run->lock >= 0) close(run->lock);
  run->lock = -1;
}

static bool reads_earlier_file(Run *run) {
  const char *name;
  json_t *checksum;
  json_object_foreach (run->earlier, name, checksum) {
    if (files_is_input(run, name)) return true;
  }
  return false;
}

void folder_clear(Run *run) {
  const char *name;
  json_t *checksum;
  void *next;
  int removed = 0;
  if (!run->leads) return;
  run->builds_on_earlier |= reads_earlier_file(run);
  json_object_foreach_safe (run->earlier, next, name, checksum) {
    if (!files_is_listed(run, name)) {
      if (run->builds_on_earlier) continue;
      if (files_is_edited(run, name, checksum)) {
        run_warn(run, "%s is from an earlier run, but has been edited since, so it is kept",
                 files_path(run, name));
      } else {
        removed += unlink(files_path(run, name)) == 0;
      }
    }
    json_object_del(run->earlier, name);
  }
  if (removed)
    run_note(run, "Removed %d file%s of an earlier run.", removed, removed > 1 ? "s" : "");
}

json_t *folder_checksums(Run *run) {
  json_t *checksums = json_object(), *unused;
  const char *name;
  json_object_foreach (run->files, name, unused) {
    if (!run->leads || is_needed_to_resume(name) || matches(FRAME_PATTERN, name)) continue;
    json_object_set_new(checksums, name, json_string(files_checksum(run, name)));
  }
  return checksums;
}
