/* The matrix D that turns the stress's equation into one of the second kind, (E B H + D) f = r:
 *
 *   D = Re d t t^T + tau N K^T K N^T,      tau = h / (1 / Re + h).
 *
 * A kernel rounds off the kink that a tangential stress puts in the velocity. That takes Re d times
 * the stress from the velocity of the point, with d a length of some tenths of a cell, and the
 * first term puts it back. The normal velocity has no kink. There the second term only damps a
 * rough stress: N holds the normals, K is the second difference along a body, and tau is about the
 * velocity that a stress makes over one cell at unit speed. */
#ifndef IBS_SRC_FLOW_CORRECTION_H
#define IBS_SRC_FLOW_CORRECTION_H

#include "flow/response.h"

/* What d is found from. */
typedef struct {
  IbsKernel kernel;
  double given; /* one d / h for all points, or PETSC_DECIDE to measure them */
  bool moves;   /* the points do, so they are measured whatever their places and directions */
} IbsSmearing;

/* Finds c = d / h at each point. Not collective, and nor is the next. */
PetscErrorCode ibs_correction_find_smearing(const IbsCoupling *coupling,
                                            const IbsSmearing *smearing, double *c);

/* velocity += D diag(1 / ds) q, for those c. */
void ibs_correction_add(const IbsCoupling *coupling, const double *c, const double *q,
                        double *velocity);

/* Creates S + D diag(1 / ds), which acts on point forces, as a dense matrix. Collective. */
PetscErrorCode ibs_correction_assemble(IbsResponse *response, const IbsSmearing *smearing, Mat *S);

#endif
