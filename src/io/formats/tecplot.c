/* Tecplot's ASCII format: records that start with a keyword and may run over several lines. The
 * VARIABLES record names the columns, and the numbers follow each ZONE record. */
#include "io/formats/format.h"
#include "io/formats/tecplot_zone.h"
#include "io/text/header.h"

#include <ctype.h>

typedef enum { VARIABLES, ZONE, OTHER, NONE } Keyword;
enum { MOST_COLUMNS = 4096, MOST_REPEATS = 1 << 22 };

typedef struct {
  IbsTable *table;
  Keyword open; /* the record that is being read */
  IbsZone zone; /* its text and numbers, whatever its keyword */
  IbsZones zones;
  long note_line; /* of words below a zone's numbers */
} Reader;

/* Moves `line` past the keyword that starts it, if there is one. */
static Keyword find_keyword(const char **line) {
  static const char *const words[] = {"variables",      "zone",       "title",
                                      "filetype",       "text",       "geometry",
                                      "datasetauxdata", "varauxdata", "customlabels"};
  const char *text = *line + strspn(*line, " \t");
  for (PetscInt i = 0; i < IBS_LENGTH(words); i++) {
    const size_t length = strlen(words[i]);
    if (strncasecmp(text, words[i], length) != 0 || !strchr(" \t,=\r\n", text[length])) continue;
    *line = text + length;
    return (Keyword)PetscMin(i, OTHER);
  }
  return NONE;
}

static bool is_numeric(const char *line) {
  line += strspn(line, " \t");
  return strspn(line, "0123456789+-.") || strncasecmp(line, "nan", 3) == 0;
}

static PetscErrorCode read_names(const Reader *r) {
  IbsSheet *sheet = &r->table->sheet;
  const IbsLines *lines = &r->table->lines;
  const char *name;
  size_t length;
  PetscInt count = 0;
  bool same = true;
  /* A solver that appends to its file may repeat the record. */
  const bool repeated = sheet->columns > 0;
  for (const char *at = r->zone.record; (at = ibs_zone_token(at, &name, &length)); count++) {
    const bool is_unit = count > 0 && (name[-1] == '(' || *name == '[');
    count -= is_unit;
    IBS_REQUIRE(count < MOST_COLUMNS, lines->comm, "%s is over the limit of %d variables",
                lines->path, MOST_COLUMNS);
    if (is_unit) continue;
    if (!repeated) PetscCall(ibs_sheet_add_name(sheet, name, length));
    same &=
        sheet->names && count < sheet->columns && strncmp(sheet->names[count], name, length) == 0;
  }
  IBS_REQUIRE(same && count == sheet->columns, lines->comm,
              "%s, line %ld: the variables are not those above; give each list a file", lines->path,
              r->zone.line);
  return 0;
}

static PetscErrorCode finish_record(Reader *r) {
  IbsZone *zone = &r->zone;
  IbsSheet *sheet = &r->table->sheet;
  if (r->open == VARIABLES) PetscCall(read_names(r));
  if (r->open == ZONE) {
    if (!sheet->columns) { /* with no names, the first line is one point */
      for (size_t k = 0; k < zone->count && k < MOST_COLUMNS; k++)
        sheet->columns += zone->origin[k] == zone->origin[0];
    }
    PetscCall(ibs_zone_add(zone, &r->zones, r->table));
  }
  zone->count = 0;
  r->note_line = 0;
  return PetscFree(zone->record);
}

static PetscErrorCode extend_record(IbsZone *zone, const char *text) {
  const size_t used = zone->record ? strlen(zone->record) : 0, size = used + strlen(text) + 2;
  PetscCall(PetscRealloc(size, &zone->record));
  (void)snprintf(zone->record + used, size - used, " %s", text);
  return 0;
}

static PetscErrorCode start_record(Reader *r, Keyword keyword, const char *text) {
  PetscCall(finish_record(r));
  r->open = keyword;
  r->zone.line = r->table->lines.number;
  return extend_record(&r->zone, text);
}

static PetscErrorCode add_number(IbsZone *zone, const IbsLines *lines, double number) {
  if (zone->count == zone->capacity) {
    zone->capacity = 2 * zone->capacity + 1024;
    if (zone->capacity > MOST_REPEATS)
      PetscCall(ibs_require_memory(lines->comm, 32.0 * (double)zone->capacity, lines->path,
                                   "use smaller zones"));
    PetscCall(PetscRealloc(zone->capacity * sizeof *zone->number, &zone->number));
    PetscCall(PetscRealloc(zone->capacity * sizeof *zone->origin, &zone->origin));
  }
  zone->number[zone->count] = number;
  zone->origin[zone->count++] = lines->number;
  return 0;
}

