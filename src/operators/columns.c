/* E W E^T without a solve, one column at a time.
 *
 * Column l is E applied to the field of point l. W is eight images of the Green's table g, and the
 * kernel is a product of one line of weights on each axis. So that field is the table, convolved
 * along each axis in turn:
 *
 *   u(i) <- the sum over the point's nodes a of weight(a) (u(i - a) - u(i + a)),
 *
 * with nodes counted from the boundary. It is made one plane at a time, from the bottom up, and
 * only where points will read it. A kernel of width w costs 2 w terms a node in this way, where
 * the sums of pairs.c would take 8 (2 w - 1)^3 terms an entry. */
#include "operators/columns.h"

#include "base/lanes.h"
#include "grid/green.h"
#include "linalg/dense.h"
#include "operators/padded.h"

#include <omp.h>

/* These functions are inlined into fill_block(), which is compiled once per instruction set. */
#define INLINE static inline __attribute__((always_inline))

enum { X, Y, Z };
enum { LANES = 8 }; /* loops run on to a multiple of this, so arrays end in as many spare entries */

/* The nodes of a plane that some point touches lie in this rectangle. */
typedef struct {
  IbsRows along[2];
} Window;

/* One thread's arrays. */
typedef struct {
  double *sheet;   /* the table convolved along z: a row of p for each q */
  double *line;    /* that, convolved along y: p runs from -N to 2 N, so p = 0 is entry N */
  double *planes;  /* the field on the last planes, as many as a point touches */
  PetscInt *place; /* of each point among the rows of a block, or -1 */
  /* The two rows that each weight of a convolution multiplies. */
  const double *direct[IBS_PADDED_WIDEST], *image[IBS_PADDED_WIDEST];
} Work;

typedef struct {
  const IbsStencil *stencil;
  PetscInt width[3]; /* the stencil's */
  IbsGreen green;
  IbsRows extent[3]; /* of the nodes that the points touch */
  size_t pitch;      /* from row to row of a Work's planes, which cover that extent */
  Window *windows;   /* for each plane of the extent */
  PetscInt *rising;  /* the points, from the lowest to the highest */
  Work *work;
} Columns;

/* out[i] = the sum over a of weight[a] (direct[a][i] - image[a][i]), for the i of `range`. */
INLINE void convolve(const Work *work, PetscInt width, const double *weight, IbsRows range,
                     double *restrict out) {
  for (ptrdiff_t i = range.first; i < range.first + range.count; i += LANES) {
    Four low = {0}, high = {0};
    for (PetscInt a = 0; a < width; a++) {
      const Four *direct = (const Four *)(work->direct[a] + i);
      const Four *image = (const Four *)(work->image[a] + i);
      low += weight[a] * (direct[0] - image[0]);
      high += weight[a] * (direct[1] - image[1]);
    }
    *(Four *)(out + i) = low;
    *(Four *)(out + i + 4) = high;
  }
}

/* What a convolution on one axis reads, to give the nodes of a window. */
typedef struct {
  PetscInt least, most; /* the least i - a, and the largest i + a */
  IbsRows folded[2];    /* where the table keeps all of those, rising; the second may be empty */
} Reach;

/* The range starts at a multiple of `step`. */
INLINE IbsRows fold_range(PetscInt low, PetscInt high, PetscInt N, PetscInt step) {
  const PetscInt a = ibs_green_fold(low, N), b = ibs_green_fold(high, N);
  const PetscInt first = (low < 0 && high > 0 ? 0 : PetscMin(a, b)) / step * step;
  const PetscInt last = low < N && high > N ? N : PetscMax(a, b);
  return (IbsRows){.first = first, .count = last - first + 1};
}

INLINE Reach find_reach(const Columns *c, int axis, PetscInt l, IbsRows nodes) {
  const PetscInt N = c->green.N[axis], start = c->stencil->start[axis][l];
  const PetscInt end = start + c->width[axis] - 1, last = nodes.first + nodes.count - 1;
  const PetscInt step = axis == X ? 4 : 1; /* so that no vector straddles two cache lines */
  Reach reach = {.least = nodes.first - end, .most = last + end + 2};
  const IbsRows direct = fold_range(reach.least, last - start, N, step);
  const IbsRows image = fold_range(nodes.first + start + 2, reach.most, N, step);
  const bool apart = direct.first + direct.count < image.first;
  reach.folded[0] = apart ? direct : ibs_rows_span(direct, image);
  reach.folded[1] = apart ? image : (IbsRows){0};
  return reach;
}

