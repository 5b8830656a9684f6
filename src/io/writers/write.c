/* Any matrix or vector to a file. The first rank fetches it, and hands it to a format's writer. */
#include "base/share.h"
#include "io/writers/writer.h"

#include <errno.h>
#include <ibspec/matrices.h>

static const IbsWriter *const writers[] = {&ibs_writer_market, &ibs_writer_npy, &ibs_writer_npz,
                                           &ibs_writer_matfile, &ibs_writer_petsc};

typedef struct {
  MPI_Comm comm;
  const IbsWriter *writer;
  const char *path;
  IbsArray array;
} Job;

PetscErrorCode IbsMatGetFormat(PetscInt index, const char **name, const char **description) {
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(description);
  const bool exists = index >= 0 && index < IBS_LENGTH(writers);
  *name = exists ? writers[index]->name : NULL;
  *description = exists ? writers[index]->description : NULL;
  return 0;
}

static PetscErrorCode find_writer(const char *format, Job *job) {
  IbsAdvice advice = {.typed = format};
  for (PetscInt i = 0; i < IBS_LENGTH(writers); i++) {
    job->writer = writers[i];
    if (strcmp(format, writers[i]->name) == 0) return 0;
    ibs_advice_offer(&advice, writers[i]->name);
  }
  IBS_REQUIRE(false, job->comm, "unknown format '%s'; %s", format, ibs_advice_text(&advice));
  return 0;
}

/* MATLAB's rule for names is the strictest, and is kept for every format. */
static PetscErrorCode check_name(const Job *job) {
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
  const char *name = job->array.name;
  const size_t length = strspn(name, LETTERS "0123456789_");
  IBS_REQUIRE(strspn(name, LETTERS) > 0 && !name[length] && length <= 63, job->comm,
              "'%s' cannot name a variable; use a letter, and then up to 62 letters, digits or "
              "underscores",
              name);
  return 0;
}

/* Returns an errno, or 0. */
static int write_file(const Job *job) {
  FILE *file = fopen(job->path, "wbe");
  if (!file) return errno;
  errno = 0;
  const bool whole = job->writer->write(file, &job->array) && fflush(file) == 0 && !ferror(file);
  const int error = whole ? 0 : errno ? errno : EIO;
  return fclose(file) != 0 && !error ? errno : error;
}

static PetscErrorCode write_on_first_rank(const Job *job) {
  int error = ibs_is_first_rank(job->comm) ? write_file(job) : 0;
  if (job->array.feed) PetscCall(ibs_feed_close(job->array.feed));
  PetscCall(IBS_SHARE(job->comm, &error, 1));
  IBS_CHECK(!error, job->comm, PETSC_ERR_FILE_WRITE, "cannot write '%s': %s", job->path,
            strerror(error));
  return 0;
}

/* Sets the array's sizes from a MATAIJ or a MATDENSE, and checks them against the format. */
static PetscErrorCode measure(Mat stored, Job *job) {
  IbsArray *array = &job->array;
  PetscBool sparse;
  MatInfo info;
  PetscCall(PetscObjectTypeCompareAny((PetscObject)stored, &sparse, MATSEQAIJ, MATMPIAIJ, ""));
  PetscCall(MatGetSize(stored, &array->m, &array->n));
  PetscCall(MatGetInfo(stored, MAT_GLOBAL_SUM, &info));
  array->sparse = sparse;
  array->count = sparse ? (size_t)info.nz_used : (size_t)array->m * (size_t)array->n;
  return job->writer->check ? job->writer->check(job->comm, array) : 0;
}

/* The first rank receives all of `sparse` as a MATSEQAIJ, and the others an empty one. */
static PetscErrorCode gather_sparse(Mat sparse, const Job *job, Mat **gathered) {
  const bool receives = ibs_is_first_rank(job->comm);
  IS rows, columns;
  PetscCall(ISCreateStride(PETSC_COMM_SELF, receives ? job->array.m : 0, 0, 1, &rows));
  PetscCall(ISCreateStride(PETSC_COMM_SELF, job->array.n, 0, 1, &columns));
  PetscCall(MatCreateSubMatrices(sparse, 1, &rows, &columns, MAT_INITIAL_MATRIX, gathered));
  PetscCall(ISDestroy(&rows));
  return ISDestroy(&columns);
}

