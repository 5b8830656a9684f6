/* The library's tables of names, for the help, the man page and the completion. */
#ifndef STUDIES_CATALOGUE_H
#define STUDIES_CATALOGUE_H

#include "study.h"

typedef struct {
  const char *title;
  const char *option;      /* that takes these names; its studies list them in their help */
  const char *placeholder; /* of any other option that takes one; may be NULL */
  bool follows_colon;      /* they come second, in NAME:CHOICE */
  PetscErrorCode (*get)(PetscInt index, const char **name, const char **description);
} Catalogue;

/* Ends with a NULL title. */
extern const Catalogue catalogues[];

#endif
