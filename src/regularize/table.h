/* The lists of methods and rules. Each ends with NULL. */
#ifndef IBS_SRC_REGULARIZE_TABLE_H
#define IBS_SRC_REGULARIZE_TABLE_H

#include "regularize/method.h"

extern const IbsMethod *const ibs_methods[];
extern const IbsRule *const ibs_rules[];

#endif
