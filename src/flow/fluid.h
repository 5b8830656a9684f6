/* The fluid without its bodies, on nested grids:
 *
 *   d omega / dt = -div(u omega) + Laplacian omega / Re,   Laplacian psi = -omega,
 *
 * with u = (U + d psi / dy, -d psi / dx). Diffusion is stepped by Crank-Nicolson, and advection by
 * second-order Adams-Bashforth. */
#ifndef IBS_SRC_FLOW_FLUID_H
#define IBS_SRC_FLOW_FLUID_H

#include "flow/kick.h"

/* Between steps, the overlaps, the edges and the neighbours' rows of both fields are up to date. */
typedef struct {
  double *omega;
  /* Within a step psi is not needed, and the sine modes of omega are. They share their memory,
   * which keeps one field out of the cache. */
  union {
    double *psi;
    double *omega_modes;
  };
} IbsFlowFields;

typedef struct {
  double reynolds, dt, stream;
  IbsKick kick;
  /* The rest exists after ibs_fluid_set_up(). */
  IbsNest nest;
  IbsNestSolver diffusion; /* solves (1 - dt Laplacian / 2 Re) omega = r */
  IbsNestSolver poisson;   /* solves -Laplacian psi = omega */
  IbsFlowFields fields;
  double *advection; /* dt times that of the last step */
} IbsFluid;

/* beta = 2 Re h^2 / dt on the finest level. A step's diffusion solves (1 + lambda / beta) omega =
 * r, where lambda is minus the Laplacian of unit spacing. */
static inline double ibs_fluid_beta(const IbsFluid *fluid) {
  return 2 * fluid->reynolds * pow(fluid->nest.grid.h, 2) / fluid->dt;
}

/* Allocates a fluid without vorticity. `offset` is as in ibs_nest_create(). */
PetscErrorCode ibs_fluid_set_up(IbsFluid *fluid, MPI_Comm comm, const IbsGrid *grid,
                                PetscInt levels, const PetscInt offset[2]);
PetscErrorCode ibs_fluid_destroy(IbsFluid *fluid);

/* Two more fields of zeros, like the fluid's own. */
PetscErrorCode ibs_fields_allocate(const IbsNest *nest, IbsFlowFields *fields);
void ibs_fields_free(IbsFlowFields *fields);

/* The first half of a step that follows `steps` others: advances omega, and leaves its modes. */
PetscErrorCode ibs_fluid_advance(IbsFluid *fluid, PetscInt steps);

/* The second half: turns those modes into psi. */
PetscErrorCode ibs_fluid_find_streamfunction(IbsFluid *fluid);

/* Fills in the edges and the neighbours' rows of omega and psi. */
PetscErrorCode ibs_fluid_complete(IbsFluid *fluid);

/* The largest |u| or |v| on the faces of the finest box. */
PetscErrorCode ibs_fluid_find_speed(const IbsFluid *fluid, double *speed);

#endif
