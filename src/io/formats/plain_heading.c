/* Finding where the numbers of a plain table start, under its titles and its header. */
#include "io/formats/plain_heading.h"

#include "io/text/names.h"

bool ibs_plain_is_integer(const IbsField *field) {
  return field->kind == IBS_FIELD_NUMBER && !strpbrk(field->text, ".,eEdD");
}

static bool counts_from_zero(const IbsRow *row, PetscInt first) {
  for (PetscInt c = first; c < row->count; c++)
    if (row->field[c].number != c - first || !ibs_plain_is_integer(&row->field[c])) return false;
  return row->count > first;
}

PetscInt ibs_plain_count_labels(const IbsRow *row) {
  PetscInt first = 0;
  while (first < row->count &&
         (row->field[first].kind == IBS_FIELD_EMPTY || row->field[first].kind == IBS_FIELD_TEXT))
    first++;
  return first;
}

static bool is_one_of(const char *word, const char *list) {
  char key[16];
  return snprintf(key, sizeof key, " %s ", word) < (int)sizeof key && strcasestr(list, key);
}

static void note_names(const IbsTable *table, IbsPlainLayout *layout) {
  const IbsRow *row = &table->row;
  const PetscInt first = row->count == 4 && row->field[0].kind == IBS_FIELD_EMPTY ? 1 : 0;
  const bool triplets = row->count == first + 3 &&
                        is_one_of(row->field[first].text, " i row rows ") &&
                        is_one_of(row->field[first + 1].text, " j col cols column ");
  layout->names = row->count;
  layout->naming = triplets ? IBS_HEADER_TRIPLETS : IBS_HEADER_DATA;
  layout->clues.index_column = 0;
  for (PetscInt c = 0; c < row->count && layout->naming == IBS_HEADER_DATA; c++) {
    /* A lone i, k or n is as likely the name of any column, unless it comes first. */
    if (!ibs_name_is_number(row->field[c].text) || (c > 0 && strlen(row->field[c].text) < 2))
      continue;
    layout->naming = IBS_HEADER_INDEX;
    layout->clues.index_column = c;
  }
  layout->terse = true;
  for (PetscInt c = 0; c < row->count && table->dialect.separator == ' '; c++) {
    const IbsField *field = &row->field[c];
    layout->terse &=
        field->quoted || strlen(field->text) <= 2 || strpbrk(field->text, "0123456789");
  }
}

/* What the row of names is to the first row of data. `bare` says that this is all numbers. */
static IbsHeaderKind classify_header(const IbsRow *row, const IbsPlainLayout *layout, bool bare) {
  if (layout->naming == IBS_HEADER_TRIPLETS && layout->names == row->count)
    return IBS_HEADER_TRIPLETS;
  if (layout->first) return IBS_HEADER_LABELS;
  if (bare && layout->names == row->count - 1)
    return layout->terse ? IBS_HEADER_SHORT : IBS_HEADER_OR_TITLE;
  if (layout->names >= row->count && (layout->terse || layout->naming != IBS_HEADER_DATA))
    return layout->naming;
  return IBS_HEADER_NONE;
}

/* The row has `labels` fields before its numbers. A faulty row is taken whole, to be refused. */
static void start_data(const IbsRow *row, PetscInt labels, bool faulty, IbsPlainLayout *layout) {
  const IbsField *field = row->field;
  const bool bare = labels == 0 && !faulty && row->count > 1;
  /* R quotes the names of its rows, and no numbers. */
  const bool row_names =
      bare && field[0].quoted && ibs_plain_is_integer(&field[0]) && !field[1].quoted;
  *layout = (IbsPlainLayout){.first = faulty ? 0 : labels,
                             .count = row->count,
                             .labelled = !faulty && field[0].kind == IBS_FIELD_TEXT,
                             .indexed = layout->indexed || row_names,
                             .names = layout->names,
                             .naming = layout->naming,
                             .terse = layout->terse,
                             .ordinals = bare && counts_from_zero(row, 0),
                             .numbered = row->count - labels >= 3 &&
                                         counts_from_zero(row, labels) && !layout->indexed,
                             .clues = {.index_column = layout->clues.index_column,
                                       .first_is_integer = true,
                                       .rest_are_floats = true}};
  if (row_names) layout->first = 1;
  layout->clues.header = classify_header(row, layout, bare);
}

/* Whether a row starts as pandas' header does, with nothing or "index" above the rows' names. */
static bool has_corner(const IbsRow *row) {
  if (row->count < 2 || row->field[1].kind == IBS_FIELD_EMPTY) return false;
  return row->field[0].kind == IBS_FIELD_EMPTY ||
         (ibs_name_is_number(row->field[0].text) && counts_from_zero(row, 1));
}

/* A row whose every field merely resembles a number starts the data too, so that its faults are
 * reported. */
PetscErrorCode ibs_plain_consider(const IbsTable *table, IbsPlainLayout *layout, bool *starts) {
  const IbsRow *row = &table->row;
  const PetscInt labels = PetscMax(ibs_plain_count_labels(row), layout->indexed ? 1 : 0);
  const bool corner = !layout->indexed && has_corner(row);
  PetscInt like_numbers = 0;
  bool has_text = false; /* after its labels */
  for (PetscInt c = 0; c < row->count; c++) {
    if (ibs_field_resembles_number(&row->field[c])) like_numbers++;
    if (c >= labels && row->field[c].kind == IBS_FIELD_TEXT) has_text = true;
  }
  const bool faulty = row->numbers == 0 && like_numbers == row->count && like_numbers > 1;
  *starts = (labels < row->count && !has_text) || faulty;
  if (corner && (row->numbers == 0 || counts_from_zero(row, 1))) {
    layout->indexed = true;
    *starts = false;
  } else if (*starts) {
    IBS_REQUIRE(layout->doubtful_count != row->count && layout->doubtful_numbers != row->count,
                table->lines.comm,
                "%s, line %ld: it looks like a row of the matrix, but not all of it is numbers",
                table->lines.path, layout->doubtful_line);
    start_data(row, labels, faulty, layout);
  }
  if (!corner && (!*starts || layout->labelled) && 2 * like_numbers > row->count) {
    layout->doubtful_line = table->lines.number;
    layout->doubtful_count = row->count;
    layout->doubtful_numbers = row->numbers;
  }
  if (!*starts && row->numbers == 0) note_names(table, layout);
  return 0;
}
