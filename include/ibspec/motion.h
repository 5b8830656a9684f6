/* Prescribed rigid motions. Give a body one, and a flow carries it through the grid.
 *
 * A motion displaces a body from where it was placed, and turns it about a pivot that it carries
 * along. Formulas and tables give the angle as IbsBodyPlace() takes it, in degrees clockwise. */
#ifndef IBSPEC_MOTION_H
#define IBSPEC_MOTION_H

#include <ibspec/body.h>

typedef struct IbsMotion_ *IbsMotion;

/* Where a body is at one time. Each array holds x, y, and the angle in radians counter-clockwise.
 */
typedef struct {
  PetscReal place[3];    /* the pivot's displacement, and the turn about it */
  PetscReal velocity[3]; /* the rates of those */
} IbsPose;

/* Creates a motion from formulas in t, such as "0.2*sin(2*pi*t)". They are differentiated
 * numerically, to about 12 digits. Collective.
 *   comm     the ranks that make the call
 *   x        the displacement along x, or NULL for none
 *   y        that along y, likewise
 *   degrees  the clockwise angle, likewise
 *   motion   receives the new object */
IBS_EXTERN PetscErrorCode IbsMotionCreateFormulas(MPI_Comm comm, const char x[], const char y[],
                                                  const char degrees[], IbsMotion *motion);

/* Creates the motion along cubic splines through samples, which are copied. Collective.
 *   comm     the ranks that make the call
 *   count    of the samples, at least 2
 *   t        their times, which must rise, from 0 or earlier
 *   x        the displacements along x, or NULL for none
 *   y        those along y, likewise
 *   degrees  the clockwise angles, likewise
 *   motion   receives the new object */
IBS_EXTERN PetscErrorCode IbsMotionCreateTable(MPI_Comm comm, PetscInt count, const PetscReal t[],
                                               const PetscReal x[], const PetscReal y[],
                                               const PetscReal degrees[], IbsMotion *motion);

/* Does the same with the columns t, x, y and angle of a file, as in docs/motion.md. Collective.
 *   comm    the ranks that make the call
 *   path    the file
 *   motion  receives the new object */
IBS_EXTERN PetscErrorCode IbsMotionRead(MPI_Comm comm, const char path[], IbsMotion *motion);

/* Fills in the pose at time t, which starts as zeros. A flow calls it on its first rank alone, for
 * times in any order, so it must depend on nothing but t. */
typedef PetscErrorCode IbsMotionFunction(void *context, PetscReal t, IbsPose *pose);

/* Creates a motion from a function. Not collective.
 *   function  gives the pose
 *   context   is passed to it, and must outlive the motion
 *   motion    receives the new object */
IBS_EXTERN PetscErrorCode IbsMotionCreateFunction(IbsMotionFunction *function, void *context,
                                                  IbsMotion *motion);

/* Gives up a motion. It lasts as long as a body has it. Not collective.
 *   motion  the address of the object, which may be NULL and is NULL afterwards */
IBS_EXTERN PetscErrorCode IbsMotionDestroy(IbsMotion *motion);

/* Finds a pose. A time past the end of a table is refused. Not collective.
 *   motion  the motion
 *   t       the time, from 0 on
 *   pose    receives the pose */
IBS_EXTERN PetscErrorCode IbsMotionEvaluate(IbsMotion motion, PetscReal t, IbsPose *pose);

/* Gives a 2-D body a motion, before any surface uses the body. Only flows heed it. Collective.
 *   body    the body
 *   motion  the motion, to which a reference is kept; or NULL, to hold the body still
 *   pivot   x and y of the point that it turns about, before it is displaced; or NULL for its
 *           origin. A flow takes the body's moment about that point. */
IBS_EXTERN PetscErrorCode IbsBodySetMotion(IbsBody body, IbsMotion motion, const PetscReal pivot[]);

/* Tells a body's motion, which may have come from an ibpm .geom file. Not collective.
 *   body    the body
 *   motion  receives the motion, which belongs to the body; or NULL if it has none */
IBS_EXTERN PetscErrorCode IbsBodyGetMotion(IbsBody body, IbsMotion *motion);

/* What some bodies do over a stretch of time. */
typedef struct {
  PetscBool moves;  /* any of them has a motion */
  PetscReal until;  /* the end of the stretch, which is cut short if a table ends first */
  PetscReal box[4]; /* the least that holds them all along: x_min, x_max, y_min, y_max */
  PetscReal speed;  /* the largest of any point on them, relative to the stream */
} IbsPath;

/* Follows bodies through some thousands of times, to choose a box and a time step. Collective.
 *   comm    the ranks that make the call
 *   count   the number of bodies
 *   bodies  the bodies, as they are placed
 *   until   the last time; the first is 0
 *   stream  the free stream along x
 *   path    receives what was found */
IBS_EXTERN PetscErrorCode IbsBodiesSurvey(MPI_Comm comm, PetscInt count, const IbsBody bodies[],
                                          PetscReal until, PetscReal stream, IbsPath *path);

#endif
