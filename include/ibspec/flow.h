/* Incompressible flow about rigid bodies, by Colonius and Taira's immersed boundary projection
 * method: vorticity and streamfunction on nested grids, with Crank-Nicolson and Adams-Bashforth.
 * A body that has a motion (motion.h) moves through the grids.
 *
 * A stress vector holds the x component at every point, and then the y component. It is the stress
 * on the body, per unit length. Lengths, speeds and the density are in units of 1.
 *
 * Create a flow, make any settings, and then step it. A setting after the first step is refused. */
#ifndef IBSPEC_FLOW_H
#define IBSPEC_FLOW_H

#include <ibspec/grid.h>
#include <ibspec/motion.h>
#include <ibspec/regularize.h>

typedef struct IbsFlow_ *IbsFlow;

/* How the stress f is found. These are the first indices of IbsFlowGetForcing(). */
typedef enum {
  IBS_FORCING_PROJECTION, /* E B H f = r, which leaves no slip */
  IBS_FORCING_EXPLICIT,   /* E H f = r, with the pressure of the step before */
  IBS_FORCING_DIRECT,     /* the same, with I / h in place of E H */
  IBS_FORCING_CORRECTED   /* (E B H + D) f = r, where D puts back what the kernel smears away */
} IbsForcing;

/* The columns of the history. Each body has the last four: twice its force, its moment, which is
 * counter-clockwise about its pivot or else its origin, and the power. Each is the mean over a
 * step. Those of a closed body that moves are the outer fluid's alone, without the inner one's. */
typedef enum {
  IBS_HISTORY_SLIP, /* max |E u - the body's velocity| */
  IBS_HISTORY_CFL,  /* max (|u|, |v|) dt / h, in the finest box */
  IBS_HISTORY_CD,   /* along the stream */
  IBS_HISTORY_CL,   /* across it */
  IBS_HISTORY_CM,   /* the moment */
  IBS_HISTORY_POWER /* the rate at which the body works on the fluid */
} IbsHistory;

typedef struct {
  IbsGrid grid;            /* the nodes of the finest box, edges included */
  PetscInt levels;         /* of nested grids */
  const IbsPoints *points; /* of the surface that it was given, where they now are */
  PetscReal dt;            /* the time step */
  PetscBool has_exact;     /* it is one circle that spins in still fluid */
  PetscInt steps;          /* taken so far */
  /* The bodies are their own mirror image about a line along the stream. Only then does the wake
   * need a kick to start shedding; on any other body a kick only spoils the early forces. */
  PetscBool symmetric;
  PetscReal kick_end; /* the time at which a kick, if there is one, is over */
  PetscReal stream;   /* the free stream along x */
  PetscBool moves;    /* a body has a motion */
  /* What the steps with moving bodies have taken: solves with old factors, and new factors. */
  PetscInt64 iterations;
  PetscInt renewals;
} IbsFlowInfo;

/* Fits a flow's finest box to its bodies. For the paper's two cylinders it is the paper's box.
 * Collective.
 *   comm    the ranks that make the call
 *   count   the number of bodies
 *   bodies  the bodies, as they are placed
 *   h       the spacing of the finest grid
 *   stream  the free stream; unless it is zero, the box has room for a wake
 *   grid    receives the nodes of the box, edges included
 *   about   receives x and y of a point near the bodies' centre that the levels can nest about */
IBS_EXTERN PetscErrorCode IbsGridFitFlow(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                         PetscReal h, PetscReal stream, IbsGrid *grid,
                                         PetscReal about[2]);

/* Does the same for bodies that move, with the same room around their whole path. Collective.
 *   comm    the ranks that make the call
 *   count   the number of bodies
 *   bodies  the bodies, as they are placed
 *   path    their path, from IbsBodiesSurvey()
 *   h       the spacing of the finest grid
 *   stream  the free stream
 *   grid    receives the nodes of the box, edges included
 *   about   receives x and y of a point near the path's centre that the levels can nest about */
IBS_EXTERN PetscErrorCode IbsGridFitPath(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                         const IbsPath *path, PetscReal h, PetscReal stream,
                                         IbsGrid *grid, PetscReal about[2]);

/* Makes a flow's finest grid over a given box. A spacing that does not fit is refused with the
 * nearest ones that both divide the box and nest. Collective.
 *   comm    the ranks that make the call
 *   box     x_min, x_max, y_min, y_max
 *   h       the spacing of the finest grid
 *   levels  the number of nested grids
 *   about   x and y of the point that they are stretched about
 *   grid    receives the nodes of the box, edges included */
