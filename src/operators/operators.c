/* What the shells of one grid, kernel and surface share. The grid and the kernel are fixed at
 * creation, and the points can be set again. The constructors convert their grids, and the rest
 * works in any dimension. */
#include "operators/operators.h"

#include "geometry/body.h"
#include "kernel/kernel.h"
#include "operators/reserve.h"

static const double most_lost_weight = 1e-3;

PetscErrorCode ibs_operators_create(MPI_Comm comm, const IbsLattice *lattice, IbsKernel kernel,
                                    IbsOperators *operators) {
  IbsOperators o;
  PetscCall(PetscNew(&o));
  *o = (struct IbsOperators_){.references = 1, .lattice = *lattice, .kernel = kernel};
  kernel->references++;
  PetscCall(PetscCommDuplicate(comm, &o->comm, NULL));
  PetscCall(ibs_slab_create(o->comm, ibs_lattice_layers(lattice), &o->slab));
  *operators = o;
  return 0;
}

static PetscErrorCode fill_stencil(IbsOperators o, const IbsPointSet *points) {
  PetscCall(ibs_stencil_set_points(&o->stencil, o->kernel, &o->lattice, points));
  o->info.sum_defect = ibs_stencil_sum_defect(&o->stencil);
  o->info.negative_lobes = (PetscBool)ibs_stencil_has_negative(&o->stencil);
  o->info.lost_weight = ibs_stencil_clip(&o->stencil, &o->lattice);
  return 0;
}

PetscErrorCode ibs_operators_set_points(IbsOperators o, const IbsPointSet *points) {
  PetscCall(fill_stencil(o, points));
  const double lost = o->info.lost_weight;
  if (lost > most_lost_weight && o->points.count > 0) PetscCall(fill_stencil(o, &o->points));
  IBS_REQUIRE(lost <= most_lost_weight, o->comm,
              "at spacing %g, kernel '%s' loses %.2g of its weight past the domain's edge (at most "
              "%g may go); enlarge the domain or refine the grid",
              o->lattice.h, o->kernel->info.name, lost, most_lost_weight);
  o->points = *points;
  PetscCall(ibs_footprint_set_slab(&o->footprint, &o->stencil, &o->lattice, o->slab.rows,
                                   o->lattice.nodes[0]));
  PetscCall(IBS_RESERVE(points->count, &o->values_capacity, &o->values));
  if (!o->band) return 0;
  PetscCall(ibs_band_update(o->band, points->measure));
  return ibs_band_set_own_side(o->band, o->own_side, points);
}

/* The footprint and the filter's band come to about 6 numbers for each run of a point's nodes. */
static PetscErrorCode check_memory(MPI_Comm comm, const IbsLattice *lattice, IbsKernel kernel,
                                   IbsSurface surface) {
  const double runs = surface->points.count * pow(2 * kernel->info.reach, lattice->dimension - 1);
  return ibs_require_memory(comm, 6 * sizeof(double) * runs, "tying the points to the grid",
                            "use a narrower kernel or a larger spacing");
}

static PetscErrorCode create(MPI_Comm comm, IbsLattice lattice, IbsKernel kernel,
                             IbsSurface surface, IbsOperators *operators) {
  IbsOperators o;
  PetscCall(ibs_lattice_check(comm, &lattice));
  PetscCall(check_memory(comm, &lattice, kernel, surface));
  PetscCall(ibs_operators_create(comm, &lattice, kernel, &o));
  o->info.grid = ibs_lattice_grid(&lattice);
  o->info.grid3d = ibs_lattice_grid_3d(&lattice);
  const PetscErrorCode refused = IbsOperatorsSetSurface(o, surface);
  if (refused) PetscCall(IbsOperatorsDestroy(&o));
  PetscCall(refused);
  *operators = o;
  return 0;
}

PetscErrorCode IbsOperatorsCreate(MPI_Comm comm, const IbsGrid *grid, IbsKernel kernel,
                                  IbsSurface surface, IbsOperators *operators) {
  IBS_NOT_NULL(grid);
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(surface);
  IBS_NOT_NULL(operators);
  return create(comm, ibs_lattice_of(grid), kernel, surface, operators);
}

