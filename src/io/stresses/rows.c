/* Which rows of a table of stresses hold points, and what their columns are called. */
#include "io/stresses/stresses.h"

enum { MOST_COLUMNS = 4096 };

/* Most of its fields, and at least two, look like numbers. */
static bool is_data(const IbsRow *row) {
  PetscInt like_numbers = 0;
  for (PetscInt c = 0; c < row->count; c++)
    if (ibs_field_resembles_number(&row->field[c]) || row->field[c].kind == IBS_FIELD_NOT_FINITE)
      like_numbers++;
  return like_numbers >= 2 && 2 * like_numbers > row->count;
}

/* A short row like "Step 12", with a word where the table has a number. */
static bool is_title(IbsStressFile file) {
  if (file->row->numbers != 1 || file->row->count >= file->header.count) return false;
  const IbsRole role = ibs_role_of(file->header.names[0]);
  return role != IBS_ROLE_BODY && role != IBS_ROLE_KERNEL && role != IBS_ROLE_OTHER &&
         file->row->field[0].kind == IBS_FIELD_TEXT &&
         !ibs_field_resembles_number(file->row->field);
}

/* A row with a date is a note, unless the date has a column of its own beside the point. */
static bool is_dated_note(IbsStressFile file) {
  for (PetscInt c = 0; c < file->row->count; c++)
    if (ibs_field_is_date(&file->row->field[c]) &&
        (file->row->numbers < 2 || c == file->header.column[IBS_ROLE_X] ||
         c == file->header.column[IBS_ROLE_Y]))
      return file->row->numbers < 3;
  return false;
}

/* With a header, a row is data if it is as wide and has numbers, or if either coordinate starts
 * like a number. */
static bool holds_point(IbsStressFile file) {
  if (file->table.sheet.columns)
    return file->row->count && file->row->field[0].kind != IBS_FIELD_TEXT;
  if (is_dated_note(file)) return false;
  if (file->row->count == file->header.count && file->row->numbers >= 2) return true;
  if (is_title(file)) return false;
  for (int axis = 0; axis < 2 && file->header.count; axis++) {
    const PetscInt c = file->header.column[axis];
    if (c < file->row->count && file->row->count > 1 && file->row->numbers > 0 &&
        ibs_field_resembles_number(&file->row->field[c]))
      return true;
  }
  return is_data(file->row) && (file->header.count || file->row->count >= 3);
}

/* A whole number alone may count the points below it, or be a page or a year. */
static bool is_lone_fraction(const IbsRow *row) {
  return row->count == 1 && row->numbers == 1 &&
         row->field[0].number != floor(row->field[0].number);
}

PetscErrorCode ibs_stress_next_row(IbsStressFile file, IbsStressGap *gap) {
  *gap = (IbsStressGap){0};
  PetscCall(ibs_table_next(&file->table, &file->row));
  while (file->row && !holds_point(file)) {
    if (!gap->titled && is_lone_fraction(file->row)) gap->lone_line = file->table.lines.number;
    if (file->row->count || file->row->comment) gap->titled = true;
    PetscCall(ibs_table_next(&file->table, &file->row));
  }
  return 0;
}

PetscErrorCode ibs_stress_invent_header(IbsStressFile file, PetscInt count,
                                        const char *const given[]) {
  IbsRow names = {.count = file->row->count};
  char(*text)[24];
  PetscCall(PetscCalloc2(names.count, &names.field, names.count, &text));
  for (PetscInt c = 0; c < names.count; c++) {
    (void)snprintf(text[c], sizeof text[c], "value%d", (int)(c - count) + 1);
    names.field[c].text = c < count ? given[c] : text[c];
  }
  PetscCall(ibs_header_set(&names, false, &file->header));
  return PetscFree2(names.field, text);
}

/* R gives the column of its row names no name. */
static PetscErrorCode name_row_names(IbsStressFile file) {
  IbsHeader old = file->header;
  IbsRow names = {0};
  file->header = (IbsHeader){0};
  PetscCall(ibs_row_add(&names, (IbsField){.text = "row"}));
  for (PetscInt c = 0; c < old.count; c++)
    PetscCall(ibs_row_add(&names, (IbsField){.text = old.names[c]}));
  PetscCall(ibs_header_set(&names, false, &file->header));
  PetscCall(PetscFree(names.field));
  return ibs_header_destroy(&old);
}

static PetscErrorCode find_header(IbsStressFile file) {
  const IbsLines *lines = &file->table.lines;
  PetscInt unnamed = 0; /* the count of words on the last line of text */
  long unnamed_line = 0;
  PetscCall(ibs_table_next(&file->table, &file->row));
  while (file->row && !holds_point(file)) {
    bool taken;
    PetscCall(ibs_header_consider(&file->table, &file->header, &taken));
    if (file->row->count && !file->row->numbers) {
      unnamed = file->row->count;
      unnamed_line = lines->number;
    }
    PetscCall(ibs_table_next(&file->table, &file->row));
  }
  IBS_REQUIRE(file->row, lines->comm, "%s holds no rows of x, y and values", lines->path);
  IBS_REQUIRE(file->header.count || !file->table.sheet.names, lines->comm,
              "%s has no variables called x and y; rename them", lines->path);
  IBS_REQUIRE(file->header.count || file->row->count >= 2, lines->comm,
              "%s has one column, and needs x, y and values", lines->path);
  IBS_REQUIRE(file->header.count || unnamed != file->row->count, lines->comm,
              "%s, line %ld: the header has no columns called x and y; rename them", lines->path,
              unnamed_line);
  IBS_REQUIRE_LINE(PetscMax(file->header.count, file->row->count) <= MOST_COLUMNS, lines,
                   "the table is over the limit of %d columns; give each point a row",
                   MOST_COLUMNS);
  file->unnamed = !file->header.count;
  if (file->unnamed) return ibs_stress_invent_header(file, 2, (const char *[]){"x", "y"});
  const bool row_names = file->row->count == file->header.count + 1 && file->row->field[0].quoted &&
                         !file->row->field[1].quoted;
  return row_names ? name_row_names(file) : 0;
}

/* Whether the first row has words in this column. A damaged number is not words. */
static bool holds_words(const IbsRow *row, PetscInt column) {
  return column < row->count && row->field[column].kind == IBS_FIELD_TEXT &&
         !ibs_field_resembles_number(&row->field[column]);
}

PetscErrorCode ibs_stress_read_header(IbsStressFile file) {
  const IbsHeader *header = &file->header;
  const IbsLines *lines = &file->table.lines;
  PetscCall(find_header(file));
  PetscCall(PetscCalloc1(header->count, &file->is_value));
  for (PetscInt c = 0; c < header->count; c++) {
    const char *name = header->names[c];
    const IbsRole role = ibs_role_of(name);
    IBS_REQUIRE(role >= IBS_ROLE_PLACE || header->column[role] == c, lines->comm,
                "%s is ambiguous: the columns '%.40s' and '%.40s' mean the same; rename one",
                lines->path, header->names[header->column[role]], name);
    file->is_value[c] = (PetscBool)(role == IBS_ROLE_OTHER && *name && !holds_words(file->row, c));
  }
  file->info = (IbsStressFileInfo){.columns = header->count,
                                   .name = (const char *const *)header->names,
                                   .is_value = file->is_value,
                                   .has_ds = (PetscBool)(header->column[IBS_ROLE_DS] >= 0)};
  for (int axis = 0; axis < 3; axis++) file->normal_column[axis] = -1;
  return 0;
}
