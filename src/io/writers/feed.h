/* The rows and columns of a MATDENSE, brought to the first rank one at a time, so that a matrix can
 * be written that no rank could hold. */
#ifndef IBS_IO_FEED_H
#define IBS_IO_FEED_H

#include "base/base.h"

#include <petscmat.h>

typedef enum { IBS_ROW, IBS_COLUMN, IBS_NO_MORE_LINES } IbsDirection;

typedef struct {
  Mat dense;
  PetscInt m, n, low, high, pitch; /* this rank has rows low ... high - 1 */
  const double *entries;
  double *line;
} IbsFeed;

/* Every rank opens and closes the feed. Only the first fetches any. The others wait in
 * ibs_feed_close(), and send their part of each line that it asks for until it closes too. */
PetscErrorCode ibs_feed_open(Mat dense, IbsFeed *feed);
PetscErrorCode ibs_feed_close(IbsFeed *feed);

/* The line lasts until the next call. */
const double *ibs_feed_fetch(IbsFeed *feed, IbsDirection direction, PetscInt index);

#endif
