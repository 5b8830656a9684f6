/* Incompressible flow about fixed bodies, by Colonius and Taira's immersed boundary projection
 * method: vorticity and streamfunction on nested grids, with Crank-Nicolson and Adams-Bashforth.
 *
 * A stress vector holds the x component at every point, and then the y component. It is the stress
 * on the body, per unit length. Lengths, speeds and the density are in units of 1. */
#ifndef IBSPEC_FLOW_H
#define IBSPEC_FLOW_H

#include <ibspec/grid.h>
#include <ibspec/regularize.h>

typedef struct IbsFlow_ *IbsFlow;

/* How the stress f is found. */
typedef enum {
  IBS_FORCING_PROJECTION, /* E B H f = r, which leaves no slip */
  IBS_FORCING_EXPLICIT,   /* E H f = r, with the pressure of the step before */
  IBS_FORCING_DIRECT      /* the same, with I / h in place of E H */
} IbsForcing;

/* The columns of the history. Each body has the last three: twice its force and its moment, which
 * is counter-clockwise about the body's origin. */
typedef enum {
  IBS_HISTORY_SLIP, /* max |E u - the body's velocity| */
  IBS_HISTORY_CFL,  /* max (|u|, |v|) dt / h, in the finest box */
  IBS_HISTORY_CD,
  IBS_HISTORY_CL,
  IBS_HISTORY_CM
} IbsHistory;

typedef struct {
  IbsGrid grid; /* the nodes of the finest box, edges included */
  PetscInt levels;
  const IbsPoints *points;
  PetscReal dt;
  PetscBool has_exact; /* it is one circle that spins in still fluid */
  PetscInt steps;      /* taken so far */
  /* The bodies are their own mirror image about a line along the stream. Only then does the wake
   * need a kick to start shedding; on any other body a kick only spoils the early forces. */
  PetscBool symmetric;
  PetscReal kick_end; /* the time at which a kick, if there is one, is over */
} IbsFlowInfo;

/* The finest box for these bodies, and a point to nest about. It leaves room for a wake if `stream`
 * is not zero. For the paper's two cylinders it is the paper's box. */
IBS_EXTERN PetscErrorCode IbsGridFitFlow(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                         PetscReal h, PetscReal stream, IbsGrid *grid,
                                         PetscReal about[2]);

/* The finest box as IbsGridCover() makes it, for levels that nest about the point `about`. A
 * spacing that does not fit is refused with the nearest ones that both divide the box and nest. */
IBS_EXTERN PetscErrorCode IbsGridCoverFlow(MPI_Comm comm, const PetscReal box[4], PetscReal h,
                                           PetscInt levels, const PetscReal about[2],
                                           IbsGrid *grid);

/* Level l is the box of `grid` stretched by 2^l about the point `about`. The fluid starts without
 * vorticity. Nothing of the grid's size is allocated until it is needed. */
IBS_EXTERN PetscErrorCode IbsFlowCreate(MPI_Comm comm, const IbsGrid *grid, PetscInt levels,
                                        const PetscReal about[2], IbsKernel kernel,
                                        IbsSurface surface, PetscReal reynolds, PetscReal dt,
                                        IbsFlow *flow);
IBS_EXTERN PetscErrorCode IbsFlowDestroy(IbsFlow *flow);
IBS_EXTERN PetscErrorCode IbsFlowGetInfo(IbsFlow flow, const IbsFlowInfo **info);

/* The settings must come before the first step. */

/* The free stream along x, 1 by default, and the counter-clockwise angular speed of the bodies,
 * which must then be circles. */
IBS_EXTERN PetscErrorCode IbsFlowSetMotion(IbsFlow flow, PetscReal stream, PetscReal spin);

/* The peak of a brief sideways body force just behind the bodies, which starts the shedding. */
IBS_EXTERN PetscErrorCode IbsFlowSetKick(IbsFlow flow, PetscReal kick);
IBS_EXTERN PetscErrorCode IbsFlowSetForcing(IbsFlow flow, IbsForcing forcing);

/* Fails, with the estimate, if the flow would not fit in memory. IbsFlowSetUp() checks too. */
IBS_EXTERN PetscErrorCode IbsFlowCheckMemory(IbsFlow flow);

/* Allocates the fields and factors the stress operator. The first step does this if need be. */
IBS_EXTERN PetscErrorCode IbsFlowSetUp(IbsFlow flow);

/* A blow-up fails with PETSC_ERR_FP. The flow then keeps its history, and refuses all else. */
IBS_EXTERN PetscErrorCode IbsFlowStep(IbsFlow flow);

