/* Stencils, footprints, the band and the filter in one, two and three dimensions, against a dense E
 * that is built here from the kernel alone. */
#include "check.h"

#include "operators/filter.h"
#include "operators/operators.h"

enum { COUNT = 23, MOST_NODES = 15 * 13 * 12 };

static const char *const kernels[] = {"roma", "bspline:6", "m4prime", "bspline:1", "hat-s1"};

typedef struct {
  const char *name;
  IbsKernel kernel;
  IbsLattice lattice;
  IbsPointSet points;
  int nodes;
  double position[3][COUNT], measure[COUNT];
  double values[COUNT], field[MOST_NODES]; /* arbitrary */
  double E[COUNT][MOST_NODES];
} Case;

/* Irregular numbers in (0, 1). */
static double scatter(int index, int seed) {
  return fmod(fabs(1000 * sin(12.9898 * index + 78.233 * seed)), 1);
}

static double coordinate(const IbsLattice *lattice, int node, int axis) {
  for (int before = 0; before < axis; before++) node /= lattice->nodes[before];
  return lattice->origin[axis] + node % lattice->nodes[axis] * lattice->h;
}

/* The points stay `margin` cells inside the grid. */
static void scatter_points(Case *c, int seed, double margin) {
  const IbsLattice *lattice = &c->lattice;
  for (int k = 0; k < COUNT; k++) {
    c->measure[k] = 0.5 + scatter(k, seed + 3);
    c->values[k] = k == 4 ? 0 : scatter(k, seed + 4) - 0.5;
    for (int i = 0; i < c->nodes; i++) c->E[k][i] = 1;
    for (int axis = 0; axis < lattice->dimension; axis++) {
      const double cells =
          margin + (lattice->nodes[axis] - 1 - 2 * margin) * scatter(k, seed + axis);
      c->position[axis][k] = lattice->origin[axis] + cells * lattice->h;
      double phi[15];
      for (int node = 0; node < lattice->nodes[axis]; node++)
        OK(IbsKernelEvaluate(c->kernel, node - cells, &phi[node]));
      for (int i = 0; i < c->nodes; i++)
        c->E[k][i] *=
            phi[lround((coordinate(lattice, i, axis) - lattice->origin[axis]) / lattice->h)];
    }
  }
}

static void set_up(Case *c, const char *name, int dimension) {
  c->name = name;
  c->lattice = (IbsLattice){
      .dimension = dimension, .nodes = {15, 13, 12}, .origin = {-1, 0.3, 2}, .h = 0.25};
  c->points = (IbsPointSet){.dimension = dimension,
                            .count = COUNT,
                            .position = {c->position[0], c->position[1], c->position[2]},
                            .measure = c->measure};
  c->nodes = 1;
  for (int axis = 0; axis < dimension; axis++) c->nodes *= c->lattice.nodes[axis];
  for (int i = 0; i < c->nodes; i++) c->field[i] = scatter(i, 9) - 0.5;
  OK(IbsKernelCreate(WORLD, name, &c->kernel));
  scatter_points(c, 0, 3);
}

static void for_every_case(void (*check)(Case *c)) {
  static Case c;
  for (int dimension = 1; dimension <= 3; dimension++) {
    for (int i = 0; i < LENGTH(kernels); i++) {
      set_up(&c, kernels[i], dimension);
      check(&c);
      OK(IbsKernelDestroy(&c.kernel));
    }
  }
}

static double plain_spread(const Case *c, const double *values, int node) {
  double sum = 0;
  for (int k = 0; k < COUNT; k++) sum += c->E[k][node] * values[k];
  return sum;
}

static double plain_interpolate(const Case *c, const double *field, int k) {
  double sum = 0;
  for (int i = 0; i < c->nodes; i++) sum += c->E[k][i] * field[i];
  return sum;
}

