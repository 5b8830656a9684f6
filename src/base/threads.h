/* How many threads to use, on a machine that others may be using too.
 *
 * A time step meets some sixty barriers, and threads wait at each by spinning. If one of them has
 * to share its core, every barrier lasts a time slice of the scheduler, and the step takes ten
 * times as long as on one thread. So work is cut into a fixed number of lanes, which alone decides
 * how it rounds, and the lanes are run by no more threads than there are free cores. */
#ifndef IBS_SRC_THREADS_H
#define IBS_SRC_THREADS_H

#include "base/base.h"

/* The threads that should run `lanes` lanes just now. Call it outside any parallel region. */
int ibs_threads_for(int lanes);

/* Looks at the machine's load again, if it is time to, and fits OpenBLAS's threads to it. */
void ibs_threads_review(void);

#endif
