/* Finding a table's dialect: the one that leaves the fewest digits outside numbers. */
#include "io/text/table.h"

#include <ctype.h>

/* In order of preference, where several read the file equally well. */
static const IbsDialect dialects[] = {{',', '.'}, {';', '.'},  {'\t', '.'}, {' ', '.'}, {'|', '.'},
                                      {';', ','}, {'\t', ','}, {' ', ','},  {'|', ','}, {',', ','}};
enum { DIALECTS = IBS_LENGTH(dialects), BLANKS = 3, SPACED_COMMAS = 7, MOST_LINES = 2000 };

typedef struct {
  long stray[DIALECTS];    /* digits that are in no number */
  bool decisive[DIALECTS]; /* some comma cannot be a thousands separator */
  bool commas[DIALECTS];
  long rows;    /* lines of data */
  long pairs;   /* those like "3,25" */
  long counted; /* those of them whose first part counts up */
  double first;
  bool punctuated; /* some line has a comma */
} Evidence;

static long count_digits(const char *text) {
  long digits = 0;
  for (; *text; text++) digits += *text >= '0' && *text <= '9';
  return digits;
}

static bool looks_like_thousands(const char *text) {
  text += *text == '-' || *text == '+';
  const size_t lead = strspn(text, "0123456789");
  return lead >= 1 && lead <= 3 && *text != '0' && text[lead] == ',' &&
         strlen(text + lead + 1) == 3 && count_digits(text + lead) == 3;
}

static void weigh_pair(const IbsRow *row, Evidence *evidence) {
  if (row->count != 2 || row->numbers != 2) return;
  if (evidence->pairs++ == 0) evidence->first = row->field[0].number;
  evidence->counted += row->field[0].number == evidence->first + (double)evidence->pairs - 1;
}

/* Only lines of data have a say: some dialect reads them as several numbers, or as no text. */
static PetscErrorCode weigh_line(const char *line, char *copy, IbsRow *row, Evidence *evidence) {
  long stray[DIALECTS] = {0};
  bool data = false;
  for (int d = 0; d < DIALECTS; d++) {
    memcpy(copy, line, strlen(line) + 1);
    PetscCall(ibs_row_split(dialects[d], copy, row));
    data |= row->numbers > 0 &&
            (row->others == 0 || (row->numbers >= 2 && 3 * row->numbers > row->others));
    if (d == 0) weigh_pair(row, evidence);
    for (PetscInt c = 0; c < row->count; c++) {
      const IbsField *field = &row->field[c];
      if (field->kind == IBS_FIELD_TEXT) stray[d] += count_digits(field->text);
      if (field->kind != IBS_FIELD_NUMBER || !strchr(field->text, ',')) continue;
      evidence->commas[d] = true;
      evidence->decisive[d] |= !looks_like_thousands(field->text);
    }
  }
  for (int d = 0; d < DIALECTS && data; d++) evidence->stray[d] += stray[d];
  evidence->rows += data;
  evidence->punctuated |= strchr(line, ',') != NULL;
  return 0;
}

static PetscErrorCode gather_evidence(IbsTable *table, Evidence *evidence) {
  char *text, *copy;
  PetscCall(ibs_lines_preview(&table->lines, &text));
  PetscCall(PetscMalloc1(strlen(text) + 1, &copy));
  for (char *rest = text; rest && evidence->rows < MOST_LINES;)
    PetscCall(weigh_line(strsep(&rest, "\r\n"), copy, &table->row, evidence));
  PetscCall(PetscFree(copy));
  return PetscFree(text);
}

PetscErrorCode ibs_table_find_dialect(IbsTable *table, bool one_column) {
  MPI_Comm comm = table->lines.comm;
  const char *path = table->lines.path;
  Evidence evidence = {0};
  int best = 0;
  PetscCall(gather_evidence(table, &evidence));
  for (int d = 1; d < DIALECTS; d++) /* a decimal comma needs a comma to show for it */
    if (evidence.stray[d] < evidence.stray[best] &&
        (dialects[d].decimal == '.' || evidence.commas[d]))
      best = d;
  if (one_column && best == 0 && evidence.rows > 1 && evidence.pairs > 0 &&
      evidence.stray[SPACED_COMMAS] == evidence.stray[0] && evidence.commas[SPACED_COMMAS]) {
    IBS_REQUIRE(
        evidence.counted < evidence.rows, comm,
        "%s is ambiguous: its commas may be decimal marks, or follow row numbers; write the "
        "values alone, with decimal points",
        path);
    best = SPACED_COMMAS;
  }
  table->dialect = dialects[evidence.rows || evidence.punctuated ? best : BLANKS];
  IBS_REQUIRE(
      table->dialect.decimal == '.' || table->dialect.separator == ';' || evidence.decisive[best],
      comm,
      "%s is ambiguous: every comma could be a decimal mark or a thousands separator; write "
      "it with decimal points and no grouping",
      path);
  return 0;
}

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

static PetscErrorCode part_numbers(IbsTable *table, char **line) {
  const char *minus = strchr(*line, '-');
  while (minus && !runs_on(*line, minus)) minus = strchr(minus + 1, '-');
  if (!minus) return 0;
  PetscCall(PetscRealloc(2 * strlen(*line) + 1, &table->spaced));
  char *out = table->spaced;
  for (const char *in = *line; *in; *out++ = *in++)
    if (*in == '-' && runs_on(*line, in)) *out++ = ' ';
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
  table->row = (IbsRow){.field = table->row.field,
                        .capacity = table->row.capacity,
                        .comment = line.kind == IBS_SHEET_TITLE ? title : NULL};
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

static const char *explain(const IbsField *field) {
  const char *text = field->text;
  const size_t length = strlen(text);
  if (field->kind == IBS_FIELD_NOT_FINITE) return "is not finite";
  if (field->kind == IBS_FIELD_BRACKETED)
    return "is in brackets, which may or may not mean negative";
  if (count_digits(text) && strspn(text, "0123456789+-.eE()ij*I ") == length &&
      strpbrk(text, "ijI"))
    return "is complex, and only real numbers are supported";
  if (count_digits(text) && strspn(text, "0123456789+-.,eE' ") == length && strpbrk(text, ".,"))
    return "is not one number with the file's own decimal mark and no thousands separator";
  return "is not a number";
}

PetscErrorCode ibs_table_require_number(const IbsTable *table, PetscInt column) {
  const IbsRow *row = &table->row;
  IBS_REQUIRE_LINE(column < row->count && row->field[column].kind != IBS_FIELD_EMPTY, &table->lines,
                   "column %d is empty or missing", (int)column + 1);
  IBS_REQUIRE_LINE(row->field[column].kind == IBS_FIELD_NUMBER, &table->lines,
                   "'%.40s' in column %d %s", row->field[column].text, (int)column + 1,
                   explain(&row->field[column]));
  return 0;
}
