#include "output/journal.h"

#include "output/files.h"
#include "output/table.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

PetscErrorCode journal_open(Run *run, const char *name, const char *header, Journal *j) {
  *j = (Journal){
      .run = run, .name = name, .header = run_format(run, "%s\n", header), .descriptor = -1};
  if (!run->leads) return 0;
  j->pending = open_memstream(&j->text, &j->size);
  PetscCheck(j->pending, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory; ask for a smaller job");
  return 0;
}

void journal_numbers(Journal *j, int count, const double numbers[]) {
  for (int c = 0; c < count && j->pending; c++) {
    char text[32];
    format_number(numbers[c], text);
    (void)fprintf(j->pending, "%s%c", text, c + 1 < count ? ',' : '\n');
  }
}

/* A write that falls short is taken back, so the table never ends in half a line. */
static int append(Journal *j) {
  const off_t before = lseek(j->descriptor, 0, SEEK_END);
  if (fflush(j->pending) != 0) return ENOMEM;
  for (size_t done = 0; done < j->size;) {
    const ssize_t count = write(j->descriptor, j->text + done, j->size - done);
    const int error = errno;
    if (count < 0 && error != EINTR) return ftruncate(j->descriptor, before) == 0 ? error : errno;
    if (count > 0) done += (size_t)count;
  }
  return fseek(j->pending, 0, SEEK_SET) == 0 ? 0 : errno;
}

static int write_pending(FILE *file, const void *journal) {
  const Journal *j = journal;
  return fputs(j->header, file) < 0 || fflush(j->pending) != 0 ||
         fwrite(j->text, 1, j->size, file) != j->size || fseek(j->pending, 0, SEEK_SET) != 0;
}

static PetscErrorCode open_to_append(Journal *j) {
  Run *run = j->run;
  j->begun = true;
  if (run->leads) j->descriptor = open(files_path(run, j->name), O_WRONLY | O_APPEND | O_CLOEXEC);
  return files_share_fate(run, j->name, run->leads && j->descriptor < 0 ? errno : 0);
}

/* The length of the header and the whole rows up to `step`. A kill may have left half a row. */
static off_t measure_rows(const Journal *j, PetscInt step, PetscInt *last) {
  FILE *file = fopen(files_path(j->run, j->name), "re");
  char *line = NULL;
  size_t size = 0;
  if (!file) return 0;
  off_t kept = getline(&line, &size, file);
  const bool is_ours = kept > 0 && strcmp(line, j->header) == 0;
  for (ssize_t length; is_ours && (length = getline(&line, &size, file)) > 0; kept += length) {
    if (strcmp(line, "\n") == 0) continue;
    const long found = strtol(line, NULL, 10);
    if (line[length - 1] != '\n' || found < 1 || found > step) break;
    *last = (PetscInt)found;
  }
  free(line);
  (void)fclose(file);
  return kept;
}

PetscErrorCode journal_carry_on(Journal *j, PetscInt step, PetscInt *last) {
  Run *run = j->run;
  *last = 0;
  const bool was_written = run->leads && json_object_get(run->earlier, j->name);
  const off_t kept = was_written ? measure_rows(j, step, last) : 0;
  PetscCallMPI(MPI_Bcast(last, 1, MPIU_INT, 0, run->comm));
  if (*last == 0) return 0;
  files_list(run, j->name);
  PetscCall(open_to_append(j));
  return files_share_fate(run, j->name, run->leads && ftruncate(j->descriptor, kept) ? errno : 0);
}

/* The first rows replace an earlier table all at once. */
PetscErrorCode journal_flush(Journal *j) {
  if (!j->run) return 0;
  if (j->begun) return files_share_fate(j->run, j->name, j->run->leads ? append(j) : 0);
  PetscCall(files_write(j->run, j->name, write_pending, j));
  PetscCall(files_commit(j->run));
  return open_to_append(j);
}

PetscErrorCode journal_sync(Journal *j) {
  if (!j->run) return 0;
  PetscCall(journal_flush(j));
  return files_share_fate(j->run, j->name, j->run->leads && fsync(j->descriptor) ? errno : 0);
}

PetscErrorCode journal_close(Journal *j) {
  const Journal old = *j;
  if (!old.run) return 0;
  if (old.pending) (void)fclose(old.pending); /* which may move j->text */
  free(j->text);
  *j = (Journal){0};
  return files_share_fate(old.run, old.name,
                          old.descriptor >= 0 && close(old.descriptor) != 0 ? errno : 0);
}
