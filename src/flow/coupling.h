/* Between the points and the fluid. With C = E curl, on the nodes of the finest level,
 *
 *   surface velocity = C psi,     vorticity added = (1 - dt Laplacian / 2 Re)^-1 dt C^T q / h^2.
 *
 * q holds the point forces on the fluid, which are minus the stress times ds. A surface array is
 * whole on every rank, and has the x component at every point before the y component. */
#ifndef IBS_SRC_FLOW_COUPLING_H
#define IBS_SRC_FLOW_COUPLING_H

#include "flow/fluid.h"
#include "operators/band.h"

/* One component of the velocity, at the points. */
typedef struct {
  IbsStencil faces;       /* E, on that component's staggered grid */
  IbsStencil curl;        /* E times the difference that gives it from psi, on the nodes */
  IbsFootprint footprint; /* of `curl` in a field */
  IbsBand *band;          /* of `faces`, after ibs_coupling_need_bands() */
} IbsComponent;

typedef struct {
  const IbsPoints *points;
  IbsComponent component[2];
  bool has_bands;  /* of the present points */
  bool own_side;   /* the bands' filters keep to it */
  IbsRows touched; /* the rows of the finest level that the points reach */
  /* The rest exists after ibs_coupling_attach(). */
  const IbsFluid *fluid;
  IbsNestSolver diffusion; /* the fluid's, over only as much of the grid as a force can reach */
  double *scratch;         /* a field on that solver's levels */
} IbsCoupling;

/* Sets the two stencils of the component along x (0) or y (1). */
PetscErrorCode ibs_coupling_weigh(const IbsGrid *grid, IbsKernel kernel, const IbsPoints *points,
                                  int along, IbsStencil *faces, IbsStencil *curl);

/* Weighs the nodes around the points, and may be called again when they have moved. Refuses a
 * kernel whose support leaves the finest box. */
PetscErrorCode ibs_coupling_set_points(IbsCoupling *coupling, MPI_Comm comm, const IbsGrid *grid,
                                       IbsKernel kernel, const IbsPoints *points);

/* The columns (axis 0) or rows (axis 1) of nodes that either component touches. */
IbsRows ibs_coupling_reach(const IbsCoupling *coupling, int axis);

/* Makes the components' bands, unless that has been done since the points were set. */
PetscErrorCode ibs_coupling_need_bands(IbsCoupling *coupling);
void ibs_coupling_set_own_side(IbsCoupling *coupling, bool own_side);

/* Does the part that needs the fluid's grids. It must follow each ibs_coupling_set_points(). */
PetscErrorCode ibs_coupling_attach(IbsCoupling *coupling, const IbsFluid *fluid);
PetscErrorCode ibs_coupling_destroy(IbsCoupling *coupling);

/* velocity = C psi, which leaves out the free stream. */
PetscErrorCode ibs_coupling_interpolate(const IbsCoupling *coupling, const double *psi,
                                        double *velocity);

/* The same within a step, from the modes of omega. It solves for psi near the points alone. */
PetscErrorCode ibs_coupling_find_velocity(const IbsCoupling *coupling, const IbsFlowFields *fields,
                                          double *velocity);

/* Adds the vorticity that q makes in one step, to omega and to its modes. */
PetscErrorCode ibs_coupling_apply_force(const IbsCoupling *coupling, const double *q,
                                        const IbsFlowFields *fields);

/* Replaces q by the surface velocity that it adds in one step. `work` must have served for nothing
 * else since it was zero, and only with the present rows of `diffusion`. */
PetscErrorCode ibs_coupling_respond(const IbsCoupling *coupling, const IbsFlowFields *work,
                                    double *q);

#endif
