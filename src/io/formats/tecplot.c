/* Tecplot's ASCII format: records that start with a keyword and may run over several lines. The
 * VARIABLES record names the columns, and the numbers follow each ZONE record. */
#include "io/formats/format.h"
#include "io/formats/tecplot_record.h"
#include "io/formats/tecplot_zone.h"
#include "io/text/names.h"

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

static PetscErrorCode read_names(const Reader *reader) {
  IbsSheet *sheet = &reader->table->sheet;
  const IbsLines *lines = &reader->table->lines;
  const char *name;
  size_t length;
  PetscInt count = 0;
  bool same = true;
  /* A solver that appends to its file may repeat the record. */
  const bool repeated = sheet->columns > 0;
  for (const char *at = reader->zone.record; (at = ibs_record_token(at, &name, &length)); count++) {
    const bool is_unit = count > 0 && (name[-1] == '(' || *name == '[');
    count -= is_unit;
    IBS_REQUIRE(count < MOST_COLUMNS, lines->comm, "%s is over the limit of %d variables",
                lines->path, MOST_COLUMNS);
    if (is_unit) continue;
    if (!repeated) PetscCall(ibs_sheet_add_name(sheet, name, length));
    same &= sheet->names && count < sheet->columns &&
            ibs_text_is_word(name, length, sheet->names[count]);
  }
  IBS_REQUIRE(same && count == sheet->columns, lines->comm,
              "%s, line %ld: the variables are not those above; give each list a file", lines->path,
              reader->zone.line);
  return 0;
}

static PetscErrorCode finish_record(Reader *reader) {
  IbsZone *zone = &reader->zone;
  IbsSheet *sheet = &reader->table->sheet;
  if (reader->open == VARIABLES) PetscCall(read_names(reader));
  if (reader->open == ZONE) {
    if (!sheet->columns) { /* with no names, the first line is one point */
      for (size_t k = 0; k < zone->count && k < MOST_COLUMNS; k++)
        sheet->columns += zone->origin[k] == zone->origin[0];
    }
    PetscCall(ibs_zone_add(zone, &reader->zones, reader->table));
  }
  zone->count = 0;
  reader->note_line = 0;
  return PetscFree(zone->record);
}

static PetscErrorCode extend_record(IbsZone *zone, const char *text) {
  const size_t used = zone->record ? strlen(zone->record) : 0, size = used + strlen(text) + 2;
  PetscCall(PetscRealloc(size, &zone->record));
  (void)snprintf(zone->record + used, size - used, " %s", text);
  return 0;
}

static PetscErrorCode start_record(Reader *reader, Keyword keyword, const char *text) {
  PetscCall(finish_record(reader));
  reader->open = keyword;
  reader->zone.line = reader->table->lines.number;
  return extend_record(&reader->zone, text);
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
static PetscErrorCode take_numbers(Reader *reader, char *line) {
  IbsTable *table = reader->table;
  for (char *comma = line; (comma = strchr(comma, ','));) *comma = ' ';
  PetscCall(ibs_table_split(table, line));
  if (table->row.count && ibs_field_is_date(table->row.field)) {
    reader->note_line = table->lines.number;
    return 0;
  }
  IBS_REQUIRE(!reader->note_line, table->lines.comm, "%s, line %ld: text interrupts the zone",
              table->lines.path, reader->note_line);
  for (PetscInt c = 0; c < table->row.count; c++) {
    const IbsField *field = &table->row.field[c];
    double repeats = 1, number = field->number;
    const char *rest = field->kind == IBS_FIELD_TEXT ? ibs_text_scan(field->text, &repeats) : NULL;
    const bool repeated = rest && *rest == '*' && repeats >= 1 && repeats <= MOST_REPEATS &&
                          ibs_text_to_reals(rest + 1, 1, &number);
    if (!repeated && field->kind != IBS_FIELD_NOT_FINITE)
      PetscCall(ibs_table_require_number(table, c));
    for (long k = 0; k < (long)repeats; k++)
      PetscCall(add_number(&reader->zone, &table->lines, number));
  }
  return 0;
}

static PetscErrorCode take_line(Reader *reader, char *line) {
  const char *text = ibs_text_skip_blanks(line);
  if (!*text || *text == '#') return 0;
  const Keyword keyword = find_keyword(&text);
  if (keyword != NONE) return start_record(reader, keyword, text);
  if (is_numeric(line)) {
    /* The first zone may go without its record. */
    if (reader->open == VARIABLES) PetscCall(start_record(reader, ZONE, ""));
    return reader->open == ZONE ? take_numbers(reader, line) : 0;
  }
  if (reader->zone.count) reader->note_line = reader->table->lines.number;
  return reader->zone.count || reader->open > ZONE ? 0 : extend_record(&reader->zone, line);
}

/* Whether two rows are the same point. */
static bool coincide(const IbsSheet *sheet, PetscInt a, PetscInt b) {
  for (PetscInt c = 0; c < sheet->columns; c++) {
    const bool is_coordinate = sheet->names ? ibs_role_of(sheet->names[c]) <= IBS_ROLE_Y : c < 2;
    if (is_coordinate && sheet->value[(size_t)a * sheet->columns + c] !=
                             sheet->value[(size_t)b * sheet->columns + c])
      return false;
  }
  return true;
}

/* Zones are parts of one time level, until the time changes or the first one's points come again.
 */
static void mark_levels(IbsSheet *sheet, const IbsZones *zones) {
  bool has_time = false;
  for (PetscInt c = 0; c < sheet->columns && sheet->names; c++)
    has_time |= ibs_role_of(sheet->names[c]) == IBS_ROLE_TIME;
  for (PetscInt z = 1; z < zones->count; z++) {
    const PetscInt first = zones->first[z];
    const bool again =
        first + 1 < sheet->rows && coincide(sheet, 0, first) && coincide(sheet, 1, first + 1);
    sheet->mark[first].before = again ? IBS_SHEET_TITLE : IBS_SHEET_BLANK;
    sheet->timed |= sheet->names && !has_time && sheet->mark[first].time != sheet->mark[0].time;
  }
}

static PetscErrorCode read_records(Reader *reader) {
  IbsLines *lines = &reader->table->lines;
  for (char *line;;) {
    PetscCall(ibs_lines_next(lines, &line));
    if (!line) break;
    PetscCall(take_line(reader, line));
  }
  PetscCall(finish_record(reader));
  IBS_REQUIRE(reader->zones.count, lines->comm, "%s holds no zone of points", lines->path);
  mark_levels(&reader->table->sheet, &reader->zones);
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