/* As `parts` ranks would: each spreads onto its own layers, and their interpolations add up. */
static void check_slabs(const Case *c, const IbsStencil *stencil, int parts) {
  const IbsRows layers = {.count = ibs_lattice_layers(&c->lattice)};
  IbsFootprint footprint = {0};
  double spread[MOST_NODES] = {0}, sum[COUNT] = {0}, part[COUNT], on_grid = 0, on_points = 0;
  size_t first = 0;
  for (int p = 0; p < parts; p++) {
    OK(ibs_footprint_set_slab(&footprint, stencil, &c->lattice, ibs_rows_part(layers, p, parts),
                              c->lattice.nodes[0]));
    ibs_spread(stencil, &footprint, 2, c->values, spread + first);
    ibs_interpolate(stencil, &footprint, c->field + first, part);
    for (int k = 0; k < COUNT; k++) sum[k] += part[k];
    first += footprint.size;
  }
  assert_int_equal(first, c->nodes);
  for (int i = 0; i < c->nodes; i++) {
    NEAR(c->name, spread[i], 2 * plain_spread(c, c->values, i), 1e-13);
    on_grid += spread[i] * c->field[i];
  }
  for (int k = 0; k < COUNT; k++) {
    NEAR(c->name, sum[k], plain_interpolate(c, c->field, k), 1e-13);
    on_points += 2 * sum[k] * c->values[k];
  }
  NEAR("adjointness", on_grid, on_points, 1e-13);
  OK(ibs_footprint_destroy(&footprint));
}

static void check_transfers(Case *c) {
  IbsStencil stencil = {0};
  OK(ibs_stencil_set_points(&stencil, c->kernel, &c->lattice, &c->points));
  NEAR(c->name, ibs_stencil_sum_defect(&stencil), 0, 1e-13);
  for (int parts = 1; parts <= 5; parts += 2) check_slabs(c, &stencil, parts);
  OK(ibs_stencil_destroy(&stencil));
}

TEST(spreading_and_interpolation_are_the_plain_sums_on_any_slabs) {
  for_every_case(check_transfers);
}

/* The second grid is narrower than the kernels, so the lines get shorter. */
static void check_clipping(Case *c) {
  IbsStencil stencil = {0};
  for (int narrow = 0; narrow < 2; narrow++) {
    if (narrow) {
      c->nodes = c->nodes / c->lattice.nodes[0] * 2;
      c->lattice.nodes[0] = 2;
    }
    scatter_points(c, 20, 0);
    OK(ibs_stencil_set_points(&stencil, c->kernel, &c->lattice, &c->points));
    const bool has_negative = ibs_stencil_has_negative(&stencil);
    assert_int_equal(has_negative, strcmp(c->name, "m4prime") == 0);
    const double lost = ibs_stencil_clip(&stencil, &c->lattice);
    double least_kept = 1;
    for (int k = 0; k < COUNT; k++) {
      double kept = 0;
      for (int i = 0; i < c->nodes; i++) kept += c->E[k][i];
      least_kept = fmin(least_kept, kept);
    }
    if (!has_negative) NEAR(c->name, lost, 1 - least_kept, 1e-13);
    check_slabs(c, &stencil, 2);
  }
  OK(ibs_stencil_destroy(&stencil));
}

TEST(clipping_drops_just_what_lies_off_the_grid) {
  for_every_case(check_clipping);
}

/* Every kernel here but the box has zeroth and first moments 1 and 0 on each axis. */
static void check_moments(Case *c) {
  IbsOperators operators;
  double values[COUNT];
  if (strcmp(c->name, "bspline:1") == 0) return;
  OK(ibs_operators_create(WORLD, &c->lattice, c->kernel, &operators));
  OK(ibs_operators_set_points(operators, &c->points));
  const int first = operators->slab.rows.first * c->nodes / ibs_lattice_layers(&c->lattice);
  for (int i = 0; i < c->nodes; i++) {
    c->field[i] = 1;
    for (int axis = 0; axis < c->lattice.dimension; axis++)
      c->field[i] *= axis + 1 + coordinate(&c->lattice, i, axis);
  }
  OK(ibs_operators_interpolate(operators, c->field + first, values));
  for (int k = 0; k < COUNT; k++) {
    double exact = 1;
    for (int axis = 0; axis < c->lattice.dimension; axis++)
      exact *= axis + 1 + c->position[axis][k];
    NEAR(c->name, values[k], exact, 1e-12);
  }
  if (c->lattice.dimension == 1)
    REFUSED(ibs_operators_need_laplacian(operators), "need a 2-D or a 3-D grid");
  OK(IbsOperatorsDestroy(&operators));
}

