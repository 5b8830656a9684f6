/* The .geom files of cwrowley/ibpm: bodies made of circles, lines, points and other files. Each
 * line is a command and its arguments. */
#include "io/bodies/columns.h"
#include "io/formats/point_table.h"
#include "io/motions/ibpm.h"

#include <unistd.h>

enum { MOST_ARGUMENTS = 5 };

typedef struct {
  IbsBodyFile file;
  const IbsTable *table;
  double argument[MOST_ARGUMENTS]; /* of the present command */
  PetscInt first;                  /* the first point of the present body */
  double pivot[2];                 /* its origin */
  double fixed[3];                 /* its "motion fixed": a shift, and a turn about that origin */
  IbsMotion motion;                /* any other motion of it, which belongs to the file */
} Script;

static PetscErrorCode add_point(const Script *script, double x, double y) {
  return ibs_outline_add(script->file, script->table->lines.number, x, y);
}

static PetscErrorCode start_curve(const Script *script, double count, IbsBreak before) {
  IBS_REQUIRE_LINE(count >= 2 && count <= IBS_MOST_POINTS && count == floor(count),
                   &script->table->lines, "it asks for %g points; use 2 to %d", count,
                   IBS_MOST_POINTS);
  ibs_outline_break(script->file, before, 0);
  return 0;
}

static PetscErrorCode set_pivot(Script *script, const double pivot[2]) {
  for (int axis = 0; axis < 2; axis++) {
    IBS_REQUIRE_LINE(fabs(pivot[axis]) < IBS_FARTHEST, &script->table->lines,
                     "the centre %g is impossibly far out", pivot[axis]);
    script->pivot[axis] = pivot[axis];
  }
  return 0;
}

/* circle_n X Y RADIUS COUNT. It ends on its first point, which closes it. */
static PetscErrorCode draw_circle(Script *script) {
  const double *centre = script->argument;
  const double radius = script->argument[2], count = script->argument[3];
  PetscCall(start_curve(script, count, IBS_BREAK_FIRM));
  for (PetscInt k = 0; k <= count; k++) {
    const double angle = 2 * M_PI * fmod(k, count) / count;
    PetscCall(add_point(script, centre[0] + radius * cos(angle), centre[1] + radius * sin(angle)));
  }
  script->file->info.repeats--; /* that point is no repeat of the user's */
  return 0;
}

/* circle X Y RADIUS SPACING. Here and for a line, the count is the one that ibpm takes. */
static PetscErrorCode draw_spaced_circle(Script *script) {
  const double radius = script->argument[2], spacing = script->argument[3];
  script->argument[3] = round(2 * M_PI * radius / spacing + 1);
  return draw_circle(script);
}

/* line_n X1 Y1 X2 Y2 COUNT */
static PetscErrorCode draw_line(Script *script) {
  const double *from = script->argument, *to = script->argument + 2, count = script->argument[4];
  PetscCall(start_curve(script, count, IBS_BREAK_BLANK));
  for (PetscInt k = 0; k < count; k++) {
    const double t = k / (count - 1);
    PetscCall(add_point(script, from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])));
  }
  return 0;
}

/* line X1 Y1 X2 Y2 SPACING */
static PetscErrorCode draw_spaced_line(Script *script) {
  const double *from = script->argument, *to = script->argument + 2, spacing = script->argument[4];
  script->argument[4] = round(hypot(to[0] - from[0], to[1] - from[1]) / spacing + 1);
  return draw_line(script);
}

/* line_aoa LENGTH X Y DEGREES COUNT: a plate along x from the origin, turned about X, Y. */
static PetscErrorCode draw_turned_line(Script *script) {
  const double length = script->argument[0], *pivot = script->argument + 1;
  const double angle = script->argument[3] * M_PI / 180, count = script->argument[4];
  PetscCall(set_pivot(script, pivot));
  PetscCall(start_curve(script, count, IBS_BREAK_BLANK));
  for (PetscInt k = 0; k < count; k++) {
    const double x = k / (count - 1) * length - pivot[0];
    PetscCall(add_point(script, pivot[0] + x * cos(angle) + pivot[1] * sin(angle),
                        pivot[1] + x * sin(angle) - pivot[1] * cos(angle)));
  }
  return 0;
}

