#include "io/meshes/words.h"

#include "io/text/field.h"

char *ibs_word_next(char **rest) {
  char *word = *rest + strspn(*rest, " \t"), *end = word + strcspn(word, " \t");
  *rest = *end ? end + 1 : end;
  *end = '\0';
  return *word ? word : NULL;
}

PetscErrorCode ibs_word_to_number(const IbsPolygons *polygons, const char *word, double *number) {
  IBS_REQUIRE_OF_MESH(word, polygons, "a number is missing");
  const char *end = ibs_text_scan(word, number);
  if (end && !*end) return 0;
  const IbsField field = ibs_field_read(word, strchr(word, ',') && !strchr(word, '.') ? ',' : '.');
  IBS_REQUIRE_OF_MESH(field.kind == IBS_FIELD_NUMBER || field.kind == IBS_FIELD_NOT_FINITE,
                      polygons, "'%.40s' is not a number", word);
  *number = field.kind == IBS_FIELD_NUMBER ? field.number : NAN;
  return 0;
}

PetscErrorCode ibs_words_add_vertex(IbsPolygons *polygons, char **rest) {
  double point[3];
  for (int axis = 0; axis < 3; axis++)
    PetscCall(ibs_word_to_number(polygons, ibs_word_next(rest), &point[axis]));
  return ibs_polygons_add_vertex(polygons, point);
}

double ibs_bytes_to_real(const char *at, size_t width, bool big_endian) {
  const union {
    uint64_t word;
    double real;
  } wide = {.word = ibs_bytes_to_word(at, width, big_endian)};
  const union {
    uint32_t word;
    float real;
  } narrow = {.word = (uint32_t)wide.word};
  return width == sizeof narrow ? narrow.real : wide.real;
}
