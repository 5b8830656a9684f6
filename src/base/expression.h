/* A user's formula in named variables. Not for use from several threads. */
#ifndef IBS_SRC_EXPRESSION_H
#define IBS_SRC_EXPRESSION_H

#include "base/base.h"

typedef struct IbsExpression IbsExpression;

/* `variables` ends with NULL, and holds at most four names. */
PetscErrorCode ibs_expression_create(MPI_Comm comm, const char *text, const char *const variables[],
                                     IbsExpression **expression);
PetscErrorCode ibs_expression_destroy(IbsExpression **expression);
double ibs_expression_evaluate(IbsExpression *expression, const double *values);

#endif
