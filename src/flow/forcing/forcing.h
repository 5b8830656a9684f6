/* A forcing finds the point forces q of a step from the slip r: the velocity that the points should
 * have, less the one that they would have with no force. See coupling.h for the arrays' layout.
 *
 * To add one, write its descriptor in a file of this folder, and give it a row in table.c. */
#ifndef IBS_SRC_FLOW_FORCING_H
#define IBS_SRC_FLOW_FORCING_H

#include "flow/correction.h"

/* What a forcing works with. */
typedef struct {
  MPI_Comm comm;
  const IbsPoints *points;
  double h;
  const IbsFluid *fluid;       /* with dt and the Reynolds number */
  IbsCoupling *coupling;       /* E, for each component */
  IbsResponse *response;       /* S */
  const IbsSmearing *smearing; /* of the kernel */
  const double *added;         /* S q, for the q of the last step */
  void *data;                  /* the forcing's own, from set_up() */
} IbsForcingProblem;

/* All but `solve` may be left out. Every function is collective. */
typedef struct {
  const char *name, *description;
  /* The kernel and the regularization that suit it, if they are not the paper's. */
  const char *kernel, *method;
  int dense_blocks;       /* how many n_b x n_b matrices it holds, for the estimate of memory */
  bool minds_crowding;    /* crowded points make its equation nearly singular */
  bool corrects_smearing; /* so the smearing is one of the flow's settings */
  /* Its matrix is S, with D if it corrects the smearing. Once bodies move, moving/tracker.h then
   * solves in place of the functions below. Other forcings are updated at every step. */
  bool inverts_response;

  /* Makes `data`, once. */
  PetscErrorCode (*set_up)(IbsForcingProblem *problem);
  /* Makes whatever depends on where the points are, such as factors. It follows set_up(). */
  PetscErrorCode (*update)(IbsForcingProblem *problem);
  /* Replaces the last step's q by the new one. It must leave the same q on every rank. */
  PetscErrorCode (*solve)(const IbsForcingProblem *problem, const double *slip, double *q);
  PetscErrorCode (*destroy)(IbsForcingProblem *problem);
} IbsForcingType;

/* The row of the table with this index, or NULL. */
const IbsForcingType *ibs_forcing_type(PetscInt index);

#endif
