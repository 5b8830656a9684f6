#include "io/motions/ibpm.h"

#include "geometry/motion/maneuvers.h"
#include "io/motions/rows.h"

enum { FIRST_NUMBER = 2 }; /* after "motion" and the kind */

/* ibpm reads the numbers that it needs, and ignores any words after them. */
static int count_numbers(const IbsRow *row) {
  int count = 0;
  while (FIRST_NUMBER + count < row->count &&
         row->field[FIRST_NUMBER + count].kind == IBS_FIELD_NUMBER)
    count++;
  return count;
}

static PetscErrorCode find_maneuver(const IbsTable *script, const IbsManeuver **found) {
  const char *kind = script->row.count > 1 ? script->row.field[1].text : "";
  const IbsManeuver *named = NULL;
  IbsAdvice advice = {.typed = kind};
  for (*found = ibs_maneuvers; (*found)->name; ++*found) {
    const IbsManeuver *maneuver = *found;
    if (maneuver == ibs_maneuvers || strcmp(maneuver->name, maneuver[-1].name) != 0)
      ibs_advice_offer(&advice, maneuver->name);
    if (strcasecmp(kind, maneuver->name) != 0) continue;
    if (maneuver->count == count_numbers(&script->row)) return 0;
    if (!named) named = maneuver;
  }
  IBS_REQUIRE_LINE(!named, &script->lines, "the motion has %d numbers; write 'motion %s %s'",
                   count_numbers(&script->row), named->name, named->usage);
  ibs_advice_offer(&advice, "fixed");
  ibs_advice_offer(&advice, "motionfile");
  ibs_advice_offer(&advice, "motionfileperiodic");
  IBS_REQUIRE_LINE(false, &script->lines, "'%.40s' is no kind of motion; %s", kind,
                   ibs_advice_text(&advice));
}

PetscErrorCode ibs_ibpm_read_maneuver(const IbsTable *script, IbsMotion *motion) {
  double numbers[IBS_MOST_MANEUVER_NUMBERS];
  const IbsManeuver *maneuver;
  PetscCall(find_maneuver(script, &maneuver));
  for (int i = 0; i < maneuver->count; i++) numbers[i] = script->row.field[FIRST_NUMBER + i].number;
  return ibs_maneuver_create(maneuver, numbers, motion);
}

/* The numbers may be divided among the lines in any way. */
static PetscErrorCode read_rows(IbsTable *table, IbsMotionRows *rows) {
  double promised = NAN, v[7];
  PetscInt held = 0;
  const IbsRow *row;
  PetscCall(ibs_table_next(table, &row));
  while (row && rows->count != promised) {
    for (PetscInt c = 0; c < row->count && rows->count != promised; c++) {
      PetscCall(ibs_table_require_number(table, c));
      *(isnan(promised) ? &promised : &v[held++]) = row->field[c].number;
      if (held < IBS_LENGTH(v)) continue;
      PetscCall(ibs_motion_rows_add(
          rows, &table->lines, v[0],
          (IbsPose){.place = {v[1], v[2], v[3]}, .velocity = {v[4], v[5], v[6]}}));
      held = 0;
    }
    PetscCall(ibs_table_next(table, &row));
  }
  IBS_REQUIRE(rows->count == promised && promised >= 2, table->lines.comm,
              "%s must have a count of 2 or more, and then that many rows of t, x, y, the angle "
              "and their three rates",
              table->lines.path);
  return 0;
}

PetscErrorCode ibs_ibpm_read_motion_file(MPI_Comm comm, const char *path, double period,
                                         IbsMotion *motion) {
  IbsTable table = {.dialect = {.separator = ' ', .decimal = '.'}};
  IbsMotionRows rows = {0};
  PetscErrorCode refused = ibs_lines_open(comm, path, IBS_MOTION_BYTES, &table.lines);
  if (!refused) refused = ibs_lines_start(&table.lines);
  if (!refused) refused = read_rows(&table, &rows);
  if (!refused)
    refused = ibs_samples_create_linear(comm, rows.count, rows.t, rows.pose, period, motion);
  PetscCall(ibs_motion_rows_destroy(&rows));
  PetscCall(ibs_table_close(&table));
  return refused;
}
