/* NumPy's .npz: a zip archive with a member NAME.npy for each variable. libarchive checks each
 * member against its checksum. */
#include "io/formats/npz_sparse.h"

#include <archive.h>
#include <archive_entry.h>

enum { MOST_MEMBERS = 10000, LARGE_MEMBER = 1 << 26 };

typedef struct {
  IbsCatalog *catalog;
  struct archive *archive;
  int count;
  IbsMember *members;
} Zip;

#define REQUIRE_SOUND(condition, zip)                                                           \
  IBS_REQUIRE(condition, (zip)->catalog->comm,                                                  \
              "%s is a zip archive that is cut short or damaged; copy it again, or save it as " \
              "CSV",                                                                            \
              (zip)->catalog->path)

static bool recognize(const char *bytes, size_t size) {
  return size >= 4 && (memcmp(bytes, "PK\3\4", 4) == 0 || memcmp(bytes, "PK\5\6", 4) == 0);
}

/* The room grows with what comes, since the size that the archive claims may be false. */
static PetscErrorCode unpack(const Zip *zip, IbsMember *member) {
  for (size_t room = 0;;) {
    if (member->size == room) {
      room = 2 * room + 4096;
      if (room > LARGE_MEMBER)
        PetscCall(ibs_require_memory(zip->catalog->comm, 2.0 * (double)room, zip->catalog->path,
                                     "use a smaller file"));
      PetscCall(PetscRealloc(room, &member->bytes));
    }
    const la_ssize_t got =
        archive_read_data(zip->archive, member->bytes + member->size, room - member->size);
    REQUIRE_SOUND(got >= 0, zip);
    if (got == 0) return 0;
    member->size += (size_t)got;
  }
}

static PetscErrorCode add_member(Zip *zip, struct archive_entry *entry) {
  static const char ending[] = ".npy";
  const IbsCatalog *catalog = zip->catalog;
  const char *name = archive_entry_pathname(entry); /* NULL if the locale cannot spell it */
  const char *dot = name ? strrchr(name, '.') : NULL;
  IBS_REQUIRE(!name || (dot && strcmp(dot, ending) == 0), catalog->comm,
              "%s is a spreadsheet, or a zip archive that NumPy did not write; save it as CSV, or "
              "unpack it",
              catalog->path);
  IBS_REQUIRE(zip->count < MOST_MEMBERS, catalog->comm,
              "%s is over the limit of %d variables; save the one that you need", catalog->path,
              MOST_MEMBERS);
  PetscCall(PetscRealloc((zip->count + 1) * sizeof *zip->members, &zip->members));
  IbsMember *member = &zip->members[zip->count++];
  *member = (IbsMember){0};
  if (name) (void)snprintf(member->name, sizeof member->name, "%.*s", (int)(dot - name), name);
  PetscCall(unpack(zip, member));
  return ibs_npy_parse(catalog, member->bytes, member->size, &member->array);
}

/* The count of members, from the record that ends an archive; -1 if a comment follows it. */
static int count_promised(const IbsSource *source) {
  enum { RECORD = 22, COUNT_AT = 10 };
  if (source->count < RECORD) return -1;
  const char *record = source->bytes + source->count - RECORD;
  return memcmp(record, "PK\5\6", 4) == 0 ? (int)ibs_bytes_to_word(record + COUNT_AT, 2, false)
                                          : -1;
}

static PetscErrorCode read_members(Zip *zip, const IbsSource *source) {
  struct archive_entry *entry;
  int status;
  REQUIRE_SOUND(archive_read_support_format_zip_seekable(zip->archive) == ARCHIVE_OK &&
                    archive_read_open_memory(zip->archive, source->bytes, source->count) ==
                        ARCHIVE_OK,
                zip);
  while ((status = archive_read_next_header(zip->archive, &entry)) != ARCHIVE_EOF) {
    REQUIRE_SOUND(status == ARCHIVE_OK || status == ARCHIVE_WARN, zip);
    PetscCall(add_member(zip, entry));
  }
  REQUIRE_SOUND(count_promised(source) < 0 || count_promised(source) == zip->count, zip);
  return 0;
}

static PetscErrorCode add_variables(const Zip *zip) {
  IbsCatalog *catalog = zip->catalog;
  IbsEntries *entries;
  if (ibs_scipy_recognize(zip->count, zip->members)) {
    PetscCall(ibs_catalog_add(catalog, "", &entries));
    return ibs_scipy_read(zip->count, zip->members, entries);
  }
  for (int i = 0; i < zip->count; i++) {
    const IbsMember *member = &zip->members[i];
    PetscCall(*member->name ? ibs_catalog_add(catalog, member->name, &entries)
                            : ibs_catalog_add_numbered(catalog, &entries));
    if (!*catalog->wanted || strcmp(catalog->wanted, entries->name) == 0)
      PetscCall(ibs_npy_to_entries(&member->array, entries));
  }
  return 0;
}

static PetscErrorCode read_file(IbsTable *table, IbsCatalog *catalog) {
  Zip zip = {.catalog = catalog, .archive = archive_read_new()};
  PetscCheck(zip.archive, catalog->comm, PETSC_ERR_MEM, "out of memory for a zip archive");
  PetscErrorCode refused = read_members(&zip, &table->lines.source);
  (void)archive_read_free(zip.archive);
  if (!refused) refused = add_variables(&zip);
  for (int i = 0; i < zip.count; i++) PetscCall(PetscFree(zip.members[i].bytes));
  PetscCall(PetscFree(zip.members));
  return refused;
}

const IbsFormat ibs_format_npz = {
    .name = "NumPy .npz", .binary = true, .recognize = recognize, .read = read_file};
