/* HDF5 is called directly, because PETSc's viewer offers no checksums: without them a damaged file
 * would be read as a slightly different flow. */
#include "flow/store.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

/* Why a file cannot be read, where errno has no word for it. */
enum { DAMAGED = -1, IN_USE = -2, LEFT_OPEN = -3 };

static const char *describe(int error) {
  switch (error) {
  case DAMAGED:
    return "it is damaged, cut short, or not a checkpoint";
  case IN_USE:
    return "another program has it open for writing; close it there, and try again";
  case LEFT_OPEN:
    return "another program has it open for writing, or ended without closing it; close it there, "
           "or else run 'h5clear -s' on it";
  default:
    return strerror(error);
  }
}

static bool active(const IbsStore *s) {
  return s->leads && !s->error;
}

/* HDF5 crashes at exit if it has failed to close something. So whatever is written is flushed
 * before it is closed, and after a failure the rest of it goes nowhere. */
static void discard_writes(const IbsStore *s) {
  const int nowhere = open("/dev/null", O_RDWR);
  int *descriptor;
  if (nowhere < 0) return;
  if (H5Fget_vfd_handle(s->file, H5P_DEFAULT, (void **)&descriptor) >= 0)
    dup2(nowhere, *descriptor);
  close(nowhere);
}

static hid_t check(IbsStore *s, hid_t result) {
  if (result >= 0 || s->error) return result;
  s->error = !s->writing ? DAMAGED : errno ? errno : EIO;
  if (s->writing) discard_writes(s);
  return result;
}

/* HDF5 locks a file for as long as it has it open, and exclusively if it may write. */
static bool is_locked(const char *path) {
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool locked = flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  close(descriptor);
  return locked;
}

/* A writer also marks the file itself. Only the words of HDF5's complaint tell that from damage. */
static herr_t find_mark(PETSC_UNUSED unsigned depth, const H5E_error2_t *entry, void *marked) {
  if (entry->desc && strstr(entry->desc, "already open for write")) *(bool *)marked = true;
  return 0;
}

static void open_to_read(IbsStore *s, hid_t access_list) {
  bool marked = false;
  s->file = H5Fopen(s->path, H5F_ACC_RDONLY, access_list);
  if (s->file >= 0) return;
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, find_mark, &marked);
  s->error = is_locked(s->path) ? IN_USE : marked ? LEFT_OPEN : DAMAGED;
}

PetscErrorCode ibs_store_open(MPI_Comm comm, const char *path, bool writing, IbsStore *s) {
  int rank;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  *s = (IbsStore){.comm = comm, .leads = rank == 0, .writing = writing, .path = path, .file = -1};
  if (!s->leads) return 0;

  H5Eget_auto2(H5E_DEFAULT, &s->printer, &s->printer_data);
  H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
  const hid_t access_list = H5Pcreate(H5P_FILE_ACCESS);
  H5Pset_libver_bounds(access_list, H5F_LIBVER_V110, H5F_LIBVER_V110); /* checksummed metadata */
  if (snprintf(s->draft, sizeof s->draft, "%s.part", path) >= (int)sizeof s->draft)
    s->error = ENAMETOOLONG;
  if (!writing && access(path, R_OK) != 0) s->error = errno;
  errno = 0;
  if (!s->error && writing)
    s->file = check(s, H5Fcreate(s->draft, H5F_ACC_TRUNC, H5P_DEFAULT, access_list));
  if (!s->error && !writing) open_to_read(s, access_list);
  H5Pclose(access_list);
  return 0;
}

static int publish(const IbsStore *s) {
  const int descriptor = open(s->draft, O_RDONLY);
  const int error =
      descriptor < 0 || fsync(descriptor) != 0 || rename(s->draft, s->path) != 0 ? errno : 0;
  if (descriptor >= 0) close(descriptor);
  return error;
}

PetscErrorCode ibs_store_close(IbsStore *s) {
  if (s->leads) {
    if (s->file >= 0 && s->writing) check(s, H5Fflush(s->file, H5F_SCOPE_LOCAL));
    if (s->file >= 0) check(s, H5Fclose(s->file));
    if (s->writing && !s->error) s->error = publish(s);
    if (s->writing && s->error) unlink(s->draft);
    H5Eset_auto2(H5E_DEFAULT, s->printer, s->printer_data);
  }
  PetscCallMPI(MPI_Bcast(&s->error, 1, MPI_INT, 0, s->comm));
  IBS_CHECK(!s->error || !s->writing, s->comm, PETSC_ERR_FILE_WRITE, "cannot write '%s': %s",
            s->path, strerror(s->error));
  IBS_REQUIRE(!s->error, s->comm, "cannot read %s: %s", s->path, describe(s->error));
  return 0;
}