/* Points the convolution at the slices of `array`, `stride` apart, that give node i of an axis. */
INLINE void aim(const Columns *c, Work *work, int axis, PetscInt l, PetscInt i, const double *array,
                ptrdiff_t stride) {
  const PetscInt N = c->green.N[axis], start = c->stencil->start[axis][l];
  for (PetscInt a = 0; a < c->width[axis]; a++) {
    work->direct[a] = array + ibs_green_fold(i - (start + a), N) * stride;
    work->image[a] = array + ibs_green_fold(i + (start + a) + 2, N) * stride;
  }
}

INLINE void convolve_along_z(const Columns *c, Work *work, PetscInt l, PetscInt plane,
                             const Reach reach[2]) {
  const double *weight = ibs_stencil_line(c->stencil, Z, l);
  aim(c, work, Z, l, plane, c->green.origin, c->green.plane_stride);
  for (const IbsRows *rows = reach[Y].folded; rows < reach[Y].folded + 2; rows++) {
    for (PetscInt q = rows->first; q < rows->first + rows->count; q++) {
      for (int part = 0; part < 2; part++) {
        IbsRows range = reach[X].folded[part];
        range.first += q * (PetscInt)c->green.stride;
        convolve(work, c->width[Z], weight, range, work->sheet);
      }
    }
  }
}

/* The next convolution slides along the line, so the line is unfolded. */
INLINE void convolve_along_y(const Columns *c, Work *work, PetscInt l, PetscInt row,
                             const Reach *along_x) {
  const double *weight = ibs_stencil_line(c->stencil, Y, l);
  const ptrdiff_t N = c->green.N[X];
  double *line = work->line + N;
  aim(c, work, Y, l, row, work->sheet, c->green.stride);
  for (int part = 0; part < 2; part++)
    convolve(work, c->width[Y], weight, along_x->folded[part], line);
#pragma omp simd
  for (ptrdiff_t p = 1; p <= -along_x->least; p++) line[-p] = line[p];
#pragma omp simd
  for (ptrdiff_t p = 1; p <= along_x->most - N; p++) line[N + p] = line[N - p];
}

/* out[i] is the node `nodes.first` + i. */
INLINE void convolve_along_x(const Columns *c, Work *work, PetscInt l, IbsRows nodes, double *out) {
  const double *line = work->line + c->green.N[X] + nodes.first;
  const PetscInt start = c->stencil->start[X][l], width = c->width[X];
  for (PetscInt a = 0; a < width; a++) {
    work->direct[a] = line - (start + a);
    work->image[a] = line + (start + a) + 2;
  }
  convolve(work, width, ibs_stencil_line(c->stencil, X, l), (IbsRows){.count = nodes.count}, out);
}

/* Where a Work keeps a node. A new plane takes the place of the lowest. */
INLINE double *node_of(const Columns *c, const Work *work, PetscInt i, PetscInt row,
                       PetscInt plane) {
  const size_t slot = (size_t)(plane % c->width[Z]);
  return work->planes + (slot * c->extent[Y].count + (row - c->extent[Y].first)) * c->pitch +
         (i - c->extent[X].first);
}

INLINE void make_plane(const Columns *c, Work *work, PetscInt l, PetscInt plane) {
  const IbsRows *window = c->windows[plane - c->extent[Z].first].along;
  const Reach reach[2] = {find_reach(c, X, l, window[X]), find_reach(c, Y, l, window[Y])};
  double *out = node_of(c, work, window[X].first, window[Y].first, plane);
  convolve_along_z(c, work, l, plane, reach);
  for (PetscInt row = 0; row < window[Y].count; row++, out += c->pitch) {
    convolve_along_y(c, work, l, window[Y].first + row, &reach[X]);
    convolve_along_x(c, work, l, window[X], out);
  }
}

INLINE double interpolate(const Columns *c, const Work *work, PetscInt k) {
  const IbsStencil *s = c->stencil;
  const double *x = ibs_stencil_line(s, X, k), *y = ibs_stencil_line(s, Y, k),
               *z = ibs_stencil_line(s, Z, k);
  double value = 0;
  for (PetscInt a = 0; a < c->width[X]; a += 4) {
    Four sum = {0};
    for (PetscInt plane = 0; plane < c->width[Z]; plane++) {
      const double *u =
          node_of(c, work, s->start[X][k] + a, s->start[Y][k], s->start[Z][k] + plane);
      Four across = {0};
      for (PetscInt b = 0; b < c->width[Y]; b++) across += y[b] * *(const Four *)(u + b * c->pitch);
      sum += z[plane] * across;
    }
    for (int j = 0; j < 4 && a + j < c->width[X]; j++) value += x[a + j] * sum[j];
  }
  return value;
}

