/* E W E^T without a solve on a 2-D grid, from the sums of each pair of points.
 *
 * W is four images of the Green's table g (grid/green.h), and the kernel is a product of one line
 * of weights on each axis. So the entry of points k and l is
 *
 *   the sum over p and q of g(p, q) (dx(p) - sx(p)) (dy(q) - sy(q)).
 *
 * Here dx(p) sums the products of their x weights over the nodes whose indices differ by p, and
 * sx(p) over those whose indices add up to p. Each is a 1-D convolution, as are dy and sy. The cost
 * is that of one small patch of the table for each image.
 *
 * Reading a patch takes longer than multiplying it. Points l that follow each other on a curve need
 * nearly the same patches, so a group of them is treated as one point with several sets of weights.
 *
 * The table of a circle has 0.4 n_b^2 entries, so it is divided if the matrix is. Each rank then
 * sees its strips in turn, and adds the images whose patches are centred in each. */
#include "base/lanes.h"
#include "grid/green.h"
#include "operators/columns.h"
#include "operators/padded.h"
#include "operators/routes.h"

/* These functions are inlined into fill_columns(), which is compiled once per instruction set. */
#define INLINE static inline __attribute__((always_inline))

enum {
  LANES = IBS_PADDED_LANES,
  MEMBERS = 4,        /* of a group. A smaller one repeats its last. */
  MOST_SPREAD = LANES /* of their lines' starts, which the zeros around a line allow */
};

/* sum[m] = the sum over first <= a < end of weight[m][a] times the lanes at row + a step. Both
 * kinds of sum have this form. Only the lower half is found, unless more lanes are `wanted`. */
INLINE void combine(const double *const weight[MEMBERS], PetscInt first, PetscInt end,
                    const double *row, ptrdiff_t step, PetscInt wanted, Four sum[MEMBERS][2]) {
  for (int m = 0; m < MEMBERS; m++) sum[m][0] = sum[m][1] = (Four){0};
  if (wanted > LANES / 2) {
    for (ptrdiff_t a = first; a < end; a++) {
      const Four low = *(const Four *)(row + a * step), high = *(const Four *)(row + a * step + 4);
      for (int m = 0; m < MEMBERS; m++) {
        sum[m][0] += weight[m][a] * low;
        sum[m][1] += weight[m][a] * high;
      }
    }
  } else {
    for (ptrdiff_t a = first; a < end; a++)
      for (int m = 0; m < MEMBERS; m++) sum[m][0] += weight[m][a] * *(const Four *)(row + a * step);
  }
}

/* The same for twice the lanes, on a processor whose registers hold eight numbers. Fewer at a time
 * would leave it waiting for each sum. */
INLINE void combine_wide(const double *const weight[MEMBERS], PetscInt first, PetscInt end,
                         const double *row, ptrdiff_t step, Eight sum[MEMBERS][2]) {
  for (int m = 0; m < MEMBERS; m++) sum[m][0] = sum[m][1] = (Eight){0};
  for (ptrdiff_t a = first; a < end; a++) {
    const Eight *lanes = (const Eight *)(row + a * step);
    for (int m = 0; m < MEMBERS; m++) {
      sum[m][0] += weight[m][a] * lanes[0];
      sum[m][1] += weight[m][a] * lanes[1];
    }
  }
}

/* A group's lines on one axis, as lines of one `width` from one `start`, with zeros to fill them.
 */
typedef struct {
  PetscInt start, width;
  const double *line[2][MEMBERS]; /* forward, and reversed */
} Frame;

typedef struct {
  int count;
  PetscInt point[MEMBERS];
  Frame frame[IBS_PADDED_MOST][2]; /* for each version of the stencil, and each axis */
} Group;

static Frame make_frame(const IbsPadded *padded, int axis, const PetscInt point[MEMBERS]) {
  const PetscInt *start = padded->start[axis];
  PetscInt least = start[point[0]], most = least;
  for (int m = 1; m < MEMBERS; m++) {
    least = PetscMin(least, start[point[m]]);
    most = PetscMax(most, start[point[m]]);
  }
  Frame frame = {.start = least, .width = padded->width + most - least};
  for (int m = 0; m < MEMBERS && most - least <= MOST_SPREAD; m++) {
    frame.line[0][m] = ibs_padded_line(padded, point[m], axis, false) - (start[point[m]] - least);
    frame.line[1][m] = ibs_padded_line(padded, point[m], axis, true) - (most - start[point[m]]);
  }
  return frame;
}

