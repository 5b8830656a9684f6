/* A table of points that is held in memory, because its file does not list it row by row. The table
 * reader serves it as it would the lines of a plain file. */
#ifndef IBS_IO_SHEET_H
#define IBS_IO_SHEET_H

#include "io/order/chains.h"

typedef enum {
  IBS_SHEET_NUMBERS,
  IBS_SHEET_NAMES,
  IBS_SHEET_BLANK, /* it stands between two parts of one time level */
  IBS_SHEET_TITLE, /* it stands between two levels */
  IBS_SHEET_END
} IbsSheetKind;

typedef struct {
  long origin;         /* its line in the file, or its row in an array */
  IbsSheetKind before; /* the blank or title above it; else IBS_SHEET_NUMBERS */
  double time;         /* that the file gives beside the columns */
} IbsSheetMark;

typedef struct {
  PetscInt columns, rows, capacity;
  char **names;  /* or NULL */
  bool timed;    /* the rows' times are served as one more column, t */
  double *value; /* row by row */
  IbsSheetMark *mark;
  IbsLinks *links; /* the rows that the file joins to each */
  /* Serving. */
  PetscInt *route, stops, stop; /* the rows in the order to serve them; -1 is a blank */
  PetscInt served;              /* the row served last */
  bool named, announced;        /* the names are out, and so is what stands above the next row */
  char (*digits)[32];
  const char **text;
  double *number;
} IbsSheet;

typedef struct {
  IbsSheetKind kind;
  long origin;
  PetscInt count;
  const char *const *text;
  const double *number;
} IbsSheetLine;

/* Adds rows of zeros, with no links and no marks. */
PetscErrorCode ibs_sheet_grow(MPI_Comm comm, const char *path, double rows, IbsSheet *sheet);

/* Appends the name of a column. */
PetscErrorCode ibs_sheet_add_name(IbsSheet *sheet, const char *name, size_t length);

/* Serves linked rows along their curves, and not in their own order. A loop ends on its start. */
PetscErrorCode ibs_sheet_follow_links(IbsSheet *sheet);

PetscErrorCode ibs_sheet_next(IbsSheet *sheet, IbsSheetLine *line);

/* Half the length of the links of the row served last; 0 if it has none. The coordinates are in
 * the columns x and y. */
double ibs_sheet_arc(const IbsSheet *sheet, PetscInt x, PetscInt y);

PetscErrorCode ibs_sheet_destroy(IbsSheet *sheet);

#endif
