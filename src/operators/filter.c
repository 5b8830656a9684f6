/* E~ H on any points. */
#include "operators/band.h"

#include <ibspec/filter.h>

struct IbsFilter_ {
  MPI_Comm comm;
  IbsStencil stencil;
  IbsBand *band;
  double *ds;
};

PetscErrorCode IbsFilterCreate(MPI_Comm comm, IbsKernel kernel, const PetscReal origin[2],
                               PetscReal h, PetscInt count, const PetscReal x[],
                               const PetscReal y[], const PetscReal ds[], IbsFilter *filter) {
  const IbsKernelInfo *info;
  IbsFilter f;
  PetscCall(IbsKernelGetInfo(kernel, &info));
  IBS_REQUIRE(h > 0 && count > 0, comm, "a filter needs a positive spacing, and points");
  for (PetscInt k = 0; k < count; k++) {
    IBS_REQUIRE(ds[k] > 0 && isfinite(ds[k]), comm,
                "the point %g,%g has ds = %g; it must be positive", x[k], y[k], ds[k]);
    IBS_REQUIRE(hypot(x[k] - origin[0], y[k] - origin[1]) / h < 1e9, comm,
                "the point %g,%g is over 1e9 cells from the origin; check the units of the spacing",
                x[k], y[k]);
  }
  PetscCall(ibs_require_memory(comm, 8.0 * count * (2 * info->reach + 1) * 12, "the filter",
                               "use a narrower kernel"));
  PetscCall(PetscNew(&f));
  f->comm = comm;
  PetscCall(PetscMalloc1(count, &f->ds));
  PetscCall(PetscArraycpy(f->ds, ds, count));
  PetscCall(ibs_stencil_create(kernel, count, x, y, origin, h, &f->stencil));
  PetscCall(ibs_band_create(&f->stencil, f->ds, &f->band));
  *filter = f;
  return 0;
}

PetscErrorCode IbsFilterDestroy(IbsFilter *filter) {
  if (!*filter) return 0;
  PetscCall(ibs_band_destroy(&(*filter)->band));
  PetscCall(ibs_stencil_destroy(&(*filter)->stencil));
  PetscCall(PetscFree((*filter)->ds));
  return PetscFree(*filter);
}

static double integrate(IbsFilter f, const double *values) {
  long double sum = 0;
  for (PetscInt k = 0; k < f->stencil.count; k++) sum += values[k] * f->ds[k];
  return (double)sum;
}

PetscErrorCode IbsFilterApply(IbsFilter f, IbsQuantity quantity, PetscInt passes,
                              PetscReal values[], PetscReal integral[2]) {
  const PetscInt n = f->stencil.count;
  for (PetscInt k = 0; k < n && quantity == IBS_POINT_FORCES; k++) values[k] /= f->ds[k];
  if (integral) integral[0] = integrate(f, values);
  for (PetscInt pass = 0; pass < passes; pass++) {
    for (PetscInt k = 0; k < n; k++) values[k] *= f->ds[k];
    ibs_band_average(f->band, values);
  }
  const double after = integrate(f, values);
  IBS_REQUIRE(isfinite(after), f->comm, "the values overflow in the filter; rescale them");
  if (integral) integral[1] = after;
  for (PetscInt k = 0; k < n && quantity == IBS_POINT_FORCES; k++) values[k] *= f->ds[k];
  return 0;
}