IBS_EXTERN PetscErrorCode IbsGridCoverFlow(MPI_Comm comm, const PetscReal box[4], PetscReal h,
                                           PetscInt levels, const PetscReal about[2],
                                           IbsGrid *grid);

/* Creates a flow with no vorticity, in a stream of unit speed along x. Nothing of the grid's size
 * is allocated until it is needed. Collective.
 *   comm      the ranks that share its grids, by rows
 *   grid      the nodes of the finest box, edges included; it must hold the bodies and the
 *             kernel's reach
 *   levels    the number of nested grids, from 1 to 12; level l is the finest box stretched by
 *             2^l
 *   about     x and y of the point that it is stretched about, an even number of cells from each
 *             edge; unused with one level
 *   kernel    the delta kernel
 *   surface   the points on the bodies, to which a reference is kept
 *   reynolds  the Reynolds number of unit length and speed: one over the viscosity
 *   dt        the time step; a tenth of the spacing is safe at unit speed
 *   flow      receives the new object */
IBS_EXTERN PetscErrorCode IbsFlowCreate(MPI_Comm comm, const IbsGrid *grid, PetscInt levels,
                                        const PetscReal about[2], IbsKernel kernel,
                                        IbsSurface surface, PetscReal reynolds, PetscReal dt,
                                        IbsFlow *flow);

/* Gives up a flow. It is freed once its shells and regularizers are too. Collective.
 *   flow  the address of the object, which may be NULL and is NULL afterwards */
IBS_EXTERN PetscErrorCode IbsFlowDestroy(IbsFlow *flow);

/* Describes a flow. Not collective.
 *   flow  the flow
 *   info  receives a description that belongs to the flow, and follows it as it steps */
IBS_EXTERN PetscErrorCode IbsFlowGetInfo(IbsFlow flow, const IbsFlowInfo **info);

/* Sets how the fluid and the bodies move. Collective.
 *   flow    the flow
 *   stream  the free stream along x; 1 by default
 *   spin    the counter-clockwise angular speed of each body about its origin; 0 by default.
 *           Only circles can spin, and only if no body has a motion. */
IBS_EXTERN PetscErrorCode IbsFlowSetMotion(IbsFlow flow, PetscReal stream, PetscReal spin);

/* Asks for a brief sideways body force just behind the bodies, which starts the shedding.
 * Collective.
 *   flow  the flow
 *   kick  the force's peak; 0, the default, is none */
IBS_EXTERN PetscErrorCode IbsFlowSetKick(IbsFlow flow, PetscReal kick);

/* Lists the forcings. Not collective.
 *   index        counts from 0, and is the IbsForcing of each
 *   name         receives the forcing's name, or NULL past the end; the library owns it
 *   description  receives one line about it, likewise */
IBS_EXTERN PetscErrorCode IbsFlowGetForcing(PetscInt index, const char **name,
                                            const char **description);

/* Names the kernel and the regularization that suit a forcing. Not collective.
 *   forcing  the forcing
 *   kernel   receives a constant name for IbsKernelCreate()
 *   method   receives one for IbsRegularizerSolve(); "none" if the stress is good as it is */
IBS_EXTERN PetscErrorCode IbsFlowGetForcingDefaults(IbsForcing forcing, const char **kernel,
                                                    const char **method);

/* Chooses how the stress is found. Collective.
 *   flow     the flow
 *   forcing  IBS_FORCING_PROJECTION by default */
IBS_EXTERN PetscErrorCode IbsFlowSetForcing(IbsFlow flow, IbsForcing forcing);

/* Sets the c of the corrected forcing, whose D lets a point slip by c h Re times its tangential
 * stress. Collective.
 *   flow      the flow
 *   smearing  one c for all points, from 0 to 10; or PETSC_DECIDE, the default, to measure it from
 *             the kernel, and for a narrow kernel from each point's place in its cell too */
IBS_EXTERN PetscErrorCode IbsFlowSetSmearing(IbsFlow flow, PetscReal smearing);

/* Gives that c. Collective.
 *   flow      the flow
 *   smearing  receives the one that was set, or else the kernel's mean */
IBS_EXTERN PetscErrorCode IbsFlowGetSmearing(IbsFlow flow, PetscReal *smearing);

/* Fails, with the estimate, if the flow would not fit in memory. IbsFlowSetUp() checks too.
 * Collective.
 *   flow  the flow */
IBS_EXTERN PetscErrorCode IbsFlowCheckMemory(IbsFlow flow);

/* Refuses motions that take a body out of the finest box, into another body, or over more than two
 * cells in a step. The message has the time, and what would do. Each step checks itself too.
 * Collective.
 *   flow   the flow
 *   steps  the last step that will be taken */
