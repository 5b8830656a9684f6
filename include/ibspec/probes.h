/* Probes: fixed points at which a flow's fields are read. */
#ifndef IBSPEC_PROBES_H
#define IBSPEC_PROBES_H

#include <ibspec/flow.h>

/* Reads points from a table or an array. It has two columns, or names its x and y in a header.
 * Every rank reads the whole file. Collective.
 *   comm   the ranks that make the call
 *   path   FILE, or FILE:NAME for one of its variables, in any format of docs/inputs.md
 *   count  receives the number of points, from 1 to a million
 *   x, y   receive the coordinates, in the file's order; free each with PetscFree() */
IBS_EXTERN PetscErrorCode IbsProbesRead(MPI_Comm comm, const char path[], PetscInt *count,
                                        PetscReal **x, PetscReal **y);

/* Interpolates a field bilinearly to any points. Each reads the finest level that has it two cells
 * or more from the edge, or else the widest. Collective.
 *   flow    the flow
 *   field   which field
 *   count   the number of points
 *   x, y    their coordinates
 *   values  receives the field at each, on every rank; NaN outside the widest box */
IBS_EXTERN PetscErrorCode IbsFlowProbe(IbsFlow flow, IbsFlowField field, PetscInt count,
                                       const PetscReal x[], const PetscReal y[],
                                       PetscReal values[]);

#endif
