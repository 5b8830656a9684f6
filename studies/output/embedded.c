#include "output/embedded.h"

#include <string.h>

/* Pairs of a name and its text, ending with NULL; made by tools/embed. */
extern const char *const embedded_files[];

const char *embedded_file(const char *name) {
  const char *const *file = embedded_files;
  while (*file && strcmp(*file, name) != 0) file += 2;
  return *file ? file[1] : NULL;
}
