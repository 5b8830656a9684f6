/* Reading a body file, in two stages: a layout gives a run of points with the breaks between them,
 * and geometry then decides which breaks, marked or not, part one body from the next. */
#ifndef IBS_IO_OUTLINE_H
#define IBS_IO_OUTLINE_H

#include "geometry/body.h"
#include "io/formats/point_table.h"

enum { IBS_MOST_DOUBTS = 8, IBS_OUTLINE_BYTES = 500000000 };

/* What stands before a point. */
typedef enum {
  IBS_BREAK_NONE,
  IBS_BREAK_BLANK, /* a blank line, a comment or a title */
  IBS_BREAK_ODD,   /* a line that is a damaged point, unless a new body starts here */
  IBS_BREAK_FIRM
} IbsBreak;

typedef struct {
  long line, odd_line;
  IbsBreak before;
  double pivot[2];
  bool traced, in_loop; /* the point has been put on a curve, which is closed */
} IbsMark;

struct IbsBodyFile_ {
  MPI_Comm comm;
  const char *path;
  IbsBodyFileInfo info;
  IbsBody *bodies;
  char *doubts[IBS_MOST_DOUBTS];
  char skipped[128], motion[512];
  long skipped_first, skipped_last;
  /* The points, until they become bodies. */
  PetscInt count, capacity;
  double *x, *y;
  IbsMark *marks;
  IbsMark next;    /* of the point to come */
  bool has_counts; /* the first point may really be Lednicer's two counts */
  bool drawn;      /* the points are made by commands, in an order that is not in doubt */
};

PetscErrorCode ibs_outline_add(IbsBodyFile file, long line, double x, double y);
void ibs_outline_break(IbsBodyFile file, IbsBreak kind, long line);
void ibs_outline_skip(IbsBodyFile file, long line);
__attribute__((format(printf, 2, 3))) PetscErrorCode ibs_outline_doubt(IbsBodyFile file,
                                                                       const char *format, ...);

/* Each reads to the end of an open table. */
PetscErrorCode ibs_outline_read_table(IbsBodyFile file, IbsTable *table);
PetscErrorCode ibs_outline_read_geom(IbsBodyFile file, IbsTable *table);
PetscErrorCode ibs_outline_is_geom(IbsTable *table, bool *is_geom);

/* Makes one loop of two surfaces that each run from nose to tail, and drops a line of counts. */
PetscErrorCode ibs_outline_join_surfaces(IbsBodyFile file, IbsClosure closure);

/* Puts points that come in a mesh's order along their curves, or refuses them. */
PetscErrorCode ibs_outline_reorder(IbsBodyFile file, IbsClosure closure);

/* From the points to the bodies. */
PetscErrorCode ibs_outline_split(IbsBodyFile file, IbsClosure closure);

/* These refuse what is no outline. The last is of the points first ... end - 1. */
PetscErrorCode ibs_outline_refuse_cloud(IbsBodyFile file);
PetscErrorCode ibs_outline_refuse_crossing(IbsBodyFile file, const PetscInt *starts);
PetscErrorCode ibs_outline_refuse_stray(IbsBodyFile file, PetscInt first, PetscInt end);

static inline double ibs_outline_gap(IbsBodyFile file, PetscInt a, PetscInt b) {
  return hypot(file->x[a] - file->x[b], file->y[a] - file->y[b]);
}

static inline void ibs_outline_move(IbsBodyFile file, PetscInt from, PetscInt to) {
  file->x[to] = file->x[from];
  file->y[to] = file->y[from];
  file->marks[to] = file->marks[from];
}

/* The sides of the box around the points first ... end - 1. */
void ibs_outline_extent(IbsBodyFile file, PetscInt first, PetscInt end, double size[2]);

#endif