TEST(operators_interpolate_a_multilinear_field_exactly) {
  for_every_case(check_moments);
}

/* The same stencil and band serve two sets of points in turn. */
static void check_overlap(Case *c) {
  IbsStencil stencil = {0};
  IbsBand *band = NULL;
  for (int seed = 0; seed <= 30; seed += 30) {
    double values[COUNT], spread[MOST_NODES];
    Mat overlap;
    scatter_points(c, seed, seed ? 3 : 5);
    OK(ibs_stencil_set_points(&stencil, c->kernel, &c->lattice, &c->points));
    OK(band ? ibs_band_update(band, c->measure) : ibs_band_create(&stencil, c->measure, &band));
    memcpy(values, c->values, sizeof values);
    ibs_band_overlap(band, values);
    OK(ibs_dense_create_whole(WORLD, COUNT, COUNT, &overlap));
    OK(ibs_stencil_assemble_overlap(&stencil, overlap));
    for (int i = 0; i < c->nodes; i++) spread[i] = plain_spread(c, c->values, i);
    for (int k = 0; k < COUNT; k++) {
      NEAR(c->name, values[k], plain_interpolate(c, spread, k), 1e-13);
      for (int l = 0; l < COUNT; l++)
        NEAR(c->name, ibs_dense_column(overlap, k)[l], plain_interpolate(c, c->E[l], k), 1e-13);
    }
    OK(MatDestroy(&overlap));
  }
  OK(ibs_band_destroy(&band));
  OK(ibs_stencil_destroy(&stencil));
}

TEST(the_band_and_the_overlap_give_e_times_its_transpose) {
  for_every_case(check_overlap);
}

/* Of four runs of two nodes, the first two share a node. The others differ in z or in y alone. */
TEST(the_band_holds_each_node_once) {
  static const PetscInt starts[3][4] = {{0, 1, 1, 1}, {0, 0, 0, 1}, {0, 0, 1, 1}};
  static const ptrdiff_t offsets[4] = {0, 1, 3, 5};
  IbsStencil stencil = {0};
  IbsFootprint footprint = {0};
  OK(ibs_stencil_resize(&stencil, 3, 4, (const PetscInt[]){2, 1, 1}));
  for (int axis = 0; axis < 3; axis++)
    memcpy(stencil.start[axis], starts[axis], sizeof starts[axis]);
  OK(ibs_footprint_set_band(&footprint, &stencil));
  assert_int_equal(footprint.size, 7);
  assert_memory_equal(footprint.offset, offsets, sizeof offsets);
  OK(ibs_footprint_destroy(&footprint));
  OK(ibs_stencil_destroy(&stencil));
}

static void check_against_plain_filter(const Case *c, const double *filtered) {
  double forces[COUNT], mean[MOST_NODES];
  for (int k = 0; k < COUNT; k++) forces[k] = c->values[k] * c->measure[k];
  for (int i = 0; i < c->nodes; i++) {
    const double density = plain_spread(c, c->measure, i);
    mean[i] = density > 0 ? plain_spread(c, forces, i) / density : 0;
  }
  for (int k = 0; k < COUNT; k++) NEAR(c->name, filtered[k], plain_interpolate(c, mean, k), 1e-13);
}

