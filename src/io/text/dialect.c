/* A table's dialect is the one that leaves the fewest digits outside numbers. */
#include "io/text/dialect.h"

/* In order of preference, where several read the file equally well. */
static const IbsDialect dialects[] = {{',', '.'}, {';', '.'},  {'\t', '.'}, {' ', '.'}, {'|', '.'},
                                      {';', ','}, {'\t', ','}, {' ', ','},  {'|', ','}, {',', ','}};

/* The places of three of them in that list. */
enum { CSV = 0, BLANKS = 3, BLANKS_AND_DECIMAL_COMMAS = 7 };
enum { DIALECTS = IBS_LENGTH(dialects), MOST_ROWS = 2000 };

/* How well one dialect reads the lines. */
typedef struct {
  long stray_digits;  /* that are in no number */
  bool decimal_comma; /* some number has a comma */
  bool decisive;      /* some such comma cannot be a thousands separator */
} Score;

typedef struct {
  Score score[DIALECTS];
  bool has_comma;     /* on any line */
  long rows;          /* lines of data */
  long pairs;         /* those like "3,25" */
  long counting;      /* those of the pairs whose first part counts up by one */
  double first_count; /* the first part of the first pair */
} Evidence;

static long count_digits(const char *text) {
  long digits = 0;
  for (; *text; text++)
    if (*text >= '0' && *text <= '9') digits++;
  return digits;
}

/* As "1,250" does, and "0,250" does not. */
static bool looks_like_thousands(const char *text) {
  if (*text == '-' || *text == '+') text++;
  const size_t lead = strspn(text, "0123456789");
  return lead >= 1 && lead <= 3 && *text != '0' && text[lead] == ',' &&
         strlen(text + lead + 1) == 3 && count_digits(text + lead) == 3;
}

static void weigh_pair(const IbsRow *row, Evidence *evidence) {
  if (row->count != 2 || row->numbers != 2) return;
  if (evidence->pairs == 0) evidence->first_count = row->field[0].number;
  if (row->field[0].number == evidence->first_count + (double)evidence->pairs) evidence->counting++;
  evidence->pairs++;
}

/* Notes the commas in a row's numbers, and returns the count of its digits that are in none. */
static long weigh_row(const IbsRow *row, Score *score) {
  long stray_digits = 0;
  for (PetscInt c = 0; c < row->count; c++) {
    const IbsField *field = &row->field[c];
    if (field->kind == IBS_FIELD_TEXT) stray_digits += count_digits(field->text);
    if (field->kind != IBS_FIELD_NUMBER || !strchr(field->text, ',')) continue;
    score->decimal_comma = true;
    if (!looks_like_thousands(field->text)) score->decisive = true;
  }
  return stray_digits;
}

/* A row of data is all numbers, or has several that are not lost among its words. */
static bool is_data(const IbsRow *row) {
  if (row->others == 0) return row->numbers > 0;
  return row->numbers >= 2 && 3 * row->numbers > row->others;
}

/* A line's stray digits count only if some dialect reads it as data. `copy` and `row` are room. */
static PetscErrorCode weigh_line(const char *line, char *copy, IbsRow *row, Evidence *evidence) {
  long stray_digits[DIALECTS];
  bool counts = false;
  for (int d = 0; d < DIALECTS; d++) {
    memcpy(copy, line, strlen(line) + 1);
    PetscCall(ibs_row_split(dialects[d], copy, row));
    stray_digits[d] = weigh_row(row, &evidence->score[d]);
    if (is_data(row)) counts = true;
    if (d == CSV) weigh_pair(row, evidence);
  }
  if (strchr(line, ',')) evidence->has_comma = true;
  if (!counts) return 0;
  evidence->rows++;
  for (int d = 0; d < DIALECTS; d++) evidence->score[d].stray_digits += stray_digits[d];
  return 0;
}

static PetscErrorCode gather_evidence(IbsTable *table, Evidence *evidence) {
  char *preview, *copy;
  PetscCall(ibs_lines_preview(&table->lines, &preview));
  PetscCall(PetscMalloc1(strlen(preview) + 1, &copy));
  for (char *rest = preview; rest && evidence->rows < MOST_ROWS;)
    PetscCall(weigh_line(strsep(&rest, "\r\n"), copy, &table->row, evidence));
  PetscCall(PetscFree(copy));
  return PetscFree(preview);
}

static int find_best(const Evidence *evidence) {
  const Score *score = evidence->score;
  int best = CSV;
  if (evidence->rows == 0 && !evidence->has_comma) return BLANKS;
  for (int d = 0; d < DIALECTS; d++) {
    const bool is_shown = dialects[d].decimal == '.' || score[d].decimal_comma;
    if (is_shown && score[d].stray_digits < score[best].stray_digits) best = d;
  }
  return best;
}

/* Whether lines of CSV such as "0,5" are read as well with one number on each. */
static bool may_be_one_column(const Evidence *evidence) {
  const Score *single = &evidence->score[BLANKS_AND_DECIMAL_COMMAS];
  return evidence->rows > 1 && evidence->pairs > 0 && single->decimal_comma &&
         single->stray_digits == evidence->score[CSV].stray_digits;
}

PetscErrorCode ibs_table_find_dialect(IbsTable *table, bool one_column) {
  const IbsLines *lines = &table->lines;
  Evidence evidence = {0};
  PetscCall(gather_evidence(table, &evidence));
  int best = find_best(&evidence);
  if (one_column && best == CSV && may_be_one_column(&evidence)) {
    IBS_REQUIRE(evidence.counting < evidence.rows, lines->comm,
                "%s is ambiguous: its commas may be decimal marks, or follow row numbers; write "
                "the values alone, with decimal points",
                lines->path);
    best = BLANKS_AND_DECIMAL_COMMAS;
  }
  table->dialect = dialects[best];
  /* Semicolons are themselves the sign of a decimal comma. */
  IBS_REQUIRE(table->dialect.decimal == '.' || table->dialect.separator == ';' ||
                  evidence.score[best].decisive,
              lines->comm,
              "%s is ambiguous: every comma could be a decimal mark or a thousands separator; "
              "write it with decimal points and no grouping",
              lines->path);
  return 0;
}
