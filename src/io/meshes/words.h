/* The words of a mesh's text, and the numbers of its bytes. */
#ifndef IBS_IO_MESH_WORDS_H
#define IBS_IO_MESH_WORDS_H

#include "io/meshes/polygons.h"

/* Ends the next word of `*rest` with a zero, moves past it and returns it; NULL if there is none.
 */
char *ibs_word_next(char **rest);

/* Whether a word, which may be NULL, is this one in any case. */
static inline bool ibs_word_is(const char *word, const char *known) {
  return word && strcasecmp(word, known) == 0;
}

/* Refuses a word that is NULL or no number. Some exporters write their locale's decimal comma. */
PetscErrorCode ibs_word_to_number(const IbsPolygons *polygons, const char *word, double *number);

/* Adds the vertex that the next three words give. */
PetscErrorCode ibs_words_add_vertex(IbsPolygons *polygons, char **rest);

/* The IEEE number in the 4 or 8 bytes at `at`. */
double ibs_bytes_to_real(const char *at, size_t width, bool big_endian);

#endif
