/* The pressure and the friction on each side of a flow's bodies.
 *
 * A flow's stress is only the jump between the two sides of the surface. The loads add their mean,
 * from the fields of pressure and vorticity. Coefficients are twice the stress, as for the forces.
 * Every rank holds all of the result. */
#ifndef IBSPEC_LOADS_H
#define IBSPEC_LOADS_H

#include <ibspec/flow.h>

typedef struct IbsLoads_ *IbsLoads;

/* A place where the friction changes sign. */
typedef struct {
  PetscReal s, x, y;   /* its arc length along the body, and its coordinates */
  PetscBool separates; /* the fluid leaves the wall there; otherwise it arrives */
} IbsSeparation;

/* Where a point lies between the nose and the tail. A slender body's chord joins its two ends, and
 * a bluff one's runs along the stream. */
typedef struct {
  PetscReal chordwise; /* x / c */
  PetscReal degrees;   /* from the nose, about the middle of the chord: 0 to 180 on either half */
  PetscBool upper;     /* it is on the upper surface */
  PetscReal aft;       /* 1 or -1: this times cf is the friction toward the tail */
} IbsStation;

/* One side of a body. Its arrays have an entry for each of that body's points. */
typedef struct {
  PetscInt body;
  const char *name;    /* "outer"; or on an open body "left" and "right", looking along s */
  PetscReal facing;    /* 1 if the points' normals lead into this side's fluid, or else -1 */
  const PetscReal *cp; /* the pressure, relative to that far away */
  /* The friction along (-ny, nx): counter-clockwise on a closed body, and along s on an open one.
   */
  const PetscReal *cf;
  /* False near a corner, a sharp bend, an end or another wall; where the boundary layer is thinner
   * than a cell; and where cp or cf wiggles. */
  const PetscBool *trusted;
  const IbsStation *station;
  PetscBool slender;    /* the body is open, or its thickness is under 45 % of its length */
  PetscInt separations; /* between trusted points */
  const IbsSeparation *separation; /* in the order of s */
} IbsLoadsSide;

/* A body's force coefficients along x and y, in two parts that sum to the whole. */
typedef struct {
  PetscReal pressure[2], friction[2];
} IbsForceSplit;

typedef struct {
  PetscInt sides;
  const IbsLoadsSide *side;   /* body by body */
  const IbsForceSplit *split; /* of each body */
  /* The part of the tangential stress that varies from point to point, over the rest, as root mean
   * squares, in the stress that was given and in the raw one. */
  PetscReal noise, raw_noise;
  /* The boundary layer where it is thinnest, in cells: the distance over which the wall's shear
   * would reach the speed of the stream or the wall. Corners and ends are left out, and if
   * that leaves nothing it is NaN. */
  PetscReal layer_cells;
} IbsLoadsInfo;

/* Finds the loads at a flow's last step. Collective.
 *   flow    the flow
 *   stress  its stress: raw under the corrected forcing, and otherwise best regularized
 *   loads   receives the new object, which does not follow the flow's later steps */
IBS_EXTERN PetscErrorCode IbsFlowCreateLoads(IbsFlow flow, Vec stress, IbsLoads *loads);

/* Gives the loads. Not collective.
 *   loads  the object
 *   info   receives a view that belongs to it */
IBS_EXTERN PetscErrorCode IbsLoadsGetInfo(IbsLoads loads, const IbsLoadsInfo **info);

/* Frees the loads. Not collective.
 *   loads  the address of the object, which may be NULL and is NULL afterwards */
IBS_EXTERN PetscErrorCode IbsLoadsDestroy(IbsLoads *loads);

#endif
