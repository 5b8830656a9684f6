/* All but the last two functions run in the child, which calls nothing of PETSc's or MPI's. It ends
 * at the first fault, and the missing IBS_MAT_END tells the parent so. */
#include "io/formats/matfile_child.h"

#include <errno.h>
#include <fcntl.h>
#include <matio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { DEEPEST_STRUCT = 8 };

typedef struct {
  mat_t *file;
  const char *wanted;
  FILE *out;
} Reader;

static void require(bool condition) {
  if (!condition) _exit(1);
}

/* matio tells of some faults only through its log. */
static void hear(int level, PETSC_UNUSED const char *message) { /* NOLINT: the type is matio's */
  require(!(level & (MATIO_LOG_LEVEL_ERROR | MATIO_LOG_LEVEL_CRITICAL)));
}

/* Older versions of matio pass the message without const. */
static void hear_mutable(int level, char *message) {
  hear(level, message);
}

typedef int OlderLogSetter(const char *program, void (*listener)(int level, char *message));

static double element(const void *data, enum matio_types type, size_t k) {
  switch (type) {
  case MAT_T_DOUBLE:
    return ((const double *)data)[k];
  case MAT_T_SINGLE:
    return ((const float *)data)[k];
  case MAT_T_INT8:
    return ((const int8_t *)data)[k];
  case MAT_T_UINT8:
    return ((const uint8_t *)data)[k];
  case MAT_T_INT16:
    return ((const int16_t *)data)[k];
  case MAT_T_UINT16:
    return ((const uint16_t *)data)[k];
  case MAT_T_INT32:
    return ((const int32_t *)data)[k];
  case MAT_T_UINT32:
    return ((const uint32_t *)data)[k];
  case MAT_T_INT64:
    return (double)((const int64_t *)data)[k];
  case MAT_T_UINT64:
    return (double)((const uint64_t *)data)[k];
  default:
    _exit(1);
  }
}

static void send(const Reader *reader, const void *bytes, size_t size) {
  require(fwrite(bytes, size, 1, reader->out) == 1);
}

static void send_dense(const Reader *reader, const matvar_t *variable, IbsMatRecord *record) {
  record->count = record->m * record->n;
  require(variable->data && variable->nbytes == record->count * Mat_SizeOf(variable->data_type));
  send(reader, record, sizeof *record);
  for (size_t k = 0; k < record->count; k++)
    send(reader, &(double){element(variable->data, variable->data_type, k)}, sizeof(double));
}

/* Column j has the entries from jc[j] to jc[j + 1] - 1, in the rows `ir`. */
static void send_sparse(const Reader *reader, const matvar_t *variable, IbsMatRecord *record) {
  const mat_sparse_t *s = variable->data;
  require(s && s->jc && s->njc == record->n + 1 && s->jc[0] == 0);
  record->count = s->jc[record->n];
  require(record->count <= s->nir && record->count <= s->ndata);
  send(reader, record, sizeof *record);
  for (size_t j = 0; j < record->n; j++) {
    require(s->jc[j] <= s->jc[j + 1] && s->jc[j + 1] <= record->count);
    for (size_t k = s->jc[j]; k < s->jc[j + 1]; k++) {
      const double entry[3] = {s->ir[k], (double)j, element(s->data, variable->data_type, k)};
      send(reader, entry, sizeof entry);
    }
  }
}

static IbsMatKind classify(const matvar_t *variable) {
  if (variable->class_type < MAT_C_SPARSE || variable->class_type > MAT_C_UINT64 ||
      variable->rank < 2 || !variable->dims)
    return IBS_MAT_OTHER;
  for (int d = 2; d < variable->rank; d++)
    if (variable->dims[d] != 1) return IBS_MAT_DEEP;
  if (variable->dims[0] == 0 || variable->dims[1] == 0) return IBS_MAT_UNREAD;
  if (variable->isComplex) return IBS_MAT_COMPLEX;
  return variable->class_type == MAT_C_SPARSE ? IBS_MAT_SPARSE : IBS_MAT_DENSE;
}

static bool is_single_struct(const matvar_t *variable) {
  return variable->class_type == MAT_C_STRUCT && variable->rank == 2 && variable->dims[0] == 1 &&
         variable->dims[1] == 1;
}

