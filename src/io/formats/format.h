/* What a format of arrays must provide. Each has a file of its own, and a row in formats.c. */
#ifndef IBS_IO_FORMAT_H
#define IBS_IO_FORMAT_H

#include "io/arrays/catalog.h"
#include "io/text/table.h"

struct IbsPolygons;

typedef struct {
  const char *name;
  /* A binary format is shown the source's first bytes, and reads from all of them. A text format is
   * shown a preview of the decoded lines, and reads those. */
  bool binary;
  bool (*recognize)(const char *head, size_t size);
  /* Adds the file's variables to the catalog. */
  PetscErrorCode (*read)(IbsTable *table, IbsCatalog *catalog);
  /* In place of `read`, a format of named columns fills the table's sheet. */
  PetscErrorCode (*read_sheet)(IbsTable *table);
  /* In place of both, a format of meshes fills polygons, which lead it to the file. */
  PetscErrorCode (*read_mesh)(struct IbsPolygons *polygons);
} IbsFormat;

extern const IbsFormat ibs_format_npy, ibs_format_npz, ibs_format_matfile, ibs_format_petsc,
    ibs_format_market, ibs_format_octave, ibs_format_petsc_text, ibs_format_tecplot,
    ibs_format_literal, ibs_format_display, ibs_format_plain, ibs_format_stl, ibs_format_stl_binary,
    ibs_format_obj, ibs_format_ply, ibs_format_ply_binary;

#endif
