/* The table of formats, and the finding of the one that a file is in. */
#include "io/formats/formats.h"

/* The first that recognizes a file reads it. A plain table is any text. */
static const IbsFormat *const formats[] = {
    &ibs_format_npy,        &ibs_format_npz,        &ibs_format_matfile, &ibs_format_petsc,
    &ibs_format_ply_binary, &ibs_format_stl_binary, &ibs_format_ply,     &ibs_format_stl,
    &ibs_format_obj,        &ibs_format_market,     &ibs_format_octave,  &ibs_format_petsc_text,
    &ibs_format_tecplot,    &ibs_format_literal,    &ibs_format_display, &ibs_format_plain};

/* Formats that are known, but not read. */
static const struct {
  size_t offset;
  const char *signature, *verdict;
} strangers[] = {
    {0, "\xD0\xCF\x11\xE0", "a spreadsheet; save it as CSV"},
    {0, "\x1F\x8B", "gzipped twice; unpack it with gunzip"},
    {4, "1AY&SY", "compressed with bzip2; unpack it with bunzip2"},
    {0, "\xFD\x37zXZ", "compressed with xz; unpack it with unxz"},
    {0, "\x28\xB5\x2F\xFD", "compressed with zstd; unpack it with unzstd"},
    {257, "ustar", "a tar archive; unpack it, and name a file from it"},
    {0, "\x89HDF\r\n", "HDF5, but no MAT-file; save the array as .npy or .mat"},
    {0, "Octave-1-", "in Octave's own binary format; write it with save -v7 or save -text"},
    {0, "#!TDV", "in Tecplot's binary format; export it as ASCII"}};

static PetscErrorCode refuse_strangers(const IbsSource *source) {
  for (PetscInt i = 0; i < IBS_LENGTH(strangers); i++) {
    const size_t offset = strangers[i].offset, length = strlen(strangers[i].signature);
    const bool is_text = offset > 4 && !memchr(source->bytes, 0, source->count); /* "mustard" */
    IBS_REQUIRE(is_text || source->count < offset + length ||
                    memcmp(source->bytes + offset, strangers[i].signature, length) != 0,
                source->comm, "%s is %s", source->path, strangers[i].verdict);
  }
  return 0;
}

static const IbsFormat *find_format(bool binary, const char *head, size_t size) {
  for (PetscInt i = 0; i < IBS_LENGTH(formats); i++)
    if (formats[i]->binary == binary && formats[i]->recognize(head, size)) return formats[i];
  return NULL;
}

PetscErrorCode ibs_format_open(MPI_Comm comm, const char *path, double limit, IbsTable *table,
                               const IbsFormat **format) {
  IbsSource *source = &table->lines.source;
  char *preview;
  *table = (IbsTable){.dialect = {.separator = ' ', .decimal = '.'}};
  PetscCall(ibs_lines_open(comm, path, limit, &table->lines));
  *format = find_format(true, source->bytes, source->count);
  if (*format) {
    table->lines.encoding = "binary";
    return ibs_source_load(source);
  }
  PetscCall(refuse_strangers(source));
  PetscCall(ibs_lines_start(&table->lines));
  PetscCall(ibs_lines_preview(&table->lines, &preview));
  *format = find_format(false, preview, strlen(preview));
  return PetscFree(preview);
}

PetscErrorCode ibs_format_read(const IbsFormat *format, IbsTable *table, IbsCatalog *catalog) {
  const char *wanted = table->lines.source.variable;
  IBS_REQUIRE(!format->read_mesh, catalog->comm, "%s is a 3-D mesh in %s, and no matrix",
              catalog->path, format->name);
  IBS_REQUIRE(format->read, catalog->comm,
              "%s is a %s file of points, and no matrix; save the numbers as a plain table",
              catalog->path, format->name);
  (void)snprintf(catalog->wanted, sizeof catalog->wanted, "%s", wanted ? wanted : "");
  return format->read(table, catalog);
}