/* A struct's fields are variables called STRUCT.FIELD. NOLINTNEXTLINE(misc-no-recursion) */
static void send_variable(const Reader *reader, matvar_t *variable, const char *name, int depth) {
  IbsMatRecord record = {.kind = classify(variable)};
  if (is_single_struct(variable) && depth < DEEPEST_STRUCT) {
    for (size_t i = 0; i < Mat_VarGetNumberOfFields(variable); i++) {
      matvar_t *field = Mat_VarGetStructFieldByIndex(variable, i, 0);
      (void)snprintf(record.name, sizeof record.name, "%.63s.%.63s", name,
                     Mat_VarGetStructFieldnames(variable)[i]);
      if (field) send_variable(reader, field, record.name, depth + 1);
    }
    return;
  }
  (void)snprintf(record.name, sizeof record.name, "%s", name);
  if (*reader->wanted && strcmp(reader->wanted, name) != 0) record.kind = IBS_MAT_UNREAD;
  if (record.kind != IBS_MAT_DENSE && record.kind != IBS_MAT_SPARSE) {
    send(reader, &record, sizeof record);
    return;
  }
  require(Mat_VarReadDataAll(reader->file, variable) == 0);
  record.m = variable->dims[0]; /* in version 4, a sparse matrix's sizes are among its data */
  record.n = variable->dims[1];
  if (record.kind == IBS_MAT_DENSE) {
    send_dense(reader, variable, &record);
  } else {
    send_sparse(reader, variable, &record);
  }
}

/* A sound file takes far less of the processor, even if it inflates a thousandfold. */
static void shut_in(size_t size) {
  static const int fatal[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGPIPE, SIGXCPU};
  const rlim_t seconds = 10 + size / 20000;
  const int nowhere = open("/dev/null", O_WRONLY);
  for (PetscInt i = 0; i < IBS_LENGTH(fatal); i++) (void)signal(fatal[i], SIG_DFL);
  (void)dup2(nowhere, STDOUT_FILENO);
  (void)dup2(nowhere, STDERR_FILENO);
  (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  (void)setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
}

_Noreturn static void send_file(const char *path, const char *wanted, int descriptor) {
  (void)Mat_LogInitFunc("ibspec", _Generic(&Mat_LogInitFunc, OlderLogSetter *
                                           : hear_mutable, default
                                           : hear));
  const Reader reader = {
      .file = Mat_Open(path, MAT_ACC_RDONLY), .wanted = wanted, .out = fdopen(descriptor, "wb")};
  require(reader.file && reader.out);
  for (matvar_t *v; (v = Mat_VarReadNextInfo(reader.file)); Mat_VarFree(v))
    if (v->name && *v->name)
      send_variable(&reader, v, v->name, 0); /* MATLAB's own data have no name */
  send(&reader, &(IbsMatRecord){.kind = IBS_MAT_END}, sizeof(IbsMatRecord));
  _exit(fflush(reader.out) != 0);
}

PetscErrorCode ibs_matdump_start(const char *path, size_t size, const char *wanted,
                                 IbsMatDump *dump) {
  int ends[2];
  *dump = (IbsMatDump){0};
  IBS_CHECK(pipe2(ends, O_CLOEXEC) == 0, PETSC_COMM_SELF, PETSC_ERR_SYS,
            "cannot start to read a MAT-file: %s", strerror(errno));
  dump->process = fork();
  if (dump->process == 0) {
    (void)close(ends[0]);
    shut_in(size);
    send_file(path, wanted, ends[1]);
  }
  if (dump->process > 0) dump->records = fdopen(ends[0], "rb");
  const int error = errno;
  (void)close(ends[1]);
  if (!dump->records) (void)close(ends[0]);
  IBS_CHECK(dump->records, PETSC_COMM_SELF, PETSC_ERR_SYS, "cannot start to read a MAT-file: %s",
            strerror(error));
  return 0;
}

/* A child that has more to send ends when it finds the pipe closed. */
void ibs_matdump_stop(IbsMatDump *dump) {
  if (dump->records) (void)fclose(dump->records);
  while (dump->process > 0 && waitpid(dump->process, NULL, 0) < 0 && errno == EINTR) continue;
  *dump = (IbsMatDump){0};
}