static void attribute(IbsStore *s, const char *name, hid_t type, void *value) {
  const hid_t scalar = H5Screate(H5S_SCALAR);
  const hid_t id =
      check(s, s->writing ? H5Acreate2(s->file, name, type, scalar, H5P_DEFAULT, H5P_DEFAULT)
                          : H5Aopen(s->file, name, H5P_DEFAULT));
  const hid_t space = H5Aget_space(id);
  check(s, H5Sget_simple_extent_npoints(space) == 1 ? 0 : -1);
  if (!s->error) check(s, s->writing ? H5Awrite(id, type, value) : H5Aread(id, type, value));
  H5Sclose(space);
  H5Aclose(id);
  H5Sclose(scalar);
}

PetscErrorCode ibs_store_number(IbsStore *s, const char *name, double *value) {
  if (active(s)) attribute(s, name, H5T_NATIVE_DOUBLE, value);
  if (!s->writing) PetscCallMPI(MPI_Bcast(value, 1, MPI_DOUBLE, 0, s->comm));
  return 0;
}

PetscErrorCode ibs_store_text(IbsStore *s, const char *name, char text[64]) {
  if (active(s)) {
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, 64);
    attribute(s, name, type, text);
    H5Tclose(type);
  }
  if (!s->writing) PetscCallMPI(MPI_Bcast(text, 64, MPI_CHAR, 0, s->comm));
  return 0;
}

static hid_t open_array(IbsStore *s, const char *name, const hsize_t size[2]) {
  enum { CHUNK = 1 << 15 }; /* numbers under one checksum */
  if (!s->writing || H5Lexists(s->file, name, H5P_DEFAULT) > 0)
    return H5Dopen2(s->file, name, H5P_DEFAULT);
  const hsize_t pieces = size[0] * size[1] / CHUNK + 1;
  const hid_t space = H5Screate_simple(2, size, NULL), list = H5Pcreate(H5P_DATASET_CREATE);
  H5Pset_chunk(list, 2, (const hsize_t[]){(size[0] + pieces - 1) / pieces, size[1]});
  H5Pset_fletcher32(list);
  const hid_t array =
      H5Dcreate2(s->file, name, H5T_IEEE_F64LE, space, H5P_DEFAULT, list, H5P_DEFAULT);
  H5Pclose(list);
  H5Sclose(space);
  return array;
}

void ibs_store_block(IbsStore *s, const char *name, IbsStoreBlock b, double *values) {
  if (!active(s) || b.count == 0) return;
  const hsize_t size[2] = {b.rows, b.columns}, count[2] = {b.count, b.columns};
  const hid_t array = check(s, open_array(s, name, size)), space = H5Dget_space(array);
  const hid_t memory = H5Screate_simple(2, (const hsize_t[]){b.count, b.pitch}, NULL);
  hsize_t found[H5S_MAX_RANK];
  check(s, H5Sget_simple_extent_dims(space, found, NULL) == 2 && found[0] == size[0] &&
                   found[1] == size[1]
               ? 0
               : -1);
  H5Sselect_hyperslab(space, H5S_SELECT_SET, (const hsize_t[]){b.first, 0}, NULL, count, NULL);
  H5Sselect_hyperslab(memory, H5S_SELECT_SET, (const hsize_t[]){0, 0}, NULL, count, NULL);
  if (!s->error)
    check(s, s->writing ? H5Dwrite(array, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, values)
                        : H5Dread(array, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, values));
  H5Sclose(memory);
  H5Sclose(space);
  if (s->writing) check(s, H5Dflush(array));
  check(s, H5Dclose(array));
}

PetscErrorCode ibs_store_array(IbsStore *s, const char *name, size_t rows, size_t columns,
                               double *values) {
  ibs_store_block(
      s, name,
      (IbsStoreBlock){
          .rows = rows, .columns = columns, .first = 0, .count = rows, .pitch = columns},
      values);
  if (!s->writing) PetscCallMPI(MPI_Bcast(values, (int)(rows * columns), MPI_DOUBLE, 0, s->comm));
  return 0;
}

PetscErrorCode ibs_store_verify(IbsStore *s, const char *name, size_t rows, size_t columns) {
  enum { NUMBERS_AT_ONCE = 1 << 18 };
  const size_t height = NUMBERS_AT_ONCE / columns + 1;
  double *values;
  if (!active(s)) return 0;
  PetscCall(PetscMalloc1(height * columns, &values));
  for (size_t first = 0; first < rows && active(s); first += height) {
    const IbsStoreBlock block = {.rows = rows,
                                 .columns = columns,
                                 .first = first,
                                 .count = PetscMin(height, rows - first),
                                 .pitch = columns};
    ibs_store_block(s, name, block, values);
  }
  return PetscFree(values);
}
