/* The methods and the rules, in the order that the help lists them. To add one, define its
 * descriptor in a new file of methods/ or rules/, and give it a row here. */
#include "regularize/table.h"

// clang-format off
#define METHODS(ROW)        \
  ROW(ibs_method_none)      \
  ROW(ibs_method_filter)    \
  ROW(ibs_method_tikhonov)  \
  ROW(ibs_method_tikhonov1) \
  ROW(ibs_method_tikhonov2) \
  ROW(ibs_method_tsvd)      \
  ROW(ibs_method_cgls)      \
  ROW(ibs_method_corrected) \
  ROW(ibs_method_hybrid)    \
  ROW(ibs_method_nonneg)    \
  ROW(ibs_method_tv)        \
  /* the end of the methods */

#define RULES(ROW)          \
  ROW(ibs_rule_auto)        \
  ROW(ibs_rule_gcv)         \
  ROW(ibs_rule_lcurve)      \
  ROW(ibs_rule_discrepancy) \
  ROW(ibs_rule_quasiopt)    \
  ROW(ibs_rule_ncp)         \
  ROW(ibs_rule_rgcv)        \
  ROW(ibs_rule_upre)        \
  ROW(ibs_rule_best)        \
  /* the end of the rules */
// clang-format on

#define DECLARE_METHOD(descriptor) extern const IbsMethod descriptor;
#define DECLARE_RULE(descriptor) extern const IbsRule descriptor;
#define ADDRESS(descriptor) &(descriptor),

METHODS(DECLARE_METHOD)
RULES(DECLARE_RULE)

const IbsMethod *const ibs_methods[] = {METHODS(ADDRESS) NULL};
const IbsRule *const ibs_rules[] = {RULES(ADDRESS) NULL};

PetscErrorCode IbsRegularizerGetMethod(PetscInt index, const char **name,
                                       const char **description) {
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(description);
  const IbsMethod *method =
      index >= 0 && index < IBS_LENGTH(ibs_methods) ? ibs_methods[index] : NULL;
  *name = method ? method->name : NULL;
  *description = method ? method->description : NULL;
  return 0;
}

PetscErrorCode IbsRegularizerGetAnyRule(PetscInt index, const char **name,
                                        const char **description) {
  IBS_NOT_NULL(name);
  IBS_NOT_NULL(description);
  const IbsRule *rule = index >= 0 && index < IBS_LENGTH(ibs_rules) ? ibs_rules[index] : NULL;
  *name = rule ? rule->name : NULL;
  *description = rule ? rule->description : NULL;
  return 0;
}

PetscErrorCode IbsRegularizerGetRule(PetscInt index, const char **name, const char **description) {
  PetscInt row = 0;
  for (PetscInt listed = 0; ibs_rules[row]; row++)
    if (!ibs_rules[row]->unlisted && listed++ == index) break;
  return IbsRegularizerGetAnyRule(row, name, description);
}
