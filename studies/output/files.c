#include "output/files.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

const char *files_path(Run *run, const char *name) {
  return run_format(run, "%s/%s", run->folder, name);
}

/* The process number keeps two runs in one folder from writing the same draft. */
const char *files_draft(Run *run, const char *name) {
  return run_format(run, ".%s.%ld.part", name, (long)getpid());
}

void files_list(Run *run, const char *name) {
  json_object_set_new(run->files, name, json_null());
}

bool files_is_listed(const Run *run, const char *name) {
  return json_object_get(run->files, name) != NULL;
}

const char *files_named(Run *run, const char *argument) {
  const char *colon = strrchr(argument, ':');
  if (access(argument, F_OK) == 0) return argument;
  const char *path = colon ? run_format(run, "%.*s", (int)(colon - argument), argument) : NULL;
  return path && access(path, F_OK) == 0 ? path : NULL;
}

static bool names_file(Run *run, const char *argument, const struct stat *file) {
  const char *path = files_named(run, argument);
  struct stat status;
  return path && stat(path, &status) == 0 && status.st_dev == file->st_dev &&
         status.st_ino == file->st_ino;
}

bool files_is_input(Run *run, const char *name) {
  const Arguments *a = run->arguments;
  struct stat file;
  if (stat(files_path(run, name), &file) != 0) return false;
  for (int i = 0; i < a->count; i++)
    if (names_file(run, a->given[i].value, &file)) return true;
  return a->operand && names_file(run, a->operand, &file);
}

static const uint64_t FNV_START = 0xcbf29ce484222325U, FNV_PRIME = 0x100000001b3U;

const char *files_checksum(Run *run, const char *name) {
  FILE *file = fopen(files_path(run, name), "rbe");
  uint64_t hash = FNV_START;
  if (!file) return NULL;
  for (int byte; (byte = getc_unlocked(file)) != EOF;) hash = (hash ^ (uint64_t)byte) * FNV_PRIME;
  (void)fclose(file);
  return run_format(run, "%016" PRIx64, hash);
}

const char *files_checksum_of_text(Run *run, const char *text) {
  uint64_t hash = FNV_START;
  for (; *text; text++) hash = (hash ^ (unsigned char)*text) * FNV_PRIME;
  return run_format(run, "%016" PRIx64, hash);
}

bool files_is_edited(Run *run, const char *name, const json_t *checksum) {
  const char *now = json_is_string(checksum) ? files_checksum(run, name) : NULL;
  return now && strcmp(now, json_string_value(checksum)) != 0;
}

PetscErrorCode files_share_fate(Run *run, const char *name, int error) {
  PetscCallMPI(MPI_Bcast(&error, 1, MPI_INT, 0, run->comm));
  PetscCheck(!error, run->comm, PETSC_ERR_FILE_WRITE, "cannot write '%s': %s",
             files_path(run, name), strerror(error));
  return 0;
}

PetscErrorCode files_stage(Run *run, const char *name, int error) {
  json_object_set_new(run->drafts, name, json_null());
  return files_share_fate(run, name, error);
}

/* An earlier run's own table may be read and then replaced, as when a result is filtered again. */
static PetscErrorCode spare_input(Run *run, const char *name) {
  const json_t *checksum = json_object_get(run->earlier, name);
  const bool is_input = run->leads && files_is_input(run, name);
  bool is_users = is_input && (!checksum || files_is_edited(run, name, checksum));
  PetscCallMPI(MPI_Bcast(&is_users, 1, MPI_C_BOOL, 0, run->comm));
  REQUIRE(!is_users, "--out: the results would replace the input %s; choose another folder",
          files_path(run, name));
  return 0;
}

PetscErrorCode files_commit(Run *run) {
  const char *name;
  json_t *unused;
  json_object_foreach (run->drafts, name, unused) PetscCall(spare_input(run, name));
  json_object_foreach (run->drafts, name, unused) {
    const char *draft = files_path(run, files_draft(run, name));
    const bool failed = run->leads && rename(draft, files_path(run, name)) != 0;
    PetscCall(files_share_fate(run, name, failed ? errno : 0));
    files_list(run, name);
  }
  json_object_clear(run->drafts);
  return 0;
}

void files_discard(Run *run) {
  const char *name;
  json_t *unused;
  json_object_foreach (run->drafts, name, unused) {
    if (run->leads) (void)unlink(files_path(run, files_draft(run, name)));
  }
  json_object_clear(run->drafts);
}

PetscErrorCode files_begin(Run *run, const char *name, FILE **file) {
  *file = run->leads ? fopen(files_path(run, files_draft(run, name)), "w") : NULL;
  PetscCall(files_share_fate(run, name, run->leads && !*file ? errno : 0));
  errno = 0;
  return 0;
}

static int close_draft(FILE *file, bool failed) {
  const int error = !failed && !ferror(file) && fflush(file) == 0 ? 0 : errno ? errno : EIO;
  return fclose(file) != 0 && !error ? errno : error;
}

PetscErrorCode files_end(Run *run, const char *name, FILE *file, PetscErrorCode outcome) {
  const int error = file ? close_draft(file, false) : 0;
  if (file && outcome) unlink(files_path(run, files_draft(run, name)));
  return outcome ? outcome : files_stage(run, name, error);
}

PetscErrorCode files_write(Run *run, const char *name, int (*write)(FILE *file, const void *data),
                           const void *data) {
  FILE *file;
  PetscCall(files_begin(run, name, &file));
  return files_stage(run, name, file ? close_draft(file, write(file, data)) : 0);
}

int write_text(FILE *file, const void *text) {
  return fputs(text, file) < 0;
}

int write_json(FILE *file, const void *record) {
  return json_dumpf(record, file, JSON_INDENT(2)) != 0 || fputc('\n', file) == EOF;
}

PetscErrorCode files_read(Run *run, const char *name, const char **text) {
  return files_read_path(run, files_path(run, name), text);
}

PetscErrorCode files_read_path(Run *run, const char *path, const char **text) {
  struct stat status;
  const bool is_regular = run->leads && stat(path, &status) == 0 && S_ISREG(status.st_mode);
  FILE *file = is_regular ? fopen(path, "r") : NULL;
  int size = file && fstat(fileno(file), &status) == 0 && status.st_size < INT_MAX
                 ? (int)status.st_size
                 : -1;
  PetscCallMPI(MPI_Bcast(&size, 1, MPI_INT, 0, run->comm));
  char *bytes = size < 0 ? NULL : run_allocate(run, (size_t)size + 1, 1);
  if (file && bytes) bytes[fread(bytes, 1, (size_t)size, file)] = '\0';
  if (file) (void)fclose(file);
  if (bytes) PetscCallMPI(MPI_Bcast(bytes, size, MPI_CHAR, 0, run->comm));
  *text = bytes;
  return 0;
}
