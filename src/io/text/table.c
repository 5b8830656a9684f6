/* Serving the rows of a table, from its lines or from its sheet. */
#include "io/text/table.h"

#include <ctype.h>

PetscErrorCode ibs_table_close(IbsTable *table) {
  PetscCall(PetscFree(table->row.field));
  PetscCall(PetscFree(table->spaced));
  PetscCall(ibs_sheet_destroy(&table->sheet));
  return ibs_lines_close(&table->lines);
}

/* In Fortran's fixed widths a minus sign may fill the only blank, as in "0.25-0.50". */
static bool runs_on(const char *line, const char *minus) {
  const char *start = minus;
  if (minus == line || !isdigit((unsigned char)minus[-1]) ||
      minus[1 + strspn(minus + 1, "0123456789")] != '.')
    return false;
  while (start > line && minus - start < 40 && start[-1] != ' ' && start[-1] != '.') start--;
  return start > line && start[-1] == '.';
}

/* Replaces a line where numbers run on by a copy that has blanks between them. */
static PetscErrorCode part_numbers(IbsTable *table, char **line) {
  const char *minus = strchr(*line, '-');
  while (minus && !runs_on(*line, minus)) minus = strchr(minus + 1, '-');
  if (!minus) return 0;
  PetscCall(PetscRealloc(2 * strlen(*line) + 1, &table->spaced));
  char *out = table->spaced;
  for (const char *in = *line; *in; in++) {
    if (*in == '-' && runs_on(*line, in)) *out++ = ' ';
    *out++ = *in;
  }
  *out = '\0';
  *line = table->spaced;
  return 0;
}

PetscErrorCode ibs_table_split(IbsTable *table, char *line) {
  if (table->dialect.separator == ' ') PetscCall(part_numbers(table, &line));
  return ibs_row_split(table->dialect, line, &table->row);
}

static PetscErrorCode next_of_sheet(IbsTable *table, const IbsRow **row) {
  static char title[] = "next level";
  IbsSheetLine line;
  PetscCall(ibs_sheet_next(&table->sheet, &line));
  ibs_row_clear(&table->row);
  if (line.kind == IBS_SHEET_TITLE) table->row.comment = title;
  for (PetscInt c = 0; c < line.count; c++) {
    IbsField field = {.kind = IBS_FIELD_TEXT, .text = line.text[c], .number = NAN};
    if (line.kind == IBS_SHEET_NUMBERS) {
      field.number = line.number[c];
      field.kind = isfinite(field.number) ? IBS_FIELD_NUMBER : IBS_FIELD_NOT_FINITE;
    }
    PetscCall(ibs_row_add(&table->row, field));
  }
  table->lines.number = line.origin;
  *row = line.kind == IBS_SHEET_END ? NULL : &table->row;
  return 0;
}

PetscErrorCode ibs_table_next(IbsTable *table, const IbsRow **row) {
  char *line;
  if (table->sheet.columns) return next_of_sheet(table, row);
  PetscCall(ibs_lines_next(&table->lines, &line));
  if (line) PetscCall(ibs_table_split(table, line));
  *row = line ? &table->row : NULL;
  return 0;
}

PetscErrorCode ibs_table_require_number(const IbsTable *table, PetscInt column) {
  const IbsRow *row = &table->row;
  IBS_REQUIRE_LINE(column < row->count && row->field[column].kind != IBS_FIELD_EMPTY, &table->lines,
                   "column %d is empty or missing", (int)column + 1);
  IBS_REQUIRE_LINE(row->field[column].kind == IBS_FIELD_NUMBER, &table->lines,
                   "'%.40s' in column %d %s", row->field[column].text, (int)column + 1,
                   ibs_field_explain(&row->field[column]));
  return 0;
}