PetscErrorCode IbsOperatorsCreate3D(MPI_Comm comm, const IbsGrid3D *grid, IbsKernel kernel,
                                    IbsSurface surface, IbsOperators *operators) {
  IBS_NOT_NULL(grid);
  IBS_NOT_NULL(kernel);
  IBS_NOT_NULL(surface);
  IBS_NOT_NULL(operators);
  return create(comm, ibs_lattice_of_3d(grid), kernel, surface, operators);
}

PetscErrorCode IbsOperatorsSetSurface(IbsOperators operators, IbsSurface surface) {
  IBS_NOT_NULL(operators);
  IBS_NOT_NULL(surface);
  const IbsPointSet points = ibs_point_set_of(&surface->points);
  const bool has_shells = operators->references > 1;
  IBS_CHECK(operators->dependents == 0, operators->comm, PETSC_ERR_ORDER,
            "an IbsPoisson holds data for the present surface; destroy it first");
  IBS_CHECK(!has_shells || points.count == operators->points.count, operators->comm,
            PETSC_ERR_ARG_SIZ,
            "the surface has %d points, but the shells were made for %d; sample it by "
            "IBS_SAMPLE_COUNT, or destroy the shells first",
            (int)points.count, (int)operators->points.count);
  PetscCall(ibs_surface_require_inside(operators->comm, surface, &operators->lattice));
  PetscCall(ibs_operators_set_points(operators, &points));
  surface->references++; /* first, since it may be the present surface */
  PetscCall(IbsSurfaceDestroy(&operators->surface));
  operators->surface = surface;
  operators->info.points = &surface->points;
  return 0;
}

PetscErrorCode IbsOperatorsSetOwnSide(IbsOperators operators, PetscBool own_side) {
  IBS_NOT_NULL(operators);
  IBS_REQUIRE(!own_side || operators->lattice.dimension == 2, operators->comm,
              "only curves in a plane have sides to keep to");
  operators->own_side = own_side;
  return operators->band ? ibs_band_set_own_side(operators->band, own_side, &operators->points) : 0;
}

PetscErrorCode IbsOperatorsDestroy(IbsOperators *operators) {
  IBS_NOT_NULL(operators);
  IbsOperators o = *operators;
  *operators = NULL;
  if (!o || --o->references > 0) return 0;
  PetscCall(ibs_laplacian_destroy(&o->laplacian));
  PetscCall(ibs_band_destroy(&o->band));
  PetscCall(ibs_footprint_destroy(&o->footprint));
  PetscCall(ibs_stencil_destroy(&o->stencil));
  PetscCall(IbsSurfaceDestroy(&o->surface));
  PetscCall(IbsKernelDestroy(&o->kernel));
  PetscCall(PetscCommDestroy(&o->comm));
  PetscCall(PetscFree(o->values));
  PetscCall(PetscFree(o->field));
  return PetscFree(o);
}

PetscErrorCode IbsOperatorsGetInfo(IbsOperators operators, const IbsOperatorsInfo **info) {
  IBS_NOT_NULL(operators);
  IBS_NOT_NULL(info);
  *info = &operators->info;
  return 0;
}

PetscErrorCode ibs_operators_need_laplacian(IbsOperators o) {
  if (!o->laplacian) PetscCall(ibs_laplacian_create(&o->slab, &o->lattice, &o->laplacian));
  return 0;
}

PetscErrorCode ibs_operators_need_band(IbsOperators o) {
  if (o->band) return 0;
  PetscCall(ibs_band_create(&o->stencil, o->points.measure, &o->band));
  return ibs_band_set_own_side(o->band, o->own_side, &o->points);
}

/* The extra entry gives a rank that has no rows an array too. */
PetscErrorCode ibs_operators_need_field(IbsOperators o) {
  if (!o->field) PetscCall(PetscMalloc1(o->footprint.size + 1, &o->field));
  return 0;
}

void ibs_operators_spread(IbsOperators o, const double *values, double *field) {
  if (o->footprint.size == 0) return;
  memset(field, 0, o->footprint.size * sizeof *field);
  ibs_spread(&o->stencil, &o->footprint, 1, values, field);
}

PetscErrorCode ibs_operators_interpolate(IbsOperators o, const double *field, double *values) {
  ibs_interpolate(&o->stencil, &o->footprint, field, values);
  return ibs_slab_sum(&o->slab, values, (size_t)o->stencil.count);
}
