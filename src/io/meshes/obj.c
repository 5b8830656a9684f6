/* Wavefront OBJ. Only vertices ("v") and faces ("f") are read, and no other file is opened. A face
 * counts the vertices from 1, or back from the last so far if the number is negative. */
#include "io/formats/format.h"
#include "io/meshes/words.h"

typedef struct {
  IbsPolygons *polygons;
  PetscInt highest; /* vertex of any face, which may come later in the file */
  long highest_line;
  char *joined; /* the lines so far that a backslash continues */
  size_t length;
} Reader;

/* The statements that hold nothing of a mesh's surface. */
static bool is_ignored(const char *word) {
  static const char *const words[] = {
      "vn",     "vt",       "vp",       "g",          "o",         "s",     "l",
      "p",      "usemtl",   "mtllib",   "usemap",     "maplib",    "mg",    "lod",
      "bevel",  "c_interp", "d_interp", "shadow_obj", "trace_obj", "ctech", "stech",
      "cstype", "deg",      "bmat",     "step",       "curv",      "curv2", "surf",
      "parm",   "trim",     "hole",     "scrv",       "sp",        "end",   "con"};
  for (PetscInt i = 0; i < IBS_LENGTH(words); i++)
    if (ibs_word_is(word, words[i])) return true;
  return false;
}

/* One line that starts with v may be a table's. */
static bool recognize(const char *head, PETSC_UNUSED size_t size) {
  int vertices = 0;
  for (const char *line = head; *line && vertices < 3; line = ibs_text_next_line(line)) {
    const char *rest = ibs_text_after(line, "v");
    if (rest && (*rest == 'n' || *rest == 't'))
      rest++; /* some files start with all their normals */
    vertices += rest && strspn(rest, " \t") && strspn(ibs_text_skip_blanks(rest), "0123456789+-.");
  }
  return vertices == 3;
}

/* A corner is V, V/T, V//N or V/T/N. */
static PetscErrorCode read_face(Reader *reader, char *rest) {
  IbsPolygons *p = reader->polygons;
  for (char *word, *end; (word = ibs_word_next(&rest));) {
    const long number = strtol(word, &end, 10);
    IBS_REQUIRE_OF_MESH((!*end || *end == '/') && number != 0 && number >= -p->vertices &&
                            number <= IBS_MOST_VERTICES,
                        p, "'%.40s' is the number of no vertex", word);
    const PetscInt vertex = (PetscInt)(number < 0 ? p->vertices + number : number - 1);
    if (vertex > reader->highest) {
      reader->highest = vertex;
      reader->highest_line = p->lines->number;
    }
    PetscCall(ibs_polygons_add_corner(p, vertex));
  }
  p->spare_line = 0;
  return ibs_polygons_end_face(p);
}

/* An unknown line may be a damaged vertex, whose loss would shift all the later ones. */
static PetscErrorCode read_statement(Reader *reader, char *line) {
  IbsPolygons *p = reader->polygons;
  const char *word = ibs_word_next(&line);
  if (!word) return 0;
  if (ibs_word_is(word, "v") && !p->spare_line) p->spare_line = p->lines->number;
  if (ibs_word_is(word, "v")) return ibs_words_add_vertex(p, &line);
  if (ibs_word_is(word, "f") || ibs_word_is(word, "fo")) return read_face(reader, line);
  if (ibs_word_is(word, "surf") && !p->curved_line) p->curved_line = p->lines->number;
  IBS_REQUIRE_OF_MESH(is_ignored(word), p,
                      "'%.40s' is no statement of OBJ; mend the line, or start it with #", word);
  return 0;
}

/* A name may end in a backslash, as a folder's does, so one after a letter continues no line. */
static PetscErrorCode read_line(Reader *reader, char *line) {
  size_t length = strcspn(line, "#");
  while (length && strchr(" \t", line[length - 1])) length--;
  const bool continues = length && line[length - 1] == '\\' &&
                         (length == 1 || strchr(" \t0123456789", line[length - 2]));
  line[length] = '\0';
  if (!continues && !reader->length) return read_statement(reader, line);
  if (continues) line[length - 1] = ' ';
  PetscCall(PetscRealloc(reader->length + length + 1, &reader->joined));
  memcpy(reader->joined + reader->length, line, length + 1);
  reader->length = continues ? reader->length + length : 0;
  return continues ? 0 : read_statement(reader, reader->joined);
}

static PetscErrorCode read_lines(Reader *reader) {
  IbsPolygons *p = reader->polygons;
  for (char *line;;) {
    PetscCall(ibs_lines_next(p->lines, &line));
    if (!line) break;
    PetscCall(read_line(reader, line));
  }
  IBS_REQUIRE_OF_MESH(!reader->length, p, "the file is cut short, for no line continues this one");
  IBS_REQUIRE(reader->highest < p->vertices, p->lines->comm,
              "%s, line %ld: a face has vertex %d, but there are only %d", p->lines->path,
              reader->highest_line, (int)reader->highest + 1, (int)p->vertices);
  if (reader->highest == p->vertices - 1) p->spare_line = 0; /* the faces came first */
  return 0;
}

static PetscErrorCode read_mesh(IbsPolygons *polygons) {
  Reader reader = {.polygons = polygons, .highest = -1};
  polygons->unproven = true;
  const PetscErrorCode refused = read_lines(&reader);
  PetscCall(PetscFree(reader.joined));
  return refused;
}

const IbsFormat ibs_format_obj = {.name = "OBJ", .recognize = recognize, .read_mesh = read_mesh};
