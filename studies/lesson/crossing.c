#include "lesson/crossing.h"

#include "lesson/pack.h"

/* The cells are large enough to see, and the exact source is 1, so any bump in f is an error. */
static const double h = 0.1, radius = 0.5;
static const double widest_spacing = 4; /* which leaves seven points */
enum { STEPS = 20 };

typedef struct {
  IbsGrid grid;
  IbsKernel kernel;
  double spacing; /* ds / h */
  bool singular;  /* at any stop so far */
} Crossing;

/* Adds the computed source f, and d = b - A 1. */
static PetscErrorCode add_solution(Run *run, IbsPoisson poisson, json_t *stop) {
  Vec b, ones, work;
  Mat A;
  PetscCall(IbsPoissonGetSystem(poisson, &A, &b, &ones));
  PetscCall(VecDuplicate(b, &work));
  BLAME("--kernel", IbsPoissonSolve(poisson, work));
  PetscCall(pack_vector(run, stop, "f", work));
  PetscCall(MatResidual(A, b, ones, work));
  PetscCall(pack_vector(run, stop, "d", work));
  return VecDestroy(&work);
}

static PetscErrorCode add_stop(Run *run, Crossing *crossing, double shift, json_t *stops) {
  const IbsPoissonInfo *info;
  IbsBody circle;
  IbsSurface surface;
  IbsOperators operators;
  IbsPoisson poisson;
  json_t *stop = json_pack("{sf}", "shift", shift);
  json_array_append_new(stops, stop);
  PetscCall(IbsBodyCreate(run->comm, run_format(run, "circle:%g", radius), &circle));
  PetscCall(IbsBodyPlace(circle, 1, 0, (PetscReal[]){shift * h, 0}));
  PetscCall(
      IbsSurfaceCreate(run->comm, 1, &circle, IBS_SAMPLE_SPACING, crossing->spacing * h, &surface));
  PetscCall(IbsOperatorsCreate(run->comm, &crossing->grid, crossing->kernel, surface, &operators));
  PetscCall(IbsPoissonCreate(operators, "1", &poisson));
  PetscCall(add_solution(run, poisson, stop));
  PetscCall(IbsPoissonGetInfo(poisson, &info));
  crossing->singular |= info->singular;
  PetscCall(IbsPoissonDestroy(&poisson));
  PetscCall(IbsOperatorsDestroy(&operators));
  PetscCall(IbsSurfaceDestroy(&surface));
  return IbsBodyDestroy(&circle);
}

PetscErrorCode crossing_add(Run *run, const Case *c, IbsKernel kernel, json_t *entry) {
  const IbsKernelInfo *info;
  Crossing crossing = {.kernel = kernel, .spacing = fmin(c->spacing, widest_spacing)};
  PetscCall(IbsKernelGetInfo(kernel, &info));
  const double edge = ceil(radius + h + info->reach * h);
  PetscCall(IbsGridCover(run->comm, (PetscReal[]){-edge, edge, -edge, edge}, h, &crossing.grid));
  json_t *stops = json_array();
  json_object_set_new(entry, "crossing",
                      json_pack("{sf sf sf sf so}", "h", h, "radius", radius, "edge", edge,
                                "spacing", crossing.spacing, "stops", stops));
  for (int step = 0; step <= STEPS; step++)
    PetscCall(add_stop(run, &crossing, (double)step / STEPS, stops));
  if (crossing.singular)
    run_warn(run,
             "%s: A is numerically singular on the small circle that the student drags, so its "
             "source there is round-off; use a larger --spacing, or another kernel",
             c->kernel);
  return 0;
}
