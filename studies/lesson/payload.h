/* What the lesson's page is told of each problem, as JSON. lesson_data.js reads it. */
#ifndef STUDIES_LESSON_PAYLOAD_H
#define STUDIES_LESSON_PAYLOAD_H

#include "cases/sources.h"

/* Adds to `entry` the SVD of the case's A, and its data with no noise and with noise of level 1.
 * The page mixes the two, as all that it does is linear in b. This leaves the noise in b. */
PetscErrorCode payload_add_decomposition(Run *run, const Case *c, PetscInt seed, json_t *entry);

/* Adds the coefficients alpha_j of the exact, computed and filtered source. `tail` gets the floor
 * of the first. */
PetscErrorCode payload_add_alpha(Run *run, const Case *c, json_t *entry, double *tail);

/* Adds the singular values of A + diag d, the least d, and the solution of that equation. */
PetscErrorCode payload_add_corrected(Run *run, const Case *c, json_t *entry);

/* Adds the case's kernel: its name, colour, shape and measures, and its crossing of a cell. */
PetscErrorCode payload_add_kernel(Run *run, const Case *c, json_t *entry);

/* The bytes that the singular vectors of a case take in the page. */
double payload_size(const Case *c);

#endif