/* A column of the history, at a step from 1 to the last. */
IBS_EXTERN PetscErrorCode IbsFlowGetHistory(IbsFlow flow, PetscInt step, PetscInt body,
                                            IbsHistory column, PetscReal *value);

/* New vectors with the stress of the last step, and the exact one. Pass NULL to skip one. */
IBS_EXTERN PetscErrorCode IbsFlowCreateStress(IbsFlow flow, Vec *stress, Vec *exact);

/* Splits a stress into its normal part and its counter-clockwise tangential part, at every point.
 * `gauge` is, for each body, the mean normal stress: on a closed body the flow does not set it. */
IBS_EXTERN PetscErrorCode IbsFlowResolveStress(IbsFlow flow, Vec stress, PetscReal normal[],
                                               PetscReal tangential[], PetscReal gauge[]);

/* New shells, with transposes. E B H gives the surface velocity that a stress on the fluid adds in
 * one step. The filter treats each component on its own staggered grid. Pass NULL to skip one. */
IBS_EXTERN PetscErrorCode IbsFlowCreateMats(IbsFlow flow, Mat *EBH, Mat *filter);

/* A regularizer of E B H f = b, whose plain solution is the stress of the last step. It never
 * changes the flow. Before the first step it can only check methods. */
IBS_EXTERN PetscErrorCode IbsFlowCreateRegularizer(IbsFlow flow, IbsRegularizer *regularizer);

typedef enum { IBS_FLOW_VORTICITY, IBS_FLOW_U, IBS_FLOW_V, IBS_FLOW_STREAMFUNCTION } IbsFlowField;

IBS_EXTERN PetscErrorCode IbsFlowGetGrid(IbsFlow flow, PetscInt level, IbsGrid *grid);

/* Fills `values` on every rank with a field at the nodes of any `lattice`, interpolated from
 * `level`; with PETSC_DECIDE, from the finest level that covers each node. NaN where none does. */
IBS_EXTERN PetscErrorCode IbsFlowSample(IbsFlow flow, IbsFlowField field, PetscInt level,
                                        const IbsGrid *lattice, PetscReal values[]);

/* Errors are max |value - reference| / max |reference|. */
typedef enum {
  IBS_FLOW_ERROR_STRESS, /* the tangential one of a spinning circle; else both, without the gauge */
  IBS_FLOW_ERROR_FORCE,  /* the moment of a spinning circle; else the total force */
  IBS_FLOW_ERROR_VELOCITY /* over the finest box */
} IbsFlowError;

/* Measures the last step against the exact solution, or against `reference`: a flow about the same
 * bodies at the same time. Only the error of the stress reads the two vectors. */
IBS_EXTERN PetscErrorCode IbsFlowMeasure(IbsFlow flow, Vec stress, IbsFlow reference,
                                         Vec reference_stress, IbsFlowError which,
                                         PetscReal *error);

/* The exact tangential stress and moment coefficient of a spinning circle, at any time t > 0. */
IBS_EXTERN PetscErrorCode IbsFlowGetExact(IbsFlow flow, PetscReal t, PetscReal *stress,
                                          PetscReal *moment);

/* The end of the history, with the forces summed over the bodies. It is steady only if the forces
 * stood still for as long as the fluid takes to pass a body. */
typedef struct {
  const char *status; /* "shedding", "steady" or "not-settled", which leaves the rest NaN */
  PetscInt cycles;    /* the whole cycles that the rest is taken over */
  PetscReal frequency, cd_mean, cd_amplitude, cl_mean, cl_amplitude;
} IbsShedding;

/* The result lasts until the next call. */
IBS_EXTERN PetscErrorCode IbsFlowGetShedding(IbsFlow flow, const IbsShedding **shedding);

/* Writes an HDF5 checkpoint. An earlier one at `path` is replaced only by a complete one. */
IBS_EXTERN PetscErrorCode IbsFlowSave(IbsFlow flow, const char path[]);

/* One of the settings of the flow in a checkpoint, as text that reads back exactly. `name` is an
 * attribute that docs/formats.md lists, such as "kernel" or "reynolds". */
IBS_EXTERN PetscErrorCode IbsFlowReadSetting(MPI_Comm comm, const char path[], const char name[],
                                             char value[64]);

/* Reads a whole checkpoint, refuses it if it is damaged or is of another flow, and gives its count
 * of steps. The flow is left as it was. */
IBS_EXTERN PetscErrorCode IbsFlowCheckSaved(IbsFlow flow, const char path[], PetscInt *steps);

/* Carries on from a checkpoint, which any count of ranks may have written. */
IBS_EXTERN PetscErrorCode IbsFlowLoad(IbsFlow flow, const char path[]);

#endif
