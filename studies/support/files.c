#include "support/files.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

const char *files_path(Run *run, const char *name) {
  return run_format(run, "%s/%s", run->folder, name);
}

/* The process number keeps two runs in one folder from writing the same draft. */
const char *files_draft(Run *run, const char *name) {
  return run_format(run, ".%s.%ld.part", name, (long)getpid());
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

PetscErrorCode files_make_folder(Run *run) {
  int error = run->leads ? make_folder(run_format(run, "%s", run->folder)) : 0;
  PetscCallMPI(MPI_Bcast(&error, 1, MPI_INT, 0, run->comm));
  PetscCheck(!error, run->comm,
             error == ENOSPC || error == EDQUOT ? PETSC_ERR_FILE_WRITE : PETSC_ERR_USER_INPUT,
             "--out: cannot write in '%s': %s; choose another folder", run->folder,
             strerror(error));
  return 0;
}

void files_list(Run *run, const char *name) {
  for (size_t i = 0; i < json_array_size(run->files); i++)
    if (strcmp(json_string_value(json_array_get(run->files, i)), name) == 0) return;
  json_array_append_new(run->files, json_text(name));
}

PetscErrorCode files_share_fate(Run *run, const char *name, int error) {
  PetscCallMPI(MPI_Bcast(&error, 1, MPI_INT, 0, run->comm));
  PetscCheck(!error, run->comm, PETSC_ERR_FILE_WRITE, "cannot write '%s': %s",
             files_path(run, name), strerror(error));
  return 0;
}

PetscErrorCode files_publish(Run *run, const char *name, int error) {
  const char *path = files_path(run, name), *draft = files_path(run, files_draft(run, name));
  if (run->leads && !error && rename(draft, path) != 0) error = errno;
  if (run->leads && error) unlink(draft);
  PetscCall(files_share_fate(run, name, error));
  files_list(run, name);
  return 0;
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
  return outcome ? outcome : files_publish(run, name, error);
}

PetscErrorCode files_write(Run *run, const char *name, int (*write)(FILE *file, const void *data),
                           const void *data) {
  FILE *file;
  PetscCall(files_begin(run, name, &file));
  return files_publish(run, name, file ? close_draft(file, write(file, data)) : 0);
}

int write_text(FILE *file, const void *text) {
  return fputs(text, file) < 0;
}

PetscErrorCode files_read(Run *run, const char *name, const char **text) {
  FILE *file = run->leads ? fopen(files_path(run, name), "r") : NULL;
  struct stat status;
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
