/* How much of the machine other processes leave free. */
#ifndef IBS_SRC_LOAD_H
#define IBS_SRC_LOAD_H

/* The cores that this process used or could have used, on average since the last answer, or since
 * it started. NaN if that was too short a time ago to tell, or if the system does not say. */
double ibs_load_free_cores(void);

#endif
