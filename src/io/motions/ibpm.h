/* The motions of an ibpm .geom file. */
#ifndef IBS_IO_MOTIONS_IBPM_H
#define IBS_IO_MOTIONS_IBPM_H

#include "geometry/motion/motion.h"
#include "io/text/table.h"

/* Creates the maneuver that the script's present row, "motion KIND NUMBERS", names. */
PetscErrorCode ibs_ibpm_read_maneuver(const IbsTable *script, IbsMotion *motion);

/* Reads a file that has a count, and then t, x, y, the angle and their three rates for each. The
 * motion repeats after `period`, unless that is infinite. */
PetscErrorCode ibs_ibpm_read_motion_file(MPI_Comm comm, const char *path, double period,
                                         IbsMotion *motion);

#endif
