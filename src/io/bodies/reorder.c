/* A body file's points, put back along their curves if they come in a mesh's order. */
#include "io/bodies/stages.h"
#include "io/order/order.h"

static PetscErrorCode permute(IbsBodyFile file, PetscInt first, PetscInt n,
                              const IbsChains *curves) {
  IbsMark *marks;
  double *x, *y;
  PetscCall(PetscMalloc3(n, &x, n, &y, n, &marks));
  PetscCall(PetscArraycpy(x, file->x + first, n));
  PetscCall(PetscArraycpy(y, file->y + first, n));
  PetscCall(PetscArraycpy(marks, file->marks + first, n));
  for (PetscInt c = 0; c < curves->count; c++) {
    for (PetscInt k = curves->first[c]; k < curves->first[c + 1]; k++) {
      IbsMark *mark = &file->marks[first + k];
      file->x[first + k] = x[curves->point[k]];
      file->y[first + k] = y[curves->point[k]];
      *mark = marks[curves->point[k]];
      mark->before = k == curves->first[c] ? IBS_BREAK_FIRM : IBS_BREAK_NONE;
      mark->traced = true;
      mark->in_loop = curves->closed[c];
    }
  }
  return PetscFree3(x, y, marks);
}

/* Of the points first ... end - 1, which no firm break parts. */
static PetscErrorCode reorder_run(IbsBodyFile file, PetscInt first, PetscInt end,
                                  IbsClosure closure) {
  const IbsPolygon points = ibs_outline_polygon(file, first, end);
  const long line = file->marks[first].line;
  long odd_line = 0;
  IbsChains curves;
  IbsOrder verdict;
  for (PetscInt k = first + 1; k < end; k++)
    if (file->marks[k].before == IBS_BREAK_ODD) odd_line = file->marks[k].odd_line;
  PetscCall(ibs_find_order(&points, closure == IBS_CLOSURE_OPEN, &verdict, &curves));
  if (verdict == IBS_ORDER_FOUND) PetscCall(permute(file, first, end - first, &curves));
  PetscCall(ibs_chains_destroy(&curves));
  IBS_REQUIRE(verdict != IBS_ORDER_LOST, file->comm,
              "%s, line %ld: the points from here on are out of order, or fill an area; list those "
              "on the edge in order, or add --open if they are an open curve as they stand",
              file->path, line);
  if (verdict != IBS_ORDER_FOUND) return 0;
  IBS_REQUIRE(!odd_line, file->comm, IBS_INTERRUPTION, file->path, odd_line);
  return ibs_outline_doubt(file,
                           "%s, line %ld: the points from here on were out of order, and have been "
                           "put along their curve",
                           file->path, line);
}

PetscErrorCode ibs_outline_reorder(IbsBodyFile file, IbsClosure closure) {
  for (PetscInt first = 0, end; first < file->count; first = end) {
    end = ibs_outline_next_break(file, first, IBS_BREAK_FIRM);
    PetscCall(reorder_run(file, first, end, closure));
  }
  return 0;
}