/* As many of the first of these `count` points as lie close together. */
static Group make_group(const IbsPaddedSet *set, PetscInt count, const PetscInt *points) {
  for (Group group = {.count = (int)PetscMin(count, MEMBERS)};; group.count--) {
    bool close = true;
    for (int m = 0; m < MEMBERS; m++) group.point[m] = points[PetscMin(m, group.count - 1)];
    for (int v = 0; v < set->count; v++)
      for (int axis = 0; axis < 2; axis++) {
        group.frame[v][axis] = make_frame(&set->version[v], axis, group.point);
        close = close && group.frame[v][axis].width <= set->version[v].width + MOST_SPREAD;
      }
    if (close) return group;
  }
}

enum { DIFFERENCE, SUM };

/* The convolutions of point k's line with each member's. Their entries belong to the indices
 * first ... first + length - 1 of the table. */
typedef struct {
  ptrdiff_t first;
  PetscInt length;
  _Alignas(64) Four weight[MEMBERS][(2 * IBS_PADDED_WIDEST + MOST_SPREAD) / 4];
} Convolution;

INLINE void convolve(const IbsPadded *padded, const double *u, const double *const v[MEMBERS],
                     PetscInt v_width, PetscInt first, Convolution *result) {
  result->first = first + padded->skip;
  result->length = padded->length + v_width - padded->width;
  const bool wide = IBS_HAS_EIGHT && padded->width >= LANES; /* so the zeros are enough */
  PetscInt t = 0;
  for (; wide && t + LANES < result->length; t += 2 * LANES) {
    const PetscInt at = padded->skip + t;
    Eight sum[MEMBERS][2];
    combine_wide(v, PetscMax(0, at - padded->width + 1), PetscMin(v_width, at + 2 * LANES), u + at,
                 -1, sum);
    for (int m = 0; m < MEMBERS; m++)
      for (int half = 0; half < 2; half++)
        ((Eight *)&result->weight[m][t / 4])[half] = sum[m][half];
  }
  for (; t < result->length; t += LANES) {
    const PetscInt at = padded->skip + t;
    Four sum[MEMBERS][2];
    combine(v, PetscMax(0, at - padded->width + 1), PetscMin(v_width, at + LANES), u + at, -1,
            result->length - t, sum);
    for (int m = 0; m < MEMBERS; m++)
      for (int half = 0; half < 2; half++) result->weight[m][t / 4 + half] = sum[m][half];
  }
}

/* The indices that a convolution gives, before its ends are trimmed. A node's index from the
 * boundary is its own plus 1. */
INLINE IbsRows indices_of(int kind, const IbsPadded *padded, int axis, PetscInt k,
                          const Frame *frame) {
  const PetscInt start = padded->start[axis][k];
  return (IbsRows){.first = kind == SUM ? start + frame->start + 2
                                        : start - (frame->start + frame->width - 1),
                   .count = padded->width + frame->width - 1};
}

/* The table is even about 0 and about N, and holds only that range and a margin. Indices whose
 * centre lies outside are mirrored into it. This returns whether they were. */
INLINE bool mirror_into_table(PetscInt N, IbsRows *indices) {
  const PetscInt last = indices->first + indices->count - 1, ends = indices->first + last;
  if (ends >= 0 && ends <= 2 * N) return false;
  indices->first = ends < 0 ? -last : 2 * N - last;
  return true;
}

/* Returns false, and does nothing, if the patch belongs to another strip. Reversing
 * both lines mirrors their convolution. */
INLINE bool convolve_image(int kind, const IbsPadded *padded, const IbsGreen *green, int axis,
                           PetscInt k, const Frame *frame, Convolution *result) {
  IbsRows indices = indices_of(kind, padded, axis, k, frame);
  const bool mirrored = mirror_into_table(green->N[axis], &indices);
  const PetscInt centre = PetscMax(0, indices.first + (indices.count - 1) / 2);
  if (axis == 0 && !ibs_rows_hold(green->strip, centre)) return false;
  convolve(padded, ibs_padded_line(padded, k, axis, mirrored),
           frame->line[kind == SUM ? mirrored : !mirrored], frame->width, indices.first, result);
  return true;
}

/* Adds one image. For LANES values of p at a time, the table is summed over q. */
INLINE void add_image(const IbsGreen *green, double sign, const Convolution *x,
                      const Convolution *y, Four total[MEMBERS]) {
  const double *corner = ibs_green_at(green, x->first, y->first), *along_y[MEMBERS];
  for (int m = 0; m < MEMBERS; m++) along_y[m] = (const double *)y->weight[m];
  PetscInt p = 0;
  for (; IBS_HAS_EIGHT && p + LANES < x->length; p += 2 * LANES) {
    Eight sum[MEMBERS][2];
    combine_wide(along_y, 0, y->length, corner + p, green->stride, sum);
    for (int m = 0; m < MEMBERS; m++) {
      const Eight *along_x = (const Eight *)&x->weight[m][p / 4];
      const Eight terms = along_x[0] * sum[m][0] + along_x[1] * sum[m][1];
      total[m] += sign * (((const Four *)&terms)[0] + ((const Four *)&terms)[1]);
    }
  }
  for (; p < x->length; p += LANES) {
    Four sum[MEMBERS][2];
    combine(along_y, 0, y->length, corner + p, green->stride, x->length - p, sum);
    for (int m = 0; m < MEMBERS; m++)
      total[m] += sign * (x->weight[m][p / 4] * sum[m][0] + x->weight[m][p / 4 + 1] * sum[m][1]);
  }
}

