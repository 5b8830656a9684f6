/* MATLAB's MAT-files, of version 4 to 7.3, through matio. */
#include "io/formats/format.h"
#include "io/formats/matfile_child.h"
#include "io/formats/matfile_frame.h"

#include <errno.h>
#include <unistd.h>

#define REQUIRE_SOUND(condition, c)                                                        \
  IBS_REQUIRE(condition, (c)->comm,                                                        \
              "%s is a MAT-file that is cut short or damaged; copy it again, or save the " \
              "matrix alone",                                                              \
              (c)->path)

static PetscErrorCode receive_entries(FILE *records, const IbsMatRecord *record,
                                      IbsEntries *entries) {
  PetscCall(ibs_entries_claim(entries, 0, (double)record->m, (double)record->n,
                              (double)record->count, INFINITY));
  entries->sparse = record->kind == IBS_MAT_SPARSE;
  entries->by_columns = true;
  for (size_t k = 0; k < record->count; k++) {
    double entry[3] = {0};
    REQUIRE_SOUND(fread(entry, (entries->sparse ? 3 : 1) * sizeof *entry, 1, records) == 1,
                  entries);
    PetscCall(entries->sparse ? ibs_entries_place(entries, entry[0], entry[1], entry[2])
                              : ibs_entries_add(entries, 0, 0, entry[0]));
  }
  return 0;
}

static PetscErrorCode receive(FILE *records, IbsCatalog *catalog) {
  for (;;) {
    IbsMatRecord record;
    IbsEntries *entries;
    REQUIRE_SOUND(fread(&record, sizeof record, 1, records) == 1, catalog);
    if (record.kind == IBS_MAT_END) return 0;
    record.name[sizeof record.name - 1] = '\0';
    PetscCall(ibs_catalog_add(catalog, record.name, &entries));
    if (record.kind == IBS_MAT_DENSE || record.kind == IBS_MAT_SPARSE)
      PetscCall(receive_entries(records, &record, entries));
    if (record.kind == IBS_MAT_COMPLEX) ibs_entries_fault(entries, IBS_FAULT_COMPLEX);
    if (record.kind == IBS_MAT_DEEP) ibs_entries_fault(entries, IBS_FAULT_DIMENSIONS);
    if (record.kind == IBS_MAT_OTHER) {
      ibs_entries_fault(entries, IBS_FAULT_NO_NUMBERS);
      entries->standing = IBS_STANDING_NONE;
    }
  }
}

static PetscErrorCode read_path(const char *path, size_t size, IbsCatalog *catalog) {
  IbsMatDump dump;
  PetscErrorCode refused = ibs_matdump_start(path, size, catalog->wanted, &dump);
  if (!refused) refused = receive(dump.records, catalog);
  ibs_matdump_stop(&dump);
  return refused;
}

/* matio opens files by name, so a pipe, a gzipped file or a mended one needs a plain copy. */
static PetscErrorCode read_copy(const char *bytes, size_t size, IbsCatalog *catalog) {
  const char *folder = getenv("TMPDIR") ? getenv("TMPDIR") : P_tmpdir;
  char path[PETSC_MAX_PATH_LEN];
  size_t written = 0;
  (void)snprintf(path, sizeof path, "%s/ibspec-XXXXXX", folder);
  const int copy = mkstemp(path);
  for (ssize_t step = 1; copy >= 0 && step > 0 && written < size;) {
    step = write(copy, bytes + written, size - written);
    if (step > 0) written += (size_t)step;
  }
  const int error = errno;
  const PetscErrorCode refused = written == size ? read_path(path, written, catalog) : 0;
  if (copy >= 0) {
    (void)close(copy);
    (void)unlink(path);
  }
  IBS_REQUIRE(written == size, catalog->comm,
              "cannot unpack %s in %.200s: %s; unpack it yourself, or set TMPDIR", catalog->path,
              folder, strerror(error));
  return refused;
}

static PetscErrorCode read_frame(const IbsSource *source, IbsMatFrame *frame, IbsCatalog *catalog) {
  PetscCall(ibs_matframe_check(source, frame));
  REQUIRE_SOUND(frame->whole, catalog);
  if (frame->mended) return read_copy(frame->bytes, frame->count, catalog);
  const size_t size = PetscMax(source->count, frame->count);
  PetscCall(PetscFree(frame->bytes));
  return isinf(source->size) ? read_copy(source->bytes, source->count, catalog)
                             : read_path(source->file, size, catalog);
}

static PetscErrorCode read_file(IbsTable *table, IbsCatalog *catalog) {
  IbsMatFrame frame = {0};
  const PetscErrorCode refused = read_frame(&table->lines.source, &frame, catalog);
  PetscCall(PetscFree(frame.bytes));
  return refused;
}

const IbsFormat ibs_format_matfile = {
    .name = "MAT-file", .binary = true, .recognize = ibs_matframe_recognize, .read = read_file};
