/* PLY: a header, and then the records of each element in turn, as lines or as bytes. The elements
 * "vertex" and "face" make the mesh, and their other numbers are kept under their names. Scanners
 * write "tristrips" in place of faces. */
#include "io/formats/format.h"
#include "io/meshes/ply_header.h"
#include "io/meshes/words.h"

typedef struct {
  IbsPolygons *polygons;
  IbsPlyHeader header;
  char *at, *end;   /* what is left of a binary file; `at` alone is the rest of a line of text */
  PetscInt highest; /* vertex of any face, which may come later in the file */
  const IbsPlyElement *element;
  PetscInt record; /* of that element */
} Reader;

/* What to do with each property of an element. */
typedef struct {
  int axis[3];           /* the properties x, y and z; or -1 */
  int corners;           /* the list of a face's vertices; or -1 */
  bool strips;           /* that list holds strips of triangles */
  IbsMeshValues *values; /* gets the numbers that are not in lists; or NULL */
} Use;

static PetscErrorCode require_more(const Reader *r, bool has_more) {
  IBS_REQUIRE(has_more, r->polygons->lines->comm,
              "%s is cut short: it ends in '%s' %d of the %d that its header claims",
              r->polygons->lines->path, r->element->name, (int)r->record + 1,
              (int)r->element->count);
  return 0;
}

/* The next line that is not blank; NULL after the last. */
static PetscErrorCode next_line(Reader *r) {
  do PetscCall(ibs_lines_next(r->polygons->lines, &r->at));
  while (r->at && !*ibs_text_skip_blanks(r->at));
  return 0;
}

static PetscErrorCode read_number(Reader *r, const IbsPlyType *type, double *number) {
  if (!r->end) return ibs_word_to_number(r->polygons, ibs_word_next(&r->at), number);
  PetscCall(require_more(r, (size_t)(r->end - r->at) >= type->width));
  if (type->is_real) {
    *number = ibs_bytes_to_real(r->at, type->width, r->header.big_endian);
  } else {
    const uint64_t word = ibs_bytes_to_word(r->at, type->width, r->header.big_endian),
                   sign = (uint64_t)type->is_signed << (8 * type->width - 1);
    *number = word & sign ? -(double)(~word & (sign - 1)) - 1 : (double)word;
  }
  r->at += type->width;
  return 0;
}

static PetscErrorCode read_whole(Reader *r, const IbsPlyType *type, int least, PetscInt *whole) {
  double number;
  PetscCall(read_number(r, type, &number));
  IBS_REQUIRE_OF_MESH(number >= least && number <= IBS_MOST_VERTICES && number == floor(number),
                      r->polygons, "'%s' %d has %.15g for a length or a vertex", r->element->name,
                      (int)r->record + 1, number);
  *whole = (PetscInt)number;
  return 0;
}

static PetscErrorCode add_corner(Reader *r, PetscInt vertex) {
  r->highest = PetscMax(r->highest, vertex);
  return ibs_polygons_add_corner(r->polygons, vertex);
}

static PetscErrorCode read_face(Reader *r, const IbsPlyType *type, PetscInt length) {
  for (PetscInt k = 0, vertex = 0; k < length; k++) {
    PetscCall(read_whole(r, type, 0, &vertex));
    PetscCall(add_corner(r, vertex));
  }
  return ibs_polygons_end_face(r->polygons);
}

/* Each vertex makes a triangle with the two before it, and replaces them by turns so that all face
 * one way. The vertex -1 ends a strip. */
static PetscErrorCode read_strips(Reader *r, const IbsPlyType *type, PetscInt length) {
  PetscInt triangle[3] = {0};
  for (PetscInt k = 0, before = 0; k < length; k++) {
    PetscCall(read_whole(r, type, -1, &triangle[2]));
    if (before >= 2 && triangle[2] >= 0) {
      for (int c = 0; c < 3; c++) PetscCall(add_corner(r, triangle[c]));
      PetscCall(ibs_polygons_end_face(r->polygons));
    }
    triangle[before % 2] = triangle[2];
    before = triangle[2] < 0 ? 0 : before + 1;
  }
  return 0;
}

static PetscErrorCode read_list(Reader *r, const Use *use, int i) {
  const IbsPlyProperty *property = &r->element->property[i];
  PetscInt length = 0;
  double ignored;
  PetscCall(read_whole(r, property->length, 0, &length));
  if (i == use->corners) return (use->strips ? read_strips : read_face)(r, property->type, length);
  for (PetscInt k = 0; k < length; k++) PetscCall(read_number(r, property->type, &ignored));
  return 0;
}

static bool is_value(const IbsPlyElement *element, const Use *use, int i) {
  return use->values && !element->property[i].length && i != use->axis[0] && i != use->axis[1] &&
         i != use->axis[2];
}

static PetscErrorCode read_record(Reader *r, const Use *use) {
  const IbsPlyElement *element = r->element;
  double number[IBS_PLY_MOST_PROPERTIES];
  if (!r->end) {
    PetscCall(next_line(r));
    PetscCall(require_more(r, r->at));
    r->polygons->unproven = r->polygons->lines->unterminated;
  }
  for (int i = 0, column = 0; i < element->properties; i++) {
    const IbsPlyProperty *property = &element->property[i];
    number[i] = 0;
    PetscCall(property->length ? read_list(r, use, i) : read_number(r, property->type, &number[i]));
    if (is_value(element, use, i))
      use->values->value[(size_t)r->record * use->values->columns + column++] = number[i];
  }
  const char *extra = r->end ? NULL : ibs_word_next(&r->at);
  IBS_REQUIRE_OF_MESH(!extra, r->polygons,
                      "'%.40s' follows all the numbers that the header gives to '%s'", extra,
                      element->name);
  if (use->axis[0] < 0) return 0;
  return ibs_polygons_add_vertex(
      r->polygons, (double[]){number[use->axis[0]], number[use->axis[1]], number[use->axis[2]]});
}