/* The version of the shortest lines that serve point k with every member. */
static inline int shortest_for(const IbsPaddedSet *set, PetscInt k, const Group *group) {
  PetscInt *const *start = set->version[0].start;
  double nearest = INFINITY;
  int version = 0;
  for (int m = 0; m < MEMBERS && set->count > 1; m++) {
    const double x = start[0][k] - start[0][group->point[m]];
    const double y = start[1][k] - start[1][group->point[m]];
    nearest = PetscMin(nearest, x * x + y * y);
  }
  while (nearest < set->version[version].least_square_distance) version++;
  return version;
}

/* The members' entries with point k, `pitch` apart, or the strip's part of them. */
INLINE void find_entries(const IbsPaddedSet *set, const IbsGreen *green, PetscInt k,
                         const Group *group, double *entries, size_t pitch) {
  const int version = shortest_for(set, k, group);
  const IbsPadded *padded = &set->version[version];
  const Frame *frame = group->frame[version];
  Four total[MEMBERS] = {0};
  Convolution along_x[2], along_y[2];
  bool here[2];
  for (int x = DIFFERENCE; x <= SUM; x++)
    here[x] = convolve_image(x, padded, green, 0, k, &frame[0], &along_x[x]);
  if (!here[DIFFERENCE] && !here[SUM]) return;
  for (int y = DIFFERENCE; y <= SUM; y++)
    convolve_image(y, padded, green, 1, k, &frame[1], &along_y[y]);
  for (int x = DIFFERENCE; x <= SUM; x++)
    for (int y = DIFFERENCE; y <= SUM && here[x]; y++)
      add_image(green, x == y ? 1 : -1, &along_x[x], &along_y[y], total);
  for (int m = 0; m < group->count; m++) {
    const double sum = (total[m][0] + total[m][1]) + (total[m][2] + total[m][3]);
    /* Reading a fresh page before writing it would take a second fault. */
    entries[m * pitch] = green->strips > 1 ? entries[m * pitch] + sum : sum;
  }
}

typedef struct {
  const IbsPaddedSet *set;
  const IbsGreen *green;
} Tables;

/* Neighbouring points read neighbouring parts of the table, so going along the short rows of a
 * block keeps it in cache. */
IBS_VECTORIZED static void fill_columns(const void *context, const IbsBlock *block) {
  const Tables *tables = context;
  Group groups[IBS_TILE];
  int count = 0;
  for (PetscInt j = 0; j < block->columns; j += groups[count++].count)
    groups[count] = make_group(tables->set, block->columns - j, block->column + j);
  for (PetscInt i = 0; i < block->rows; i++) {
    double *entries = block->entries + i;
    for (const Group *group = groups; group < groups + count; group++) {
      if (block->row[i] <= group->point[MEMBERS - 1])
        find_entries(tables->set, tables->green, block->row[i], group, entries, block->pitch);
      entries += group->count * block->pitch;
    }
  }
}

PetscErrorCode ibs_operators_assemble(IbsOperators operators, int power, double cutoff,
                                      Mat matrix) {
  const bool is_laplacians_own = power == 1 && cutoff == 0;
  IbsPaddedSet set;
  IbsGreen green;
  if (operators->lattice.dimension == 3)
    return ibs_columns_assemble(operators, power, cutoff, matrix);
  PetscCall(ibs_padded_create(&operators->stencil, is_laplacians_own, &set));
  const PetscInt margin = set.version[set.count - 1].width + MOST_SPREAD + LANES;
  MPI_Comm holders = ibs_dense_is_spread(matrix) ? operators->comm : PETSC_COMM_SELF;
  PetscCall(ibs_green_create(holders, &operators->lattice, power, cutoff, margin, &green));
  PetscCall(ibs_event_begin(IBS_EVENT_PAIRS));
  for (int seen = 0; seen < green.strips; seen++) {
    if (seen > 0) PetscCall(ibs_green_pass_on(&green));
    PetscCall(ibs_dense_fill_upper(matrix, fill_columns, &(Tables){.set = &set, .green = &green}));
  }
  ibs_dense_mirror_upper(matrix);
  PetscCall(ibs_event_end(IBS_EVENT_PAIRS));
  PetscCall(ibs_green_destroy(&green));
  return ibs_padded_destroy(&set);
}
