/* Opening a file of any format, which is known by its content. */
#ifndef IBS_IO_FORMATS_H
#define IBS_IO_FORMATS_H

#include "io/formats/format.h"

/* `limit` is the most bytes to accept. Close the table even if this fails. */
PetscErrorCode ibs_format_open(MPI_Comm comm, const char *path, double limit, IbsTable *table,
                               const IbsFormat **format);

/* Fills the catalog with the variables of a file that has just been opened. */
PetscErrorCode ibs_format_read(const IbsFormat *format, IbsTable *table, IbsCatalog *catalog);

#endif
