/* forces.csv. A checkpoint holds the whole history, so a resumed run writes the table anew from
 * it, and no row can be missing or doubled. */
#include "flow/job.h"
#include "output/files.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

static const char name[] = "forces.csv";

PetscErrorCode journal_open(Run *run, Journal *j) {
  *j = (Journal){.run = run, .descriptor = -1};
  if (!run->leads) return 0;
  j->pending = open_memstream(&j->text, &j->size);
  PetscCheck(j->pending, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory; ask for a smaller job");
  (void)fputs("kernel,h,step,t,body,cd,cl,cm,slip,cfl\n", j->pending);
  return 0;
}

PetscErrorCode job_forces(const Job *job, PetscInt step, PetscInt body,
                          double values[FORCE_COLUMNS]) {
  static const IbsHistory columns[] = {IBS_HISTORY_CD, IBS_HISTORY_CL, IBS_HISTORY_CM,
                                       IBS_HISTORY_SLIP, IBS_HISTORY_CFL};
  for (int c = 0; c < FORCE_COLUMNS; c++)
    PetscCall(IbsFlowGetHistory(job->flow, step, body, columns[c], &values[c]));
  return 0;
}

PetscErrorCode journal_add(Journal *j, const Job *job, PetscInt step) {
  j->rows += (int)job->info->points->bodies;
  for (PetscInt b = 0; b < job->info->points->bodies && j->run->leads; b++) {
    double row[4 + FORCE_COLUMNS] = {job->h, step, step * job->info->dt, b};
    PetscCall(job_forces(job, step, b, row + 4));
    write_csv_text(j->pending, job->kernel);
    for (int c = 0; c < LENGTH(row); c++) {
      char text[32];
      format_number(row[c], text);
      (void)fprintf(j->pending, ",%s", text);
    }
    (void)fputc('\n', j->pending);
  }
  return 0;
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
  return fflush(j->pending) != 0 || fwrite(j->text, 1, j->size, file) != j->size ||
         fseek(j->pending, 0, SEEK_SET) != 0;
}

/* The first rows replace an earlier table all at once. */
static PetscErrorCode begin(Journal *j) {
  Run *run = j->run;
  PetscCall(files_write(run, name, write_pending, j));
  PetscCall(files_commit(run));
  j->begun = true;
  if (run->leads) j->descriptor = open(files_path(run, name), O_WRONLY | O_APPEND | O_CLOEXEC);
  return files_share_fate(run, name, run->leads && j->descriptor < 0 ? errno : 0);
}

PetscErrorCode journal_flush(Journal *j) {
  if (!j->begun) return begin(j);
  return files_share_fate(j->run, name, j->run->leads ? append(j) : 0);
}

PetscErrorCode journal_close(Journal *j) {
  if (j->pending) (void)fclose(j->pending);
  free(j->text);
  return files_share_fate(j->run, name,
                          j->descriptor >= 0 && close(j->descriptor) != 0 ? errno : 0);
}