static void check_filter(Case *c) {
  IbsFilter filter;
  OK(ibs_filter_create(WORLD, c->kernel, &c->lattice, &c->points, &filter));
  for (int pass = 0; pass < 2; pass++) {
    double constant[COUNT], values[COUNT], before = 0, after = 0;
    for (int k = 0; k < COUNT; k++) constant[k] = 3;
    memcpy(values, c->values, sizeof values);
    OK(IbsFilterApply(filter, IBS_STRESSES, 2, constant, NULL));
    OK(IbsFilterApply(filter, IBS_STRESSES, 1, values, NULL));
    for (int k = 0; k < COUNT; k++) {
      NEAR(c->name, constant[k], 3, 1e-13);
      before += c->values[k] * c->measure[k];
      after += values[k] * c->measure[k];
    }
    NEAR(c->name, after, before, 1e-13);
    if (strcmp(c->name, "m4prime") != 0) check_against_plain_filter(c, values);
    scatter_points(c, 40, 3);
    OK(ibs_filter_set_points(filter, &c->points));
  }
  OK(IbsFilterDestroy(&filter));
}

TEST(the_filter_is_the_plain_mean_and_keeps_constants_and_the_integral) {
  for_every_case(check_filter);
}

TEST(the_public_filter_follows_points_in_space_and_refuses_those_of_a_plane) {
  static Case c;
  IbsFilter filter;
  double values[COUNT], *x = c.position[0], *y = c.position[1], *z = c.position[2];
  set_up(&c, "roma", 3);
  OK(IbsFilterCreate3D(WORLD, c.kernel, c.lattice.origin, c.lattice.h, COUNT, x, y, z, c.measure,
                       &filter));
  scatter_points(&c, 40, 3);
  OK(IbsFilterSetPoints3D(filter, COUNT, x, y, z, c.measure));
  REFUSED(IbsFilterSetPoints(filter, COUNT, x, y, c.measure), "the filter was made in 3-D");
  memcpy(values, c.values, sizeof values);
  OK(IbsFilterApply(filter, IBS_STRESSES, 1, values, NULL));
  check_against_plain_filter(&c, values);
  OK(IbsFilterDestroy(&filter));
  OK(IbsKernelDestroy(&c.kernel));
}

TEST(a_point_is_not_its_own_neighbour_even_beside_its_twin) {
  const double flat[] = {0, 0, 0, 0}, z[] = {5, 0, 1, 0};
  PetscInt found[4][2];
  OK(IbsFindNeighbours(4, flat, flat, z, 2, found[0]));
  assert_memory_equal(found[1], ((PetscInt[]){3, 2}), sizeof found[1]);
  assert_memory_equal(found[3], ((PetscInt[]){1, 2}), sizeof found[3]);
  assert_int_equal(found[0][0], 2);
  REFUSED(IbsFindNeighbours(4, flat, flat, z, 4, found[0]), "cannot have 4 neighbours");
}

TEST(points_and_a_grid_of_different_dimensions_are_refused) {
  static Case c;
  IbsStencil stencil = {0};
  set_up(&c, "roma", 3);
  c.points.dimension = 2;
  REFUSED(ibs_stencil_set_points(&stencil, c.kernel, &c.lattice, &c.points),
          "2-D, but the grid is 3-D");
  REFUSED(ibs_stencil_resize(&stencil, 4, 1, (const PetscInt[]){1, 1, 1, 1}), "use 1 to 3");
  OK(IbsKernelDestroy(&c.kernel));
}

MAIN(T(spreading_and_interpolation_are_the_plain_sums_on_any_slabs),
     T(clipping_drops_just_what_lies_off_the_grid),
     T(operators_interpolate_a_multilinear_field_exactly),
     T(the_band_and_the_overlap_give_e_times_its_transpose), T(the_band_holds_each_node_once),
     T(the_filter_is_the_plain_mean_and_keeps_constants_and_the_integral),
     T(the_public_filter_follows_points_in_space_and_refuses_those_of_a_plane),
     T(a_point_is_not_its_own_neighbour_even_beside_its_twin),
     T(points_and_a_grid_of_different_dimensions_are_refused))
