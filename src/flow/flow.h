/* A flow, from the inside. The folder reads in this order:
 *
 *   kick, fluid          the fields, and a step with no bodies
 *   coupling, transfer   between the fluid and the points
 *   response             the operator S, from point forces to surface velocities
 *   smearing, correction what the kernel's width takes from S, and the matrix that puts it back
 *   forcing/             the ways to find those forces
 *   history              the forces of every step
 *   moving/              bodies that move through the grid
 *   flow, step           the object that holds them all, and one whole step
 *   the rest             what is read from a flow: stresses, fields, errors and checkpoints
 *   leak, wiggle         the noise that a fixed circle would have if it were towed
 *   loads/               the pressure and the friction on each side of the bodies */
#ifndef IBS_SRC_FLOW_H
#define IBS_SRC_FLOW_H

#include "flow/forcing/forcing.h"
#include "flow/history.h"
#include "flow/moving/moving.h"

struct IbsFlow_ {
  MPI_Comm comm;
  int references;
  IbsFlowInfo info;
  IbsSurface surface;
  char kernel[64];      /* its name */
  double least_spacing; /* the ds / h below which the points are too crowded for it */
  PetscInt offset[2];   /* of the nested grids */
  double spin;
  bool has_fields; /* the fluid is allocated, and the coupling attached to it */
  bool broken;     /* by a blow-up, or by a load that failed half way */

  IbsMoving moving; /* empty unless info.moves */
  IbsFluid fluid;
  IbsCoupling coupling;
  IbsResponse response;
  IbsSmearing smearing; /* which holds a reference to the kernel */
  struct {
    IbsForcing index;
    const IbsForcingType *type;
    IbsForcingProblem problem;
    bool is_set_up, is_current; /* its set_up() and its update() have been done */
  } forcing;

  /* Surface arrays, of the last step. Velocities leave out the free stream. */
  double *target;   /* the velocity that the points should have */
  double *trial;    /* the one that they would have had with no force */
  double *slip;     /* target - trial */
  double *force;    /* q */
  double *velocity; /* the one that they have */
  double *added;    /* velocity - trial, which is S q */

  struct {
    double *field; /* or NULL, until it is first sampled */
    bool is_current;
  } pressure;

  IbsForceHistory history;
  IbsShedding shedding;
};

/* The length of a surface array. */
static inline PetscInt ibs_flow_unknowns(IbsFlow flow) {
  return 2 * flow->info.points->count;
}

static inline double ibs_flow_time(IbsFlow flow) {
  return flow->info.steps * flow->info.dt;
}

/* Whether the tracker finds the forces, and not the forcing's own functions. */
static inline bool ibs_flow_tracks(IbsFlow flow) {
  return flow->info.moves && flow->forcing.type->inverts_response;
}

/* The pose of any body at a step that has been recorded. One that spins keeps its place. */
static inline IbsPose ibs_flow_pose(IbsFlow flow, PetscInt step, PetscInt body) {
  if (flow->info.moves) return ibs_carriage_poses(&flow->moving.carriage, step)[body];
  return (IbsPose){.velocity = {[IBS_POSE_ANGLE] = step > 0 ? flow->spin : 0}};
}

static inline IbsFrame ibs_flow_frame(IbsFlow flow, PetscInt step, PetscInt body) {
  const IbsPose pose = ibs_flow_pose(flow, step, body);
  return ibs_frame_of(flow->surface->bodies[body], &pose);
}

/* The stress of the last step, as a surface array. */
static inline void ibs_flow_get_stress(IbsFlow flow, double *stress) {
  const IbsPoints *points = flow->info.points;
  for (PetscInt i = 0; i < ibs_flow_unknowns(flow); i++)
    stress[i] = -flow->force[i] / points->ds[i % points->count];
}

/* Allocates the fluid, unless that has been done. Refuses a broken flow. */
PetscErrorCode ibs_flow_need_fields(IbsFlow flow);

/* Refuses a flow that has taken no step, or is broken. */
PetscErrorCode ibs_flow_require_step(IbsFlow flow);

#endif
