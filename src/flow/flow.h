/* A flow, from the inside. Surface arrays are whole on every rank, x components before y. They
 * hold point forces q on the fluid, which are minus the stress times ds. */
#ifndef IBS_SRC_FLOW_H
#define IBS_SRC_FLOW_H

#include "geometry/body.h"
#include "grid/nested/nest.h"
#include "operators/band.h"

#include <ibspec/flow.h>

/* Between steps, the overlaps, edges and neighbours' rows of both are up to date. Within a step psi
 * holds the sine modes of omega, which keeps one field out of the cache. */
typedef struct {
  double *omega, *psi;
} IbsFlowFields;

/* One component of the velocity, at the points. */
typedef struct {
  IbsStencil faces; /* E, on its staggered grid */
  IbsStencil curl;  /* E times the difference that gives it from psi, on the nodes */
  IbsFootprint footprint;
  IbsBand *band;
  double *overlap; /* the Cholesky factor of E E^T, for explicit forcing */
} IbsComponent;

struct IbsFlow_ {
  MPI_Comm comm;
  int references;
  IbsFlowInfo info;
  IbsSurface surface;
  char kernel[64];
  PetscInt offset[2];
  double reynolds, stream, spin, kick;
  double least_spacing; /* the ds / h below which the points are too crowded for the kernel */
  IbsForcing forcing;
  IbsComponent component[2];
  IbsRows touched; /* the rows of level 0 that the points reach */
  double *force;   /* q of the last step */
  double *lagged;  /* the surface velocity that it added */
  double *trial;   /* the surface velocity before it */
  double *history;
  size_t capacity;
  bool broken; /* by a blow-up, or a load that failed half way */
  IbsShedding shedding;
  /* These wait for their first use. */
  IbsNest nest;
  IbsNestSolver diffusion, poisson;
  /* The diffusion again, over as little of the grid as the force's vorticity reaches. */
  IbsNestSolver local;
  IbsFlowFields now, spare;
  double *advection; /* of the step before */
  double *scratch;   /* on the levels of `local` */
  double *kick_line;
  double *lu; /* the factors of the matrix S that takes q to surface velocity */
  int *pivots;
};

/* Each makes that part exist. ibs_flow_need_fields() refuses a broken flow. */
PetscErrorCode ibs_flow_need_fields(IbsFlow flow);
PetscErrorCode ibs_flow_need_factors(IbsFlow flow);
PetscErrorCode ibs_flow_need_overlaps(IbsFlow flow);

/* Refuses a flow that has taken no step, or is broken. */
PetscErrorCode ibs_flow_require_step(IbsFlow flow);

PetscErrorCode ibs_flow_allocate(const IbsNest *nest, IbsFlowFields *fields);

static inline size_t ibs_flow_history_width(IbsFlow flow) {
  return IBS_HISTORY_CD + 3 * (size_t)flow->info.points->bodies;
}

/* Makes room for `steps` rows. */
PetscErrorCode ibs_flow_reserve_history(IbsFlow flow, PetscInt steps);

/* The sum of a column over the bodies. */
double ibs_flow_total(IbsFlow flow, PetscInt step, IbsHistory column);

/* Refuses a kernel whose support leaves the finest box. */
PetscErrorCode ibs_coupling_create(IbsFlow flow, IbsKernel kernel);

/* The part that needs the nested grids. */
PetscErrorCode ibs_coupling_attach(IbsFlow flow);
PetscErrorCode ibs_coupling_destroy(IbsFlow flow);

/* velocity = E curl psi, without the free stream. */
PetscErrorCode ibs_flow_interpolate(IbsFlow flow, const double *psi, double *velocity);

/* The same from the vorticity's modes. */
PetscErrorCode ibs_flow_observe(IbsFlow flow, const IbsFlowFields *fields, double *velocity);

/* Adds the vorticity that q makes in one step, to its values and its modes. */
PetscErrorCode ibs_flow_push(IbsFlow flow, const double *q, const IbsFlowFields *fields);

/* values <- S values. `fields` must have served for nothing else since they were zero. */
PetscErrorCode ibs_flow_respond(IbsFlow flow, const IbsFlowFields *fields, double *values);

/* Sets `force` from `trial`. */
PetscErrorCode ibs_flow_find_force(IbsFlow flow);

/* The velocity that E curl psi should have at point k, which is on `body`. */
double ibs_flow_target(IbsFlow flow, PetscInt body, int axis, PetscInt k);

/* The exact solution at the last step: the stress as a surface array, and the velocity's error. */
PetscErrorCode ibs_rotating_stress(IbsFlow flow, double *stress);
PetscErrorCode ibs_rotating_velocity_error(IbsFlow flow, double *error);

#endif
