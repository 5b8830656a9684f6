/* A body file while it is being read: a run of points with the breaks between them, and the record
 * of what was passed over or guessed. A layout fills the run, and geometry then decides which
 * breaks, marked or not, part one body from the next. */
#ifndef IBS_IO_OUTLINE_H
#define IBS_IO_OUTLINE_H

#include "geometry/body.h"

enum { IBS_MOST_DOUBTS = 8, IBS_OUTLINE_BYTES = 500000000 };

/* No coordinate may reach this, so that products of a few of them cannot overflow. */
#define IBS_FARTHEST 1e29

/* The message for a line among the points that is no point. It takes the path and the line. */
#define IBS_INTERRUPTION "%s, line %ld: it interrupts the points, but is not one; mend or delete it"

/* What stands before a point, from the weakest break to the strongest. */
typedef enum {
  IBS_BREAK_NONE,
  IBS_BREAK_BLANK, /* a blank line, a comment or a title */
  IBS_BREAK_ODD,   /* a line that is a damaged point, unless a new body starts here */
  IBS_BREAK_FIRM   /* a new body starts here */
} IbsBreak;

/* What is known of a point, beside its place. */
typedef struct {
  long line;
  IbsBreak before;
  long odd_line;    /* the line of an odd break */
  double pivot[2];  /* the origin of its body */
  IbsMotion motion; /* that of its body, or NULL */
  bool traced;      /* it was out of order, and has been put on a curve */
  bool in_loop;     /* that curve is closed */
} IbsMark;

struct IbsBodyFile_ {
  MPI_Comm comm;
  const char *path;
  /* The result, and the storage that it points into. */
  IbsBodyFileInfo info;
  IbsBody *bodies;
  IbsMotion *motions; /* all that it names */
  PetscInt motion_count;
  char *doubts[IBS_MOST_DOUBTS];
  char skipped[128], motion[512];
  /* The rest lasts only until the points have become bodies. */
  const struct IbsLayout *const *layouts; /* all that there are, and then NULL */
  long skipped_first, skipped_last;       /* the run of lines that is not yet in `skipped` */
  PetscInt count, capacity;
  double *x, *y;
  IbsMark *marks;
  IbsMark next;    /* of the point to come */
  bool has_counts; /* the first point may really be Lednicer's two counts */
};

/* Appends a point, with the break that has been noted since the last. */
PetscErrorCode ibs_outline_add(IbsBodyFile file, long line, double x, double y);

/* Notes a break before the next point, unless a stronger one is there already. */
void ibs_outline_break(IbsBodyFile file, IbsBreak kind, long line);

/* Records that a line is neither a point nor blank. Line 0 completes the record. */
void ibs_outline_skip(IbsBodyFile file, long line);

/* Records a guess that the user should hear of. */
__attribute__((format(printf, 2, 3))) PetscErrorCode ibs_outline_doubt(IbsBodyFile file,
                                                                       const char *format, ...);

/* The first point after `first` with a break of at least this strength; or the count. */
PetscInt ibs_outline_next_break(IbsBodyFile file, PetscInt first, IbsBreak least);

/* Drops each point that is within `tolerance` of the one before, unless it starts a body. */
void ibs_outline_drop_repeats(IbsBodyFile file, double tolerance);

/* The sides of the box around the points first ... end - 1, and its diagonal. */
void ibs_outline_extent(IbsBodyFile file, PetscInt first, PetscInt end, double size[2]);
double ibs_outline_diagonal(IbsBodyFile file, PetscInt first, PetscInt end);

/* The points first ... end - 1, as an open polygon that shares the file's arrays. */
static inline IbsPolygon ibs_outline_polygon(IbsBodyFile file, PetscInt first, PetscInt end) {
  return (IbsPolygon){.count = end - first, .x = file->x + first, .y = file->y + first};
}

/* The distance between two points. */
static inline double ibs_outline_gap(IbsBodyFile file, PetscInt a, PetscInt b) {
  return hypot(file->x[a] - file->x[b], file->y[a] - file->y[b]);
}

static inline void ibs_outline_move(IbsBodyFile file, PetscInt from, PetscInt to) {
  file->x[to] = file->x[from];
  file->y[to] = file->y[from];
  file->marks[to] = file->marks[from];
}

#endif