/* point X Y */
static PetscErrorCode draw_point(Script *script) {
  return add_point(script, script->argument[0], script->argument[1]);
}

/* center X Y */
static PetscErrorCode set_centre(Script *script) {
  return set_pivot(script, script->argument);
}

/* The file that a column names. ibpm looks from the folder that it runs in. The script's own folder
 * is tried next. */
static PetscErrorCode find_file(const Script *script, PetscInt column, const char *what,
                                char path[PETSC_MAX_PATH_LEN]) {
  const IbsTable *table = script->table;
  const char *name = table->row.count > column ? table->row.field[column].text : "";
  const char *own = script->file->path, *slash = strrchr(own, '/');
  const int folder_length = slash && access(name, F_OK) != 0 ? (int)(slash - own + 1) : 0;
  (void)snprintf(path, PETSC_MAX_PATH_LEN, "%.*s%s", folder_length, own, name);
  IBS_REQUIRE_LINE(*name && access(path, F_OK) == 0, &table->lines,
                   "the %s file '%.300s' is missing, from the working folder and from this "
                   "file's; mend the path",
                   what, name);
  return 0;
}

/* raw FILE */
static PetscErrorCode include_raw(Script *script) {
  IbsBodyFile file = script->file;
  const IbsTable *table = script->table;
  char path[PETSC_MAX_PATH_LEN];
  PetscCall(find_file(script, 1, "raw", path));

  const PetscInt first = file->count;
  const char *format;
  IbsTable raw;
  ibs_outline_break(file, IBS_BREAK_BLANK, 0);
  PetscErrorCode refused =
      ibs_points_open(file->comm, path, IBS_OUTLINE_BYTES, IBS_FOR_OUTLINE, &raw, &format);
  if (!refused) refused = ibs_columns_read(file, &raw);
  PetscCall(ibs_table_close(&raw));
  for (PetscInt k = first; k < file->count; k++) file->marks[k].line = table->lines.number;
  return refused;
}

/* motion motionfile FILE, or motion motionfileperiodic FILE PERIOD */
static PetscErrorCode read_motion_file(const Script *script, bool repeats, IbsMotion *motion) {
  char path[PETSC_MAX_PATH_LEN];
  PetscCall(find_file(script, 2, "motion", path));
  if (repeats) PetscCall(ibs_table_require_number(script->table, 3));
  const double period = repeats ? script->table->row.field[3].number : INFINITY;
  return ibs_ibpm_read_motion_file(script->file->comm, path, period, motion);
}

/* motion KIND ... A body's last one counts. */
static PetscErrorCode set_motion(Script *script) {
  IbsBodyFile file = script->file;
  const IbsTable *table = script->table;
  const char *kind = table->row.count > 1 ? table->row.field[1].text : "";
  const bool is_fixed = strcasecmp(kind, "fixed") == 0,
             repeats = strcasecmp(kind, "motionfileperiodic") == 0;
  for (int i = 0; i < IBS_LENGTH(script->fixed); i++) {
    if (is_fixed) PetscCall(ibs_table_require_number(table, i + 2));
    script->fixed[i] = is_fixed ? table->row.field[i + 2].number : 0;
    IBS_REQUIRE_LINE(fabs(script->fixed[i]) < IBS_FARTHEST, &table->lines, "%g is impossibly far",
                     script->fixed[i]);
  }
  script->motion = NULL;
  if (is_fixed) return 0;
  PetscCall(PetscRealloc((file->motion_count + 1) * sizeof(IbsMotion), &file->motions));
  PetscCall(repeats || strcasecmp(kind, "motionfile") == 0
                ? read_motion_file(script, repeats, &script->motion)
                : ibs_ibpm_read_maneuver(table, &script->motion));
  script->motion->is_in_units = true;
  file->motions[file->motion_count++] = script->motion;
  if (!*file->motion)
    (void)snprintf(file->motion, sizeof file->motion, "%.400s, line %ld", file->path,
                   table->lines.number);
  return 0;
}

/* Gives the points of the present body its origin and its motion, which may have been set after
 * them. A fixed "motion" only places them. */