IBS_EXTERN PetscErrorCode IbsFlowCheckPath(IbsFlow flow, PetscInt steps);

/* Allocates the fields, and factors the forcing's matrix. The first step does this if need be.
 * Collective.
 *   flow  the flow */
IBS_EXTERN PetscErrorCode IbsFlowSetUp(IbsFlow flow);

/* Takes one time step. A blow-up fails with PETSC_ERR_FP; the flow then keeps its history, and
 * refuses all else. Collective.
 *   flow  the flow */
IBS_EXTERN PetscErrorCode IbsFlowStep(IbsFlow flow);

/* Reads one number of the history. Not collective.
 *   flow    the flow
 *   step    from 1 to the last one taken
 *   body    counts from 0; the slip and the CFL number are the same for all
 *   column  which number
 *   value   receives it */
IBS_EXTERN PetscErrorCode IbsFlowGetHistory(IbsFlow flow, PetscInt step, PetscInt body,
                                            IbsHistory column, PetscReal *value);

/* Tells where a body was at the end of a step. Not collective.
 *   flow  the flow
 *   step  from 0, at which the bodies are still at rest, to the last one taken
 *   body  counts from 0
 *   pose  receives its pose */
IBS_EXTERN PetscErrorCode IbsFlowGetPose(IbsFlow flow, PetscInt step, PetscInt body, IbsPose *pose);

/* Describes a body as it lies after the last step. Not collective.
 *   flow     the flow
 *   body     counts from 0
 *   outline  receives a view that belongs to the flow, and holds until the next step */
IBS_EXTERN PetscErrorCode IbsFlowGetOutline(IbsFlow flow, PetscInt body,
                                            const IbsBodyInfo **outline);

/* Creates vectors with the stress of the last step. Free them with VecDestroy(). Collective.
 *   flow    the flow
 *   stress  receives the computed stress; pass NULL to skip it
 *   exact   receives the exact one, which is refused unless the flow has one; pass NULL to skip
 *           it */
IBS_EXTERN PetscErrorCode IbsFlowCreateStress(IbsFlow flow, Vec *stress, Vec *exact);

/* Splits a stress into its normal and tangential parts, on every rank. Collective.
 *   flow        the flow
 *   stress      any stress vector of this flow, such as a filtered one
 *   normal      receives the outward part, at each point
 *   tangential  receives the counter-clockwise part, at each point
 *   gauge       receives, for each body, the mean of its normal part, which the flow does not
 *               determine; 0 for an open body */
IBS_EXTERN PetscErrorCode IbsFlowResolveStress(IbsFlow flow, Vec stress, PetscReal normal[],
                                               PetscReal tangential[], PetscReal gauge[]);

/* Creates shells, with transposes, that act on stress vectors. Free them with MatDestroy().
 * Collective.
 *   flow    the flow
 *   EBH     receives the operator that gives the surface velocity which a stress on the fluid
 *           adds in one step; pass NULL to skip it
 *   filter  receives the paper's filter, which treats each component on its own staggered grid,
 *           and leaves the gauge of a closed body as it is; pass NULL to skip it */
IBS_EXTERN PetscErrorCode IbsFlowCreateMats(IbsFlow flow, Mat *EBH, Mat *filter);

/* Creates a shell, with its transpose, of the corrected forcing's operator E B H + D. The flow may
 * have any forcing. Free it with MatDestroy(). Collective.
 *   flow       the flow, with its smearing set
 *   corrected  receives the shell */
IBS_EXTERN PetscErrorCode IbsFlowCreateCorrected(IbsFlow flow, Mat *corrected);

/* Makes the filter keep to each point's own side of a thin body, as IbsFilterSetOwnSide() says. It
 * never changes the flow, so it may follow any step. Shells that exist follow. Collective.
 *   flow      the flow
 *   own_side  whether it does; by default it does not */
IBS_EXTERN PetscErrorCode IbsFlowSetOwnSide(IbsFlow flow, PetscBool own_side);

/* Creates a regularizer of E B H f = b, whose plain solution is the stress of the last step. It
 * never changes the flow. Before the first step it can only check methods. Collective.
 *   flow         the flow
 *   regularizer  receives the new object, which knows the filter, the bodies and any exact
 *                stress */
IBS_EXTERN PetscErrorCode IbsFlowCreateRegularizer(IbsFlow flow, IbsRegularizer *regularizer);

/* The velocities and the streamfunction include the free stream. */
typedef enum {
  IBS_FLOW_VORTICITY,
  IBS_FLOW_U,
  IBS_FLOW_V,
  IBS_FLOW_STREAMFUNCTION,
  /* Zero far away, and inside a closed body the mean of that around it. It exists after a step, and
   * then costs one more solve. */
  IBS_FLOW_PRESSURE
} IbsFlowField;

