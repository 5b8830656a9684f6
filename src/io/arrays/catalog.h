/* The variables of a file, and the choice of one among them. */
#ifndef IBS_IO_CATALOG_H
#define IBS_IO_CATALOG_H

#include "io/arrays/entries.h"

typedef struct {
  MPI_Comm comm;
  const char *path;
  bool wants_vector;
  char wanted[IBS_NAME_SIZE]; /* the NAME of FILE:NAME; else empty */
  int count;
  IbsEntries **variable;
} IbsCatalog;

/* Starts an empty variable of full standing, which replaces any other of that name. */
PetscErrorCode ibs_catalog_add(IbsCatalog *catalog, const char *name, IbsEntries **entries);

/* The same for an object with no name, which is called by its place in the file. */
PetscErrorCode ibs_catalog_add_numbered(IbsCatalog *catalog, IbsEntries **entries);

/* NULL if there is none of that name. */
IbsEntries *ibs_catalog_find(const IbsCatalog *catalog, const char *name);

/* The variable that is wanted, or else the only candidate. It belongs to the catalog. */
PetscErrorCode ibs_catalog_choose(const IbsCatalog *catalog, const IbsEntries **entries);
PetscErrorCode ibs_catalog_destroy(IbsCatalog *catalog);

#endif
