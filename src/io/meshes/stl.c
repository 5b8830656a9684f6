/* STL lists each triangle with its own three vertices. Its normals are often wrong, and are not
 * read. The binary form has a title of 80 bytes, a count, and then 50 bytes for each triangle: a
 * normal and three vertices in single precision, and two spare bytes. */
#include "io/formats/format.h"
#include "io/meshes/words.h"

enum { TITLE = 80, HEADER = 84, RECORD = 50, REAL = 4, NORMAL = 3 * REAL };

static double coordinate(const char *bytes, size_t triangle, size_t index) {
  return ibs_bytes_to_real(bytes + HEADER + RECORD * triangle + NORMAL + REAL * index, REAL, false);
}

/* There is no signature, and the title may even start with "solid". But no text in any encoding has
 * both ordinary coordinates, and zero bytes where a count or the spare bytes have them. */
static bool recognize_binary(const char *head, size_t size) {
  size_t seen = 0, ordinary = 0, zeros = 0;
  if (size < HEADER) return false;
  const uint64_t count = ibs_bytes_to_word(head + TITLE, 4, false);
  if (size < HEADER + RECORD) return size == HEADER && count == 0;
  const bool is_spare_zero = ibs_bytes_to_word(head + HEADER + RECORD - 2, 2, false) == 0;
  if (count >> 27 && !(is_spare_zero && count & 0xFFFFFF)) return false;
  for (; seen < (size - HEADER) / RECORD * 9; seen++) {
    const double magnitude = fabs(coordinate(head, seen / 9, seen % 9));
    ordinary += magnitude > 1e-20 && magnitude < 1e20;
    zeros += magnitude == 0;
  }
  return 4 * (ordinary + zeros) >= 3 * seen && ordinary > seen - ordinary - zeros;
}

static bool is_padding(const char *bytes, size_t size) {
  for (size_t k = 0; k < size && size >= RECORD; k++)
    if (bytes[k]) return false;
  return true;
}

static PetscErrorCode read_binary(IbsPolygons *p) {
  const IbsSource *source = &p->lines->source;
  const size_t count = ibs_bytes_to_word(source->bytes + TITLE, 4, false),
               held = (source->count - HEADER) / RECORD, end = HEADER + RECORD * count;
  IBS_REQUIRE_OF_MESH(count <= held && is_padding(source->bytes + end, source->count - end), p,
                      "the header of this binary STL claims %zu triangles, and it holds %zu; it is "
                      "%sdamaged, so export it again",
                      count, held, count > held ? "cut short or " : "");
  p->single = true;
  for (size_t t = 0; t < count; t++) {
    for (size_t c = 0; c < 3; c++) {
      double point[3];
      for (size_t axis = 0; axis < 3; axis++)
        point[axis] = coordinate(source->bytes, t, 3 * c + axis);
      PetscCall(ibs_polygons_add_corner(p, p->vertices));
      PetscCall(ibs_polygons_add_vertex(p, point));
    }
    PetscCall(ibs_polygons_end_face(p));
  }
  return 0;
}

static bool starts_with(const char *line, const char *word) {
  return strncasecmp(ibs_text_skip_blanks(line), word, strlen(word)) == 0;
}

/* An outline's title may start with "solid" too. */
static bool recognize_text(const char *head, PETSC_UNUSED size_t size) {
  head += strspn(head, " \t\r\n");
  const char *second = ibs_text_next_line(head);
  return starts_with(head, "solid") &&
         (strcasestr(head, "facet normal") || starts_with(second, "facet") ||
          starts_with(second, "endsolid"));
}

/* "end solid" is met as well as "endsolid". */
static bool is_end_of(const char *word, const char *rest, const char *block) {
  return starts_with(word, "end") &&
         (word[3] ? ibs_word_is(word + 3, block) : starts_with(rest, block));
}

/* `is_open` tells whether a solid has begun, and has not yet ended. */
static PetscErrorCode read_line(IbsPolygons *p, char *line, bool *is_open) {
  const bool in_loop = p->corners > ibs_polygons_start(p, p->faces);
  const char *word = ibs_word_next(&line);
  if (!word) return 0;
  if (ibs_word_is(word, "vertex")) {
    *is_open = true;
    PetscCall(ibs_polygons_add_corner(p, p->vertices));
    PetscCall(ibs_words_add_vertex(p, &line));
    IBS_REQUIRE_OF_MESH(!ibs_word_next(&line), p, "a vertex has more than x, y and z");
    return 0;
  }
  if (is_end_of(word, line, "loop")) return ibs_polygons_end_face(p);
  IBS_REQUIRE_OF_MESH(!in_loop, p, "'%.40s' stands where 'vertex' or 'endloop' should", word);
  if (is_end_of(word, line, "solid"))
    *is_open = false;
  else if (starts_with(word, "solid") || ibs_word_is(word, "facet"))
    *is_open = true;
  else
    IBS_REQUIRE_OF_MESH(ibs_word_is(word, "outer") || is_end_of(word, line, "facet") ||
                            ibs_word_is(word, "color"),
                        p, "'%.40s' is no word of STL", word);
  return 0;
}

static PetscErrorCode read_text(IbsPolygons *p) {
  bool is_open = false;
  for (char *line;;) {
    PetscCall(ibs_lines_next(p->lines, &line));
    if (!line) break;
    PetscCall(read_line(p, line, &is_open));
  }
  IBS_REQUIRE_OF_MESH(!is_open, p, "the file is cut short, for 'endsolid' does not follow");
  return 0;
}

const IbsFormat ibs_format_stl_binary = {
    .name = "STL", .binary = true, .recognize = recognize_binary, .read_mesh = read_binary};
const IbsFormat ibs_format_stl = {
    .name = "STL", .recognize = recognize_text, .read_mesh = read_text};
