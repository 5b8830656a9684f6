/* The .geom files of cwrowley/ibpm: bodies made of circles, lines, points and other files. */
#include "io/bodies/outline.h"

#include <unistd.h>

typedef enum {
  CIRCLE,
  CIRCLE_N,
  LINE,
  LINE_N,
  LINE_AOA,
  POINT,
  CENTER,
  RAW,
  MOTION,
  BODY,
  END,
  NAME,
  PRINT,
  COMMANDS
} Command;

static const struct {
  const char *name;
  int numbers;
} commands[COMMANDS] = {{"circle", 4}, {"circle_n", 4}, {"line", 5}, {"line_n", 5}, {"line_aoa", 5},
                        {"point", 2},  {"center", 2},   {"raw", 0},  {"motion", 0}, {"body", 0},
                        {"end", 0},    {"name", 0},     {"print", 0}};

static Command find_command(const char *word, size_t length) {
  Command c = CIRCLE;
  while (c < COMMANDS &&
         !(strlen(commands[c].name) == length && strncasecmp(word, commands[c].name, length) == 0))
    c++;
  return c;
}

PetscErrorCode ibs_outline_is_geom(IbsTable *table, bool *is_geom) {
  bool opened = false;
  char *text;
  PetscCall(ibs_lines_preview(&table->lines, &text));
  *is_geom = false;
  for (char *rest = text; rest && !*is_geom;) {
    const char *line = strsep(&rest, "\r\n");
    line += strspn(line, " \t");
    const Command c = find_command(line, strcspn(line, " \t"));
    *is_geom = opened && (c <= MOTION || c == END);
    opened |= c == BODY;
    if (*line && strchr("0123456789+-.", *line)) break;
  }
  return PetscFree(text);
}

/* The counts that a spacing gives are ibpm's. A circle ends on its first point, which closes it. */
static PetscErrorCode draw(IbsBodyFile file, const IbsLines *lines, Command c, const double v[5]) {
  const double count = c == CIRCLE ? round(2 * M_PI * v[2] / v[3] + 1)
                       : c == LINE ? round(hypot(v[2] - v[0], v[3] - v[1]) / v[4] + 1)
                                   : v[c == CIRCLE_N ? 3 : 4];
  IBS_REQUIRE_LINE(count >= 2 && count <= IBS_MOST_POINTS && count == floor(count), lines,
                   "it asks for %g points; use 2 to %d", count, IBS_MOST_POINTS);
  ibs_outline_break(file, c <= CIRCLE_N ? IBS_BREAK_FIRM : IBS_BREAK_BLANK, 0);
  for (PetscInt k = 0; k < count + (c <= CIRCLE_N); k++) {
    const double t = k / (count - 1),
                 angle = c == LINE_AOA ? v[3] * M_PI / 180 : 2 * M_PI * fmod(k, count) / count;
    if (c <= CIRCLE_N) {
      PetscCall(
          ibs_outline_add(file, lines->number, v[0] + v[2] * cos(angle), v[1] + v[2] * sin(angle)));
    } else if (c == LINE_AOA) {
      const double x = t * v[0] - v[1];
      PetscCall(ibs_outline_add(file, lines->number, v[1] + x * cos(angle) + v[2] * sin(angle),
                                v[2] + x * sin(angle) - v[2] * cos(angle)));
    } else {
      PetscCall(
          ibs_outline_add(file, lines->number, v[0] + t * (v[2] - v[0]), v[1] + t * (v[3] - v[1])));
    }
  }
  file->info.repeats -= c <= CIRCLE_N;
  return 0;
}

/* ibpm looks from the folder that it runs in. The file's own folder is tried next. */
static PetscErrorCode include(IbsBodyFile file, const IbsTable *table) {
  const char *name = table->row.count > 1 ? table->row.field[1].text : "",
             *slash = strrchr(file->path, '/');
  const PetscInt first = file->count;
  char beside[PETSC_MAX_PATH_LEN];
  IbsTable raw;
  (void)snprintf(beside, sizeof beside, "%.*s%s", slash ? (int)(slash - file->path + 1) : 0,
                 file->path, name);
  const char *path = access(name, F_OK) == 0 ? name : beside;
  IBS_REQUIRE_LINE(*name && access(path, F_OK) == 0, &table->lines,
                   "the raw file '%.300s' is missing, from the working folder and from this "
                   "file's; mend the path",
                   name);
  ibs_outline_break(file, IBS_BREAK_BLANK, 0);
  const char *format;
  PetscErrorCode refused =
      ibs_points_open(file->comm, path, IBS_OUTLINE_BYTES, IBS_FOR_OUTLINE, &raw, &format);
  if (!refused) refused = ibs_outline_read_table(file, &raw);
  PetscCall(ibs_table_close(&raw));
  for (PetscInt k = first; k < file->count; k++) file->marks[k].line = table->lines.number;
  return refused;
}

static void note_motion(IbsBodyFile file, const IbsTable *table) {
  const IbsRow *row = &table->row;
  bool still = row->count == 5 && strncasecmp(row->field[1].text, "fixed", strlen("fixed")) == 0;
  for (PetscInt c = 2; c < row->count; c++) still &= row->field[c].number == 0;
  if (still || file->info.motion) return;
  (void)snprintf(file->motion, sizeof file->motion, "%.400s, line %ld", file->path,
                 table->lines.number);
  file->info.motion = file->motion;
}

static PetscErrorCode obey(IbsBodyFile file, const IbsTable *table, PetscInt *first) {
  const IbsField *field = table->row.field;
  const Command c = find_command(field->text, strlen(field->text));
  double v[5] = {0};
  IBS_REQUIRE_LINE(c < COMMANDS, &table->lines, "'%.40s' is not a command of a .geom file",
                   field->text);
  for (int i = 0; i < commands[c].numbers; i++) {
    PetscCall(ibs_table_require_number(table, i + 1));
    v[i] = field[i + 1].number;
  }
  if (c == BODY) {
    *first = file->count;
    file->next = (IbsMark){.before = IBS_BREAK_FIRM};
  }
  for (int axis = 0; axis < 2 && (c == CENTER || c == LINE_AOA); axis++) {
    file->next.pivot[axis] = v[axis + (c == LINE_AOA)];
    IBS_REQUIRE_LINE(fabs(file->next.pivot[axis]) < 1e29, &table->lines,
                     "the centre %g is impossibly far out", file->next.pivot[axis]);
  }
  for (; (c == CENTER || c == LINE_AOA) && *first < file->count; ++*first)
    memcpy(file->marks[*first].pivot, file->next.pivot, sizeof file->next.pivot);
  if (c == MOTION) note_motion(file, table);
  if (c == POINT) return ibs_outline_add(file, table->lines.number, v[0], v[1]);
  return c == RAW ? include(file, table) : c <= LINE_AOA ? draw(file, &table->lines, c, v) : 0;
}

PetscErrorCode ibs_outline_read_geom(IbsBodyFile file, IbsTable *table) {
  const IbsRow *row;
  PetscInt first = 0;
  table->dialect = (IbsDialect){' ', '.'};
  PetscCall(ibs_table_next(table, &row));
  while (row) {
    if (row->count) PetscCall(obey(file, table, &first));
    if (!row->count && row->comment) ibs_outline_skip(file, table->lines.number);
    PetscCall(ibs_table_next(table, &row));
  }
  IBS_REQUIRE(file->count > 0, file->comm, "%s draws no points", file->path);
  file->info.layout = "ibpm .geom";
  return 0;
}
