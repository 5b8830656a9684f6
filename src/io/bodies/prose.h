/* The words among the points of a table. */
#ifndef IBS_IO_PROSE_H
#define IBS_IO_PROSE_H

#include "io/bodies/layout.h"

/* The count of numbers in a last row like "0.0 0.0 leading edge"; else 0. */
PetscInt ibs_prose_count_before_remark(const IbsPointReader *reader);

/* Passes over the last row, which is no point but has this many values; or refuses it. */
PetscErrorCode ibs_prose_pass_over(IbsPointReader *reader, PetscInt values);

#endif
