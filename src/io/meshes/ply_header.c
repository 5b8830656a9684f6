#include "io/meshes/ply_header.h"

#include "io/meshes/words.h"

static const IbsPlyType types[] = {
    {.name = "char", .alias = "int8", .width = 1, .is_signed = true},
    {.name = "uchar", .alias = "uint8", .width = 1},
    {.name = "short", .alias = "int16", .width = 2, .is_signed = true},
    {.name = "ushort", .alias = "uint16", .width = 2},
    {.name = "int", .alias = "int32", .width = 4, .is_signed = true},
    {.name = "uint", .alias = "uint32", .width = 4},
    {.name = "long", .alias = "int64", .width = 8, .is_signed = true},
    {.name = "ulong", .alias = "uint64", .width = 8},
    {.name = "float", .alias = "float32", .width = 4, .is_real = true},
    {.name = "double", .alias = "float64", .width = 8, .is_real = true}};

static PetscErrorCode find_type(const IbsPolygons *p, const char *word, const IbsPlyType **type) {
  *type = NULL;
  for (PetscInt i = 0; i < IBS_LENGTH(types); i++)
    if (ibs_word_is(word, types[i].name) || ibs_word_is(word, types[i].alias)) *type = &types[i];
  IBS_REQUIRE_OF_MESH(*type, p, "'%.40s' is no type of PLY", word ? word : "");
  return 0;
}

/* "element NAME COUNT" */
static PetscErrorCode add_element(const IbsPolygons *p, char *rest, IbsPlyHeader *header) {
  const char *name = ibs_word_next(&rest);
  double count;
  PetscCall(ibs_word_to_number(p, ibs_word_next(&rest), &count));
  IBS_REQUIRE_OF_MESH(count >= 0 && count <= IBS_MOST_VERTICES && count == floor(count), p,
                      "the header claims %.15g of '%.40s'; the limit is a whole number up to %d",
                      count, name, IBS_MOST_VERTICES);
  IBS_REQUIRE_OF_MESH(header->elements < IBS_PLY_MOST_ELEMENTS, p,
                      "the header is over the limit of %d elements", IBS_PLY_MOST_ELEMENTS);
  for (int e = 0; e < header->elements; e++)
    IBS_REQUIRE_OF_MESH(!ibs_word_is(name, header->element[e].name), p,
                        "the header has the element '%.40s' twice", name);
  IbsPlyElement *element = &header->element[header->elements++];
  *element =
      (IbsPlyElement){.count = (PetscInt)count, .property = header->property + header->properties};
  (void)snprintf(element->name, sizeof element->name, "%s", name);
  return 0;
}

/* "property TYPE NAME", or "property list LENGTH_TYPE TYPE NAME" */
static PetscErrorCode add_property(const IbsPolygons *p, char *rest, IbsPlyHeader *header) {
  IBS_REQUIRE_OF_MESH(header->elements > 0, p, "the header has a property before any element");
  IBS_REQUIRE_OF_MESH(header->properties < IBS_PLY_MOST_PROPERTIES, p,
                      "the header is over the limit of %d properties", IBS_PLY_MOST_PROPERTIES);
  IbsPlyProperty *property = &header->property[header->properties++];
  const char *word = ibs_word_next(&rest);
  if (ibs_word_is(word, "list")) {
    PetscCall(find_type(p, ibs_word_next(&rest), &property->length));
    word = ibs_word_next(&rest);
  }
  PetscCall(find_type(p, word, &property->type));
  word = ibs_word_next(&rest);
  IBS_REQUIRE_OF_MESH(word, p, "a property has no name");
  (void)snprintf(property->name, sizeof property->name, "%s", word);
  header->element[header->elements - 1].properties++;
  return 0;
}

/* Any other line is a comment: some writers leave out the word. */
PetscErrorCode ibs_ply_header_add(const IbsPolygons *polygons, char *line, IbsPlyHeader *header) {
  const char *word = ibs_word_next(&line);
  if (ibs_word_is(word, "element")) return add_element(polygons, line, header);
  if (ibs_word_is(word, "property")) return add_property(polygons, line, header);
  if (ibs_word_is(word, "format"))
    header->big_endian = ibs_word_is(ibs_word_next(&line), "binary_big_endian");
  header->ended = ibs_word_is(word, "end_header");
  return 0;
}
