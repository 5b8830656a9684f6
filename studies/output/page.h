/* Self-contained HTML pages, made from the templates in plots/. */
#ifndef STUDIES_PAGE_H
#define STUDIES_PAGE_H

#include "output/run.h"

/* `markup` replaces {{name}} in a template. Lists of slots end with a NULL name. */
typedef struct {
  const char *name, *markup;
} Slot;

/* Markup that shows `text` as it is, in an element or a quoted attribute. */
const char *page_escape(Run *run, const char *text);

/* Fills in a template. A {{name}} that is no slot is the file of that name in plots/. What is put
 * in is not searched again. */
const char *page_fill(Run *run, const char *pattern, const Slot slots[]);

/* Fills in the template called `name`, and saves it under that name. */
PetscErrorCode page_write(Run *run, const char *name, const Slot slots[]);

#endif