/* Fills column l down to the diagonal. Points that come in order of z need only half the planes. */
INLINE void fill_column(const Columns *c, Work *work, PetscInt l, double *entries) {
  PetscInt plane = 0; /* the first that has not been made */
  for (const PetscInt *k = c->rising; k < c->rising + c->stencil->count; k++) {
    if (*k > l || work->place[*k] < 0) continue;
    const PetscInt start = c->stencil->start[Z][*k];
    for (plane = PetscMax(plane, start); plane < start + c->width[Z]; plane++)
      make_plane(c, work, l, plane);
    entries[work->place[*k]] = interpolate(c, work, *k);
  }
}

/* The copies are private, so the compiler can keep them in registers. A `width` that is not 0 is
 * that of every axis, and as a constant it unrolls the loops over the weights. */
INLINE void fill_columns(const Columns *shared, PetscInt width, const IbsBlock *block) {
  Columns c = *shared;
  Work work = c.work[omp_get_thread_num()];
  if (width) c.width[X] = c.width[Y] = c.width[Z] = width;
  for (PetscInt k = 0; k < c.stencil->count; k++) work.place[k] = -1;
  for (PetscInt i = 0; i < block->rows; i++) work.place[block->row[i]] = i;
  for (PetscInt j = 0; j < block->columns; j++)
    fill_column(&c, &work, block->column[j], block->entries + j * block->pitch);
}

IBS_VECTORIZED static void fill_block(const void *context, const IbsBlock *block) {
  const Columns *c = context;
  const PetscInt width = c->width[X] == c->width[Y] && c->width[Y] == c->width[Z] ? c->width[X] : 0;
  if (width == 3) {
    fill_columns(c, 3, block);
  } else if (width == 4) {
    fill_columns(c, 4, block);
  } else {
    fill_columns(c, 0, block);
  }
}

static PetscErrorCode survey_points(Columns *c) {
  const IbsStencil *s = c->stencil;
  for (int axis = X; axis <= Z; axis++) {
    c->width[axis] = s->width[axis];
    c->extent[axis] = ibs_stencil_extent(s, axis);
  }
  c->pitch = (size_t)c->extent[X].count + LANES;
  PetscCall(PetscCalloc2(c->extent[Z].count, &c->windows, s->count, &c->rising));
  for (PetscInt k = 0; k < s->count; k++) {
    Window *window = c->windows + (s->start[Z][k] - c->extent[Z].first);
    for (PetscInt plane = 0; plane < s->width[Z]; plane++)
      for (int axis = X; axis <= Y; axis++)
        window[plane].along[axis] =
            ibs_rows_span(window[plane].along[axis],
                          (IbsRows){.first = s->start[axis][k], .count = s->width[axis]});
  }
  return ibs_stencil_sort(s, Z, c->rising);
}

/* The arrays start as zeros, so that what the spare lanes read is finite. */
static PetscErrorCode create_work(const Columns *c, Work *work) {
  const size_t planes = c->pitch * c->extent[Y].count * c->stencil->width[Z];
  PetscCall(ibs_allocate_aligned((size_t)c->green.plane_stride, &work->sheet));
  return PetscCalloc3(3 * c->green.N[X] + 1 + LANES, &work->line, planes, &work->planes,
                      c->stencil->count, &work->place);
}

PetscErrorCode ibs_columns_assemble(IbsOperators operators, int power, double cutoff, Mat matrix) {
  const int threads = omp_get_max_threads();
  Columns c = {.stencil = &operators->stencil};
  for (int axis = X; axis <= Z; axis++)
    PetscCheck(c.stencil->width[axis] <= IBS_PADDED_WIDEST, PETSC_COMM_SELF, PETSC_ERR_SUP,
               "a kernel is over %d cells wide", IBS_PADDED_WIDEST);
  PetscCall(ibs_green_create(PETSC_COMM_SELF, &operators->lattice, power, cutoff, LANES, &c.green));
  PetscCall(ibs_event_begin(IBS_EVENT_PAIRS));
  PetscCall(survey_points(&c));
  PetscCall(PetscMalloc1(threads, &c.work));
  for (int t = 0; t < threads; t++) PetscCall(create_work(&c, &c.work[t]));
  PetscCall(ibs_dense_fill_symmetric(matrix, fill_block, &c));
  for (Work *w = c.work; w < c.work + threads; w++) {
    free(w->sheet);
    PetscCall(PetscFree3(w->line, w->planes, w->place));
  }
  PetscCall(PetscFree(c.work));
  PetscCall(PetscFree2(c.windows, c.rising));
  PetscCall(ibs_event_end(IBS_EVENT_PAIRS));
  return ibs_green_destroy(&c.green);
}