static PetscErrorCode write_lines(Mat lines, Job *job) {
  IbsArray *array = &job->array;
  PetscInt count;
  PetscBool done;
  PetscCall(
      MatGetRowIJ(lines, 0, PETSC_FALSE, PETSC_FALSE, &count, &array->start, &array->index, &done));
  PetscCall(MatSeqAIJGetArrayRead(lines, &array->value));
  const PetscErrorCode failed = write_on_first_rank(job);
  PetscCall(MatSeqAIJRestoreArrayRead(lines, &array->value));
  PetscCall(MatRestoreRowIJ(lines, 0, PETSC_FALSE, PETSC_FALSE, &count, &array->start,
                            &array->index, &done));
  return failed;
}

static PetscErrorCode write_sparse(Mat sparse, Job *job) {
  Mat *gathered, transpose = NULL;
  PetscCall(gather_sparse(sparse, job, &gathered));
  if (job->writer->by_columns) PetscCall(MatTranspose(*gathered, MAT_INITIAL_MATRIX, &transpose));
  const PetscErrorCode failed = write_lines(transpose ? transpose : *gathered, job);
  PetscCall(MatDestroy(&transpose));
  PetscCall(MatDestroySubMatrices(1, &gathered));
  return failed;
}

static PetscErrorCode write_dense(Mat dense, const Job *job) {
  IbsFeed feed;
  Job fed = *job;
  PetscCall(ibs_feed_open(dense, &feed));
  fed.array.feed = &feed;
  return write_on_first_rank(&fed);
}

PetscErrorCode IbsMatCheckWrite(Mat mat, const char format[]) {
  IBS_NOT_NULL(mat);
  IBS_NOT_NULL(format);
  Job job = {.comm = PetscObjectComm((PetscObject)mat)};
  Mat stored;
  PetscCall(find_writer(format, &job));
  PetscCall(IbsMatAssemble(mat, &stored));
  const PetscErrorCode refused = measure(stored, &job);
  PetscCall(MatDestroy(&stored));
  return refused;
}

PetscErrorCode IbsMatWrite(Mat mat, const char format[], const char name[], const char path[]) {
  IBS_NOT_NULL(mat);
  IBS_NOT_NULL(format);
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(path);
  Job job = {.comm = PetscObjectComm((PetscObject)mat), .path = path, .array = {.name = name}};
  Mat stored;
  PetscCall(find_writer(format, &job));
  PetscCall(check_name(&job));
  PetscCall(IbsMatAssemble(mat, &stored));
  PetscErrorCode error = measure(stored, &job);
  if (!error) error = job.array.sparse ? write_sparse(stored, &job) : write_dense(stored, &job);
  PetscCall(MatDestroy(&stored));
  return error;
}

PetscErrorCode IbsVecWrite(Vec vector, const char format[], const char name[], const char path[]) {
  IBS_NOT_NULL(vector);
  IBS_NOT_NULL(format);
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(path);
  Job job = {.comm = PetscObjectComm((PetscObject)vector),
             .path = path,
             .array = {.name = name, .n = 1, .is_vector = true}};
  double *values;
  PetscCall(find_writer(format, &job));
  PetscCall(check_name(&job));
  PetscCall(VecGetSize(vector, &job.array.m));
  job.array.count = (size_t)job.array.m;
  if (job.writer->check) PetscCall(job.writer->check(job.comm, &job.array));
  PetscCall(PetscMalloc1(job.array.count, &values));
  PetscCall(IbsVecGather(vector, values));
  job.array.value = values;
  const PetscErrorCode failed = write_on_first_rank(&job);
  PetscCall(PetscFree(values));
  return failed;
}