/* Commas part numbers as blanks do, and "3*0.5" is 0.5 three times. */
static PetscErrorCode take_numbers(Reader *r, char *line) {
  IbsTable *table = r->table;
  for (char *comma = line; (comma = strchr(comma, ','));) *comma = ' ';
  PetscCall(ibs_table_split(table, line));
  if (table->row.count && ibs_field_is_date(table->row.field)) {
    r->note_line = table->lines.number;
    return 0;
  }
  IBS_REQUIRE(!r->note_line, table->lines.comm, "%s, line %ld: text interrupts the zone",
              table->lines.path, r->note_line);
  for (PetscInt c = 0; c < table->row.count; c++) {
    const IbsField *field = &table->row.field[c];
    double repeats = 1, number = field->number;
    const char *rest = field->kind == IBS_FIELD_TEXT ? ibs_text_scan(field->text, &repeats) : NULL;
    const bool repeated = rest && *rest == '*' && repeats >= 1 && repeats <= MOST_REPEATS &&
                          ibs_text_to_reals(rest + 1, 1, &number);
    if (!repeated && field->kind != IBS_FIELD_NOT_FINITE)
      PetscCall(ibs_table_require_number(table, c));
    for (long k = 0; k < (long)repeats; k++) PetscCall(add_number(&r->zone, &table->lines, number));
  }
  return 0;
}

static PetscErrorCode take_line(Reader *r, char *line) {
  const char *text = line + strspn(line, " \t");
  if (!*text || *text == '#') return 0;
  const Keyword keyword = find_keyword(&text);
  if (keyword != NONE) return start_record(r, keyword, text);
  if (is_numeric(line)) {
    /* The first zone may go without its record. */
    if (r->open == VARIABLES) PetscCall(start_record(r, ZONE, ""));
    return r->open == ZONE ? take_numbers(r, line) : 0;
  }
  if (r->zone.count) r->note_line = r->table->lines.number;
  return r->zone.count || r->open > ZONE ? 0 : extend_record(&r->zone, line);
}

/* Whether two rows are the same point. */
static bool coincide(const IbsSheet *s, PetscInt a, PetscInt b) {
  for (PetscInt c = 0; c < s->columns; c++) {
    const bool is_coordinate = s->names ? ibs_role_of(s->names[c]) <= IBS_ROLE_Y : c < 2;
    if (is_coordinate &&
        s->value[(size_t)a * s->columns + c] != s->value[(size_t)b * s->columns + c])
      return false;
  }
  return true;
}

/* Zones are parts of one time level, until the time changes or the first one's points come again.
 */
static void mark_levels(IbsSheet *s, const IbsZones *zones) {
  bool has_time = false;
  for (PetscInt c = 0; c < s->columns && s->names; c++)
    has_time |= ibs_role_of(s->names[c]) == IBS_ROLE_TIME;
  for (PetscInt z = 1; z < zones->count; z++) {
    const PetscInt first = zones->first[z];
    const bool again = first + 1 < s->rows && coincide(s, 0, first) && coincide(s, 1, first + 1);
    s->mark[first].before = again ? IBS_SHEET_TITLE : IBS_SHEET_BLANK;
    s->timed |= s->names && !has_time && s->mark[first].time != s->mark[0].time;
  }
}

static PetscErrorCode read_records(Reader *r) {
  IbsLines *lines = &r->table->lines;
  for (char *line;;) {
    PetscCall(ibs_lines_next(lines, &line));
    if (!line) break;
    PetscCall(take_line(r, line));
  }
  PetscCall(finish_record(r));
  IBS_REQUIRE(r->zones.count, lines->comm, "%s holds no zone of points", lines->path);
  mark_levels(&r->table->sheet, &r->zones);
  return 0;
}

static PetscErrorCode read_sheet(IbsTable *table) {
  Reader reader = {.table = table, .open = NONE};
  const PetscErrorCode refused = read_records(&reader);
  void *arrays[] = {reader.zone.record, reader.zone.number, reader.zone.origin, reader.zones.first};
  for (PetscInt i = 0; i < IBS_LENGTH(arrays); i++) PetscCall(PetscFree(arrays[i]));
  return refused;
}

/* A single line of names above the numbers is only the header of a plain table, and "Zone 1" may be
 * a title or "zone" the name of a column. */
static bool recognize(const char *text, PETSC_UNUSED size_t size) {
  bool named = false;
  for (; *text && !is_numeric(text); text = ibs_text_next_line(text)) {
    const char *rest = text;
    const Keyword keyword = find_keyword(&rest);
    if (keyword == ZONE && (named || rest[strcspn(rest, "=\r\n")] == '=')) return true;
    if (named && ibs_text_after(text, "\"")) return true;
    named |= keyword == VARIABLES && ibs_text_after(rest, "=");
  }
  return false;
}

const IbsFormat ibs_format_tecplot = {
    .name = "Tecplot", .recognize = recognize, .read_sheet = read_sheet};
