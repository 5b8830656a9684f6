/* What is found of one case, and the rows of spectrum.csv and decay.csv that hold it. */
#ifndef STUDIES_SPECTRUM_FINDINGS_H
#define STUDIES_SPECTRUM_FINDINGS_H

#include "spectrum/subjects.h"

/* Whatever the case does not have is NULL or NaN, and leaves its cells empty. */
typedef struct {
  const IbsSpectrumInfo *measured;
  const IbsSpectrumInfo *uncorrected; /* of the operator that a corrected one is made from */
  const IbsProjection *alpha[SOURCES];
  const IbsLawInfo *law;
  IbsLawFit fit;
  double ripple;
} Findings;

typedef struct {
  Table *values; /* a row for each singular value */
  Table *decay;  /* for each case */
  Table *orders; /* for each family; NULL until it has been fitted */
} Tables;

Tables findings_create_tables(Run *run);
void findings_tabulate(const Subject *subject, const Case *c, const Findings *found, Tables tables);

/* Warns of values that round-off has blurred. */
void findings_warn(Run *run, const Case *c, const Findings *found);

/* Prints the main columns of decay.csv, and says what they mean. */
void findings_summarize(Run *run, const Cases *cases, Tables tables);

/* Fits and prints the condition number's order in h, if there are several grids. A family has
 * none if round-off has blurred any of its values. */
PetscErrorCode findings_fit_orders(Run *run, const Cases *cases, Tables *tables);

#endif
