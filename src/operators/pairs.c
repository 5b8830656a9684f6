/* E W E^T without a solve on a 2-D grid, one pair of points at a time.
 *
 * W is four images of the Green's table g (grid/green.h), and the kernel is a product of one line
 * of weights on each axis. So the entry of points k and l is
 *
 *   the sum over p and q of g(p, q) (dx(p) - sx(p)) (dy(q) - sy(q)).
 *
 * Here dx(p) sums the products of their x weights over the nodes whose indices differ by p, and
 * sx(p) over those whose indices add up to p. Each is a 1-D convolution, as are dy and sy. The cost
 * is that of one small patch of the table for each image. */
#include "grid/green.h"
#include "operators/columns.h"
#include "operators/padded.h"
#include "operators/routes.h"

/* These functions are inlined into fill_columns(), which is compiled once per instruction set. */
#define INLINE static inline __attribute__((always_inline))

enum { LANES = IBS_PADDED_LANES };

/* A vector type of eight would go through memory on a machine whose registers hold four. So the
 * lanes are arrays, and each instruction set gets vectors of its own width. */
INLINE void add_multiple(double sum[LANES], double factor, const double *lanes) {
#pragma omp simd
  for (int j = 0; j < LANES; j++) sum[j] += factor * lanes[j];
}

enum { X_DIFFERENCE, X_SUM, Y_DIFFERENCE, Y_SUM, CONVOLUTIONS };

/* The convolution of the lines u and v. Its first entry belongs to index `first` of the table. */
typedef struct {
  const double *u, *v;
  ptrdiff_t first;
} Convolution;

/* The table is even about 0 and about N, and holds only that range and a margin. A convolution that
 * lies outside is mirrored into it, by reversing both of its lines. */
static inline void place(const IbsPadded *padded, PetscInt N, int axis, PetscInt k, PetscInt l,
                         Convolution *of_difference, Convolution *of_sum) {
  const PetscInt *start = padded->start[axis], last = padded->width - 1;
  /* These are the middles of the two ranges. A node's index from the boundary is its own plus 1. */
  const PetscInt difference = start[k] - start[l], sum = start[k] + start[l] + 2 + last;
  const bool negative = difference<0, beyond = sum> N;
  *of_difference = (Convolution){.u = ibs_padded_line(padded, k, axis, negative),
                                 .v = ibs_padded_line(padded, l, axis, !negative),
                                 .first = PetscAbsInt(difference) - last + padded->skip};
  *of_sum = (Convolution){.u = ibs_padded_line(padded, k, axis, beyond),
                          .v = ibs_padded_line(padded, l, axis, beyond),
                          .first = (beyond ? 2 * N - sum : sum) - last + padded->skip};
}

INLINE void convolve(const IbsPadded *padded, const Convolution lines[CONVOLUTIONS],
                     double result[CONVOLUTIONS][2 * IBS_PADDED_WIDEST]) {
  for (PetscInt t = 0; t < padded->length; t += LANES) {
    const PetscInt at = padded->skip + t, end = PetscMin(padded->width, at + LANES);
    double sum[CONVOLUTIONS][LANES] = {{0}};
    for (PetscInt a = PetscMax(0, at - padded->width + 1); a < end; a++)
      for (int i = 0; i < CONVOLUTIONS; i++)
        add_multiple(sum[i], lines[i].u[a], lines[i].v + at - a);
    for (int i = 0; i < CONVOLUTIONS; i++) memcpy(result[i] + t, sum[i], sizeof sum[i]);
  }
}

/* For LANES values of p at a time, the table is summed over q, against dy and against sy. */
INLINE double entry(const IbsPadded *padded, const IbsGreen *green, PetscInt k, PetscInt l) {
  _Alignas(64) double weight[CONVOLUTIONS][2 * IBS_PADDED_WIDEST];
  Convolution lines[CONVOLUTIONS];
  double total[LANES] = {0};
  place(padded, green->N[0], 0, k, l, &lines[X_DIFFERENCE], &lines[X_SUM]);
  place(padded, green->N[1], 1, k, l, &lines[Y_DIFFERENCE], &lines[Y_SUM]);
  convolve(padded, lines, weight);
  for (PetscInt p = 0; p < padded->length; p += LANES) {
    const double *direct_row = green->origin + lines[Y_DIFFERENCE].first * green->stride + p;
    const double *image_row = green->origin + lines[Y_SUM].first * green->stride + p;
    double direct[2][LANES] = {{0}}, image[2][LANES] = {{0}};
    for (PetscInt q = 0; q < padded->length; q++) {
      for (int x = X_DIFFERENCE; x <= X_SUM; x++) {
        add_multiple(direct[x], weight[Y_DIFFERENCE][q], direct_row + lines[x].first);
        add_multiple(image[x], weight[Y_SUM][q], image_row + lines[x].first);
      }
      direct_row += green->stride;
      image_row += green->stride;
    }
#pragma omp simd
    for (int j = 0; j < LANES; j++)
      total[j] += weight[X_DIFFERENCE][p + j] * (direct[X_DIFFERENCE][j] - image[X_DIFFERENCE][j]) -
                  weight[X_SUM][p + j] * (direct[X_SUM][j] - image[X_SUM][j]);
  }
  return ((total[0] + total[4]) + (total[1] + total[5])) +
         ((total[2] + total[6]) + (total[3] + total[7]));
}

static inline const IbsPadded *shortest_for(const IbsPaddedSet *set, PetscInt k, PetscInt l) {
  const IbsPadded *padded = set->version;
  const double x = padded->start[0][k] - padded->start[0][l];
  const double y = padded->start[1][k] - padded->start[1][l];
  while (x * x + y * y < padded->least_square_distance) padded++;
  return padded;
}

typedef struct {
  const IbsPaddedSet *set;
  const IbsGreen *green;
} Tables;

/* Neighbouring points read neighbouring parts of the table, so going along the short rows of a
 * block keeps it in cache. */
IBS_VECTORIZED static void fill_columns(const void *context, const IbsBlock *block) {
  const Tables *tables = context;
  for (PetscInt i = 0; i < block->rows; i++)
    for (PetscInt j = 0; j < block->columns; j++) {
      const PetscInt k = block->row[i], l = block->column[j];
      if (k <= l)
        block->entries[j * block->pitch + i] =
            entry(shortest_for(tables->set, k, l), tables->green, k, l);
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
  const PetscInt margin = set.version[set.count - 1].width + LANES;
  PetscCall(ibs_green_create(&operators->lattice, power, cutoff, margin, &green));
  PetscCall(ibs_event_begin(IBS_EVENT_PAIRS));
  PetscCall(
      ibs_dense_fill_symmetric(matrix, fill_columns, &(Tables){.set = &set, .green = &green}));
  PetscCall(ibs_event_end(IBS_EVENT_PAIRS));
  PetscCall(ibs_green_destroy(&green));
  return ibs_padded_destroy(&set);
}