/* Gives the nodes of one of the nested grids. Not collective.
 *   flow   the flow
 *   level  counts from 0, the finest
 *   grid   receives its nodes, edges included */
IBS_EXTERN PetscErrorCode IbsFlowGetGrid(IbsFlow flow, PetscInt level, IbsGrid *grid);

/* Interpolates a field bilinearly to the nodes of any grid. Collective.
 *   flow     the flow
 *   field    which field
 *   level    the level to read; with PETSC_DECIDE, the finest that covers each node
 *   lattice  the nodes that are wanted
 *   values   receives node (i, j) at j nx + i, on every rank; NaN where no level covers it */
IBS_EXTERN PetscErrorCode IbsFlowSample(IbsFlow flow, IbsFlowField field, PetscInt level,
                                        const IbsGrid *lattice, PetscReal values[]);

/* Errors are max |value - reference| / max |reference|. */
typedef enum {
  IBS_FLOW_ERROR_STRESS, /* the tangential one of a spinning circle; else both, without the gauge */
  IBS_FLOW_ERROR_FORCE, /* the moment of a spinning circle; else the total force, with the moment if
                           bodies move */
  IBS_FLOW_ERROR_VELOCITY /* over the finest box */
} IbsFlowError;

/* Measures the last step against the exact solution, or against another flow. Collective.
 *   flow              the flow
 *   stress            the flow's stress, raw or regularized; only the stress's error reads it
 *   reference         a flow about the same bodies at the same time, or NULL for the exact
 *                     solution
 *   reference_stress  its stress; only the stress's error against a reference reads it
 *   which             what to measure
 *   error             receives the relative error */
IBS_EXTERN PetscErrorCode IbsFlowMeasure(IbsFlow flow, Vec stress, IbsFlow reference,
                                         Vec reference_stress, IbsFlowError which,
                                         PetscReal *error);

/* Evaluates the exact solution of a circle that spins in still fluid. Not collective.
 *   flow    a flow of that kind
 *   t       any time after 0
 *   stress  receives the tangential stress, which is the same all round
 *   moment  receives the moment coefficient */
IBS_EXTERN PetscErrorCode IbsFlowGetExact(IbsFlow flow, PetscReal t, PetscReal *stress,
                                          PetscReal *moment);

/* The end of the history, with the forces summed over the bodies. It is steady only if the forces
 * stood still for as long as the fluid takes to pass a body. */
typedef struct {
  const char *status;  /* "shedding", "steady" or "not-settled", which leaves the rest NaN */
  PetscInt cycles;     /* the whole cycles that the rest is taken over */
  PetscReal frequency; /* of the lift: the Strouhal number of unit length and speed */
  PetscReal cd_mean, cd_amplitude, cl_mean, cl_amplitude; /* an amplitude is half the range */
} IbsShedding;

/* Finds whether the forces have settled, and into what. Not collective.
 *   flow      the flow
 *   shedding  receives the result, which belongs to the flow and lasts until the next call */
IBS_EXTERN PetscErrorCode IbsFlowGetShedding(IbsFlow flow, const IbsShedding **shedding);

/* Writes an HDF5 checkpoint of the last step. Collective.
 *   flow  the flow
 *   path  the file; an earlier one is replaced only by a complete one */
IBS_EXTERN PetscErrorCode IbsFlowSave(IbsFlow flow, const char path[]);

/* Reads one setting of the flow in a checkpoint. Collective.
 *   comm   the ranks that make the call
 *   path   the checkpoint
 *   name   an attribute that docs/formats.md lists, such as "kernel" or "reynolds"
 *   value  receives it, as text that reads back exactly */
IBS_EXTERN PetscErrorCode IbsFlowReadSetting(MPI_Comm comm, const char path[], const char name[],
                                             char value[64]);

/* Reads a whole checkpoint, and refuses it if it is damaged or is of another flow. Collective.
 *   flow   the flow, with its settings made; it is left as it was
 *   path   the checkpoint
 *   steps  receives the number of steps that it holds */
IBS_EXTERN PetscErrorCode IbsFlowCheckSaved(IbsFlow flow, const char path[], PetscInt *steps);

/* Carries on from a checkpoint, which any number of ranks may have written. Collective.
 *   flow  the flow, with the settings that the checkpoint had
 *   path  the checkpoint */
IBS_EXTERN PetscErrorCode IbsFlowLoad(IbsFlow flow, const char path[]);

#endif
