/* A file of stresses, from the inside. */
#ifndef IBS_IO_STRESSES_H
#define IBS_IO_STRESSES_H

#include "io/formats/point_table.h"
#include "io/text/header.h"

#include <ibspec/filter.h>

struct IbsStressFile_ {
  IbsTable table;
  IbsHeader header;
  IbsStressFileInfo info;
  bool unnamed; /* the header is made up */
  PetscBool *is_value;
  const IbsRow *row; /* the first of the next level */
  IbsStressLevel level;
  PetscInt capacity; /* in rows, of the next six */
  long *lines;
  double *arcs;    /* the ds that the file's segments give; else 0 */
  PetscInt *order; /* the rows along their curves */
  size_t *offsets; /* of each cell in `arena` */
  const char **text;
  double *number;
  char *arena;
  size_t used, room;
  double *points; /* x, y and ds */
  PetscInt points_count;
};

/* The cell of row k in the column with this role; NULL if there is none. */
static inline const char *ibs_stress_cell(IbsStressFile file, PetscInt k, IbsRole role) {
  return file->header.column[role] < 0
             ? NULL
             : file->arena +
                   file->offsets[(size_t)k * file->header.count + file->header.column[role]];
}

/* Sets the level's x, y and ds from its cells. */
PetscErrorCode ibs_stress_find_points(IbsStressFile file);

#endif
