/* What is added to the head is harmonic, and cancels the acceleration through each side. For the
 * part a cos(k along) of that acceleration, with `depth` measured inward over a box of width W,
 * it is
 *
 *   a cos(k along) cosh(k (W - depth)) / (k sinh(k W)),   or a (W - depth)^2 / 2 W if k = 0.
 *
 * The four terms with k = 0 are harmonic together, as no fluid is made. Lengths are in cells. */
#include "flow/outer_box.h"

#include "grid/nested/boundary.h"

enum { MODES = 24 }; /* a higher one dies out within a small part of the box */

/* The axis that a side runs along. */
static int axis_of(IbsSide side) {
  return side < IBS_LEFT ? 0 : 1;
}

static size_t start_of(const IbsNest *nest, IbsSide side) {
  return ibs_side_start((size_t)nest->grid.nx, (size_t)nest->grid.ny, side);
}

/* The node that is `along` a side, and `depth` inside it. */
static void locate(const IbsNest *nest, IbsSide side, PetscInt along, PetscInt depth,
                   PetscInt node[2]) {
  const int axis = axis_of(side);
  node[axis] = along;
  node[1 - axis] = side == IBS_BOTTOM || side == IBS_LEFT ? depth : nest->cells[1 - axis] - depth;
}

/* cos(m angle) for every mode, by Chebyshev's recurrence. */
static void find_cosines(double angle, double cosine[MODES]) {
  cosine[0] = 1;
  cosine[1] = cos(angle);
  for (int m = 2; m < MODES; m++) cosine[m] = 2 * cosine[1] * cosine[m - 1] - cosine[m - 2];
}

/* The inward slope of P that the term omega grad psi leaves unbalanced, in cosine modes. Each rank
 * adds the nodes that it owns. On the edge itself the head, omega and psi are zero. */
static void analyse(const IbsFluid *fluid, const double *head, IbsSide side, double a[MODES]) {
  const IbsNest *nest = &fluid->nest;
  const PetscInt level = nest->levels - 1, cells = nest->cells[axis_of(side)];
  const double inward_y = (side == IBS_BOTTOM) - (side == IBS_TOP);
  const double stream = inward_y * ibs_nest_grid(nest, level).h * fluid->stream;
  for (PetscInt along = 1; along < cells; along++) {
    PetscInt node[2];
    locate(nest, side, along, 1, node);
    if (!ibs_rows_hold(nest->slab.rows, node[1])) continue;
    const double omega = ibs_nest_row(nest, fluid->fields.omega, level, node[1])[node[0]];
    const double psi = ibs_nest_row(nest, fluid->fields.psi, level, node[1])[node[0]];
    const double slope =
        ibs_nest_row(nest, head, level, node[1])[node[0]] + omega / 2 * (psi + stream);
    double cosine[MODES];
    find_cosines(M_PI * along / cells, cosine);
    for (int m = 0; m < PetscMin(MODES, cells); m++)
      a[m] += (m ? 2.0 : 1.0) / cells * slope * cosine[m];
  }
}

/* What the modes of one side add at a node. Mode m's exponentials are the first one's to the m. */
static double synthesize(const IbsNest *nest, IbsSide side, const double a[MODES],
                         const PetscInt node[2]) {
  const int axis = axis_of(side);
  const double width = nest->cells[1 - axis];
  const double depth =
      side == IBS_BOTTOM || side == IBS_LEFT ? node[1 - axis] : width - node[1 - axis];
  double sum = a[0] * pow(width - depth, 2) / (2 * width);
  const double k = M_PI / nest->cells[axis];
  const double direct = exp(-k * depth), across_and_back = exp(-2 * k * width);
  const double reflected = exp(k * (depth - 2 * width));
  double cosine[MODES], direct_m = 1, reflected_m = 1, across_and_back_m = 1;
  find_cosines(k * node[axis], cosine);
  for (int m = 1; m < MODES; m++) {
    direct_m *= direct;
    reflected_m *= reflected;
    across_and_back_m *= across_and_back;
    sum += a[m] * cosine[m] * (direct_m + reflected_m) / (m * k * (1 - across_and_back_m));
  }
  return sum;
}

PetscErrorCode ibs_outer_box_find_head(const IbsFluid *fluid, const double *head, double **edges) {
  const IbsNest *nest = &fluid->nest;
  double a[IBS_SIDES * MODES] = {0}, mean = 0;
  for (IbsSide side = IBS_BOTTOM; side < IBS_SIDES; side++)
    analyse(fluid, head, side, a + (size_t)side * MODES);
  PetscCall(ibs_slab_sum(&nest->slab, a, IBS_LENGTH(a)));
  PetscCall(PetscCalloc1(ibs_edges_size(nest), edges));
  for (IbsSide side = IBS_BOTTOM; side < IBS_SIDES; side++) {
    double *edge = *edges + start_of(nest, side);
    for (PetscInt along = 0; along <= nest->cells[axis_of(side)]; along++) {
      PetscInt node[2];
      locate(nest, side, along, 0, node);
      for (IbsSide source = IBS_BOTTOM; source < IBS_SIDES; source++)
        edge[along] += synthesize(nest, source, a + (size_t)source * MODES, node);
      if (axis_of(side) == 0) mean += edge[along] / (2.0 * nest->grid.nx);
    }
  }
  for (size_t i = 0; i < ibs_edges_size(nest); i++) (*edges)[i] -= mean;
  return 0;
}

void ibs_outer_box_impose(const IbsNest *nest, const double *edges, PetscInt j, double *row) {
  const double weight = pow(ibs_nest_grid(nest, nest->levels - 1).h, -2);
  row[1] += weight * edges[start_of(nest, IBS_LEFT) + j];
  row[nest->cells[0] - 1] += weight * edges[start_of(nest, IBS_RIGHT) + j];
  for (PetscInt i = 1; i < nest->cells[0]; i++) {
    if (j == 1) row[i] += weight * edges[start_of(nest, IBS_BOTTOM) + i];
    if (j == nest->cells[1] - 1) row[i] += weight * edges[start_of(nest, IBS_TOP) + i];
  }
}

void ibs_outer_box_extend(const IbsNest *nest, double *field) {
  const IbsRows rows = nest->slab.rows;
  const size_t bytes = nest->grid.nx * sizeof *field;
  for (PetscInt j = rows.first; j < rows.first + rows.count; j++) {
    double *row = ibs_nest_row(nest, field, nest->levels - 1, j);
    row[0] = row[1];
    row[nest->cells[0]] = row[nest->cells[0] - 1];
    if (j == 1) memcpy(row - nest->pitch, row, bytes);
    if (j == nest->cells[1] - 1) memcpy(row + nest->pitch, row, bytes);
  }
}
