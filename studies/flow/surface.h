/* What a finished job says of its surface: C_p and C_f, separation, and whether to believe them. */
#ifndef STUDIES_FLOW_SURFACE_H
#define STUDIES_FLOW_SURFACE_H

#include "flow/job.h"

void surface_create(Run *run, Results *results);

/* Tabulates and draws a job's loads, and warns if they are noisy or under-resolved. */
void surface_add(Run *run, Results *results, const Job *job, const IbsLoadsInfo *loads);

/* Says where the pressure and the friction are, and how much of them can be trusted. */
void surface_summarize(Run *run, const Results *results);

#endif