static void finish_body(Script *script) {
  IbsBodyFile file = script->file;
  const double *pivot = script->pivot, *shift = script->fixed, angle = script->fixed[2];
  for (; script->first < file->count; script->first++) {
    const PetscInt k = script->first;
    const double x = file->x[k] - pivot[0], y = file->y[k] - pivot[1];
    file->x[k] += shift[0] + x * (cos(angle) - 1) - y * sin(angle);
    file->y[k] += shift[1] + x * sin(angle) + y * (cos(angle) - 1);
    for (int axis = 0; axis < 2; axis++) file->marks[k].pivot[axis] = pivot[axis] + shift[axis];
    file->marks[k].motion = script->motion;
    if (script->motion) file->info.motion = file->motion;
  }
}

/* body NAME */
static PetscErrorCode start_body(Script *script) {
  finish_body(script);
  *script = (Script){.file = script->file, .table = script->table, .first = script->first};
  ibs_outline_break(script->file, IBS_BREAK_FIRM, 0);
  return 0;
}

typedef struct {
  const char *name;
  PetscErrorCode (*obey)(Script *script); /* NULL if it changes nothing here */
  int numbers;                            /* that must follow it */
  bool is_telling;                        /* below "body", it marks the file as a script */
} Command;

static const Command commands[] = {
    {.name = "circle", .numbers = 4, .obey = draw_spaced_circle, .is_telling = true},
    {.name = "circle_n", .numbers = 4, .obey = draw_circle, .is_telling = true},
    {.name = "line", .numbers = 5, .obey = draw_spaced_line, .is_telling = true},
    {.name = "line_n", .numbers = 5, .obey = draw_line, .is_telling = true},
    {.name = "line_aoa", .numbers = 5, .obey = draw_turned_line, .is_telling = true},
    {.name = "point", .numbers = 2, .obey = draw_point, .is_telling = true},
    {.name = "center", .numbers = 2, .obey = set_centre, .is_telling = true},
    {.name = "raw", .obey = include_raw, .is_telling = true},
    {.name = "motion", .obey = set_motion, .is_telling = true},
    {.name = "end", .is_telling = true},
    {.name = "body", .obey = start_body},
    {.name = "name"},
    {.name = "print"}};

static const Command *find_command(const char *word, size_t length) {
  for (PetscInt i = 0; i < IBS_LENGTH(commands); i++)
    if (ibs_text_is_word(word, length, commands[i].name)) return &commands[i];
  return NULL;
}

static bool recognize(const char *text) {
  bool in_body = false;
  for (; *text; text = ibs_text_next_line(text)) {
    const char *word = text + strspn(text, " \t");
    const Command *command = find_command(word, strcspn(word, " \t\r\n"));
    if (strspn(word, "0123456789+-.")) return false;
    if (command && in_body && command->is_telling) return true;
    if (command && command->obey == start_body) in_body = true;
  }
  return false;
}

static PetscErrorCode obey_row(Script *script) {
  const IbsTable *table = script->table;
  const IbsField *field = table->row.field;
  const Command *command = find_command(field[0].text, strlen(field[0].text));
  IBS_REQUIRE_LINE(command, &table->lines, "'%.40s' is not a command of a .geom file",
                   field[0].text);
  for (int i = 0; i < command->numbers; i++) {
    PetscCall(ibs_table_require_number(table, i + 1));
    script->argument[i] = field[i + 1].number;
  }
  return command->obey ? command->obey(script) : 0;
}

static PetscErrorCode read_script(IbsBodyFile file, IbsTable *table) {
  Script script = {.file = file, .table = table};
  const IbsRow *row;
  table->dialect = (IbsDialect){.separator = ' ', .decimal = '.'};
  PetscCall(ibs_table_next(table, &row));
  while (row) {
    if (row->count) PetscCall(obey_row(&script));
    if (!row->count && row->comment) ibs_outline_skip(file, table->lines.number);
    PetscCall(ibs_table_next(table, &row));
  }
  finish_body(&script);
  IBS_REQUIRE(file->count > 0, file->comm, "%s draws no points", file->path);
  file->info.layout = ibs_layout_geom.name;
  return 0;
}

const IbsLayout ibs_layout_geom = {
    .name = "ibpm .geom", .recognize = recognize, .read = read_script};