static int find_property(const IbsPlyElement *element, const char *name, bool is_list) {
  for (int i = 0; i < element->properties; i++)
    if (ibs_word_is(element->property[i].name, name) && is_list == !!element->property[i].length)
      return i;
  return -1;
}

static PetscErrorCode choose_use(Reader *r, Use *use) {
  const IbsPlyElement *element = r->element;
  IbsPolygons *p = r->polygons;
  *use =
      (Use){.axis = {-1, -1, -1}, .corners = -1, .strips = ibs_word_is(element->name, "tristrips")};
  if (ibs_word_is(element->name, "vertex")) {
    for (int axis = 0; axis < 3; axis++) {
      use->axis[axis] = find_property(element, (char[]){(char)('x' + axis), 0}, false);
      IBS_REQUIRE(use->axis[axis] >= 0, p->lines->comm, "%s: its vertices have no property %c",
                  p->lines->path, 'x' + axis);
    }
    const IbsPlyType *type = element->property[use->axis[0]].type;
    p->single = r->end && type->is_real && type->width == sizeof(float);
    use->values = &p->on_vertices;
  } else if (ibs_word_is(element->name, "face") || use->strips) {
    use->corners = PetscMax(find_property(element, "vertex_indices", true),
                            find_property(element, "vertex_index", true));
    IBS_REQUIRE(use->corners >= 0, p->lines->comm, "%s: its faces have no list vertex_indices",
                p->lines->path);
    IBS_REQUIRE(p->faces == 0, p->lines->comm,
                "%s has both faces and strips; export it with one kind", p->lines->path);
    use->values = use->strips ? NULL : &p->on_faces;
  }
  if (use->values) PetscCall(PetscMalloc1(element->properties, &use->values->name));
  for (int i = 0; i < element->properties; i++)
    if (is_value(element, use, i))
      PetscCall(
          PetscStrallocpy(element->property[i].name, &use->values->name[use->values->columns++]));
  return 0;
}

static PetscErrorCode read_element(Reader *r) {
  size_t room = 0; /* for records of values */
  Use use;
  PetscCall(choose_use(r, &use));
  for (r->record = 0; r->record < r->element->count && r->element->properties; r->record++) {
    if (use.values && use.values->columns && (size_t)r->record == room) {
      room = 2 * room + 1024;
      PetscCall(PetscRealloc(room * use.values->columns * sizeof(double), &use.values->value));
    }
    PetscCall(read_record(r, &use));
  }
  return 0;
}

static PetscErrorCode read_elements(Reader *r) {
  const IbsLines *lines = r->polygons->lines;
  IBS_REQUIRE(r->header.ended, lines->comm, "%s is cut short: its header has no end_header",
              lines->path);
  for (r->element = r->header.element; r->element < r->header.element + r->header.elements;
       r->element++)
    if (r->element->count) PetscCall(read_element(r));
  if (!r->end) PetscCall(next_line(r));
  const bool is_all = r->end ? r->at + strspn(r->at, " \r\n") == r->end : !r->at;
  IBS_REQUIRE_OF_MESH(is_all, r->polygons,
                      "there is more in it than its header claims; export it again");
  IBS_REQUIRE(r->highest < r->polygons->vertices, lines->comm,
              "%s: a face has vertex %d, but they run from 0 to %d", lines->path, (int)r->highest,
              (int)r->polygons->vertices - 1);
  return 0;
}

static PetscErrorCode read_text(IbsPolygons *polygons) {
  Reader r = {.polygons = polygons, .highest = -1};
  do {
    PetscCall(next_line(&r));
    if (r.at) PetscCall(ibs_ply_header_add(polygons, r.at, &r.header));
  } while (r.at && !r.header.ended);
  return read_elements(&r);
}

/* The data may start with the byte of a line feed, so only one line end follows the header. */
static PetscErrorCode read_binary(IbsPolygons *polygons) {
  const IbsSource *source = &polygons->lines->source;
  Reader r = {.polygons = polygons,
              .at = source->bytes,
              .end = source->bytes + source->count,
              .highest = -1};
  for (char *feed; !r.header.ended && (feed = memchr(r.at, '\n', (size_t)(r.end - r.at)));
       r.at = feed + 1) {
    r.at[strcspn(r.at, "\r\n")] = '\0';
    PetscCall(ibs_ply_header_add(polygons, r.at, &r.header));
  }
  return read_elements(&r);
}

static bool recognize_text(const char *head, PETSC_UNUSED size_t size) {
  head += strspn(head, " \t\r\n");
  return ibs_text_is_word(head, strcspn(head, " \t\r\n"), "ply") && strcasestr(head, "format");
}

static bool recognize_binary(const char *head, size_t size) {
  if (!recognize_text(head, size)) return false;
  for (const char *line = head; *line; line = ibs_text_next_line(line))
    if (ibs_text_after(line, "format"))
      return ibs_text_after(ibs_text_after(line, "format"), "binary_");
  return false;
}

const IbsFormat ibs_format_ply_binary = {
    .name = "PLY", .binary = true, .recognize = recognize_binary, .read_mesh = read_binary};
const IbsFormat ibs_format_ply = {
    .name = "PLY", .recognize = recognize_text, .read_mesh = read_text};
