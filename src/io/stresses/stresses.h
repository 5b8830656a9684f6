/* A file of stresses, from the inside. read.c gathers the rows of one time level; rows.c tells it
 * which rows hold points; points.c checks the level's points; ds.c finds their arcs; space.c knows
 * what differs in 3-D; and mesh.c makes a table of a mesh. */
#ifndef IBS_IO_STRESSES_H
#define IBS_IO_STRESSES_H

#include "io/formats/format.h"
#include "io/text/header.h"

#include <ibspec/filter.h>

struct IbsStressFile_ {
  char *path; /* a copy, since messages need it long after the file is opened */
  IbsTable table;
  IbsHeader header;
  IbsStressFileInfo info;
  bool unnamed; /* the header is made up */
  PetscBool *is_value;
  PetscInt normal_column[3]; /* in 3-D; -1 unless there are all three */
  const IbsRow *row;         /* the next that holds a point; NULL after the last */
  IbsStressLevel level;
  double *vertex;            /* of a mesh: every x, then every y, then every z */
  PetscInt *triangle, *face; /* as in level.mesh */

  /* The level's rows. */
  PetscInt capacity;
  long *lines;
  double *arcs;    /* the ds that the file's segments give; else 0 */
  PetscInt *order; /* the rows along their curves */

  /* Its cells, row by row. Their texts lie one after another in `characters`. */
  double *number;
  const char **text;
  size_t *offsets; /* of each text, since `characters` moves as it grows */
  char *characters;
  size_t characters_used, characters_capacity;

  /* The points of the last level that passed its checks. */
  PetscInt points;
  double *x, *y, *z, *ds, *normal[3];
};

/* The text of row k in the column with this role; NULL if there is no such column. */
static inline const char *ibs_stress_text(IbsStressFile file, PetscInt k, IbsRole role) {
  const PetscInt column = file->header.column[role];
  if (column < 0) return NULL;
  return file->characters + file->offsets[(size_t)k * file->header.count + column];
}

/* Its number likewise; NaN if there is none. */
static inline double ibs_stress_number(IbsStressFile file, PetscInt k, IbsRole role) {
  const PetscInt column = file->header.column[role];
  return column < 0 ? NAN : file->number[(size_t)k * file->header.count + column];
}

/* Reads a mesh, and makes a sheet of the vertices or faces that have values, with their areas. */
PetscErrorCode ibs_stress_read_mesh(IbsStressFile file, const IbsFormat *format);

/* Reads up to the first row of points, and sets the header and the info. */
PetscErrorCode ibs_stress_read_header(IbsStressFile file);

/* Names the columns of a table with no header: the `count` given ones, and then value1, value2, ...
 */
PetscErrorCode ibs_stress_invent_header(IbsStressFile file, PetscInt count,
                                        const char *const given[]);

/* Decides the dimension at the first level, and holds a later one to it. */
PetscErrorCode ibs_stress_settle_dimension(IbsStressFile file);

/* What stands between two rows of points. */
typedef struct {
  bool titled;    /* any words or numbers at all */
  long lone_line; /* that holds one fraction alone, which is a time or a row cut short; or 0 */
} IbsStressGap;

/* Moves to the next row of points, past titles, blank lines and repeats of the header. */
PetscErrorCode ibs_stress_next_row(IbsStressFile file, IbsStressGap *gap);

/* Sets the level's points and their order from its cells. */
PetscErrorCode ibs_stress_find_points(IbsStressFile file);

/* Sets `ds` where no column gives it, and `order` if the level proves to be out of order. */
PetscErrorCode ibs_stress_find_ds(IbsStressFile file);

#endif
