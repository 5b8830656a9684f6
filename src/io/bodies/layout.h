/* What a layout of body files provides. Each has a file of its own, and a row in read.c. */
#ifndef IBS_IO_LAYOUT_H
#define IBS_IO_LAYOUT_H

#include "io/bodies/outline.h"
#include "io/text/header.h"

/* A table of points, while it is being read. */
typedef struct {
  IbsBodyFile file;
  IbsTable *table;
  IbsHeader header;
  PetscInt first; /* the file's count of points when this table began */
  PetscInt width; /* of the rows of points */
  double *z;      /* the third number of each of the table's points; 0 if there is none */
  PetscInt capacity;
  /* The last line that counted the points below it. */
  struct {
    double promised; /* 0 if there is none */
    PetscInt first;
    long line;
  } count;
  /* The last label in a column of bodies. */
  struct {
    char label[64];
    PetscInt first;
  } body;
  /* Accountants write (0.5) for -0.5. */
  struct {
    PetscInt count;
    long line; /* of the first */
  } brackets;
  /* Notes may follow the points. They start with a line of words, and may hold anything. */
  bool in_notes;
  long damaged_line; /* one among them that is a damaged point, if more points follow */
  long suspect_line; /* one below the last point that may be a damaged point */
  long odd_title;    /* the last line above the points that may be one */
  bool ignores_rest; /* the rows from here on are other curves than the body's */
} IbsPointReader;

/* Most layouts are rows of x and y with a few habits of their own, and set only the one or two
 * functions that those need. The functions are listed in the order of their calls. */
typedef struct IbsLayout {
  const char *name;

  /* A layout that is no table is shown a preview of the text, and reads it all if it knows it. Its
   * points are taken to be in order. */
  bool (*recognize)(const char *preview);
  PetscErrorCode (*read)(IbsBodyFile file, IbsTable *table);

  /* Is offered each row of a table before it is read as a point, and says if it has taken it. */
  PetscErrorCode (*take_row)(IbsPointReader *reader, bool *taken);

  /* Is called at the end of a table. */
  PetscErrorCode (*end_table)(IbsPointReader *reader);

  /* Rearranges all the points, before they are parted into bodies. */
  PetscErrorCode (*arrange)(IbsBodyFile file, IbsClosure closure);

  /* Whether finished bodies look like this layout's, if no function has set `info.layout`. */
  bool (*describes)(IbsBodyFile file);
} IbsLayout;

extern const IbsLayout ibs_layout_geom, ibs_layout_airfoiltools, ibs_layout_mses,
    ibs_layout_counted, ibs_layout_lednicer, ibs_layout_selig, ibs_layout_columns;

/* Whether the table has given a point yet. */
static inline bool ibs_reader_has_points(const IbsPointReader *reader) {
  return reader->file->count > reader->first;
}

/* Whether a field could be a coordinate. */
static inline bool ibs_is_value(const IbsField *field) {
  return field->kind == IBS_FIELD_NUMBER || field->kind == IBS_FIELD_BRACKETED;
}

/* Whether a field could be a count of points. */
static inline bool ibs_is_count(const IbsField *field) {
  return field->kind == IBS_FIELD_NUMBER && field->number >= 2 &&
         field->number == floor(field->number);
}

#endif
