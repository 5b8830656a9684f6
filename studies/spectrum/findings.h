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

/* The first has a row for each singular value, and the second a row for each case. */
typedef struct {
  Table *values, *decay;
} Tables;

Tables findings_create_tables(Run *run);
void findings_tabulate(const Subject *subject, const Case *c, const Findings *found, Tables tables);

/* Warns of values that round-off has blurred. */
void findings_warn(Run *run, const Case *c, const Findings *found);

/* Prints the main columns of decay.csv, and says what they mean. */
void findings_summarize(Run *run, const Cases *cases, Tables tables);

#endif
