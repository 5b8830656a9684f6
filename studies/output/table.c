#include "output/table.h"

#include "output/files.h"

#include <assert.h>

typedef struct {
  const char *text; /* or NULL */
  double number;
} Cell;

struct Table {
  Run *run;
  const char *file, *explanation;
  List columns;
  Cell *cells;
  size_t count, capacity;
  bool saved_if_empty;
  Table *next;
};

Table *table_create(Run *run, const char *file, const char *columns) {
  Table *table = run_allocate(run, 1, sizeof *table), **last = &run->tables;
  *table = (Table){.run = run, .file = file, .columns = split(run, columns)};
  while (*last) last = &(*last)->next;
  return *last = table;
}

static void append(Table *table, Cell cell) {
  if (table->count == table->capacity) {
    table->capacity = 2 * table->capacity + 256;
    Cell *cells = run_allocate(table->run, table->capacity, sizeof *cells);
    if (table->count) memcpy(cells, table->cells, table->count * sizeof *cells);
    table->cells = cells;
  }
  table->cells[table->count++] = cell;
}

void table_text(Table *table, const char *text) {
  append(table, (Cell){.text = text, .number = NAN});
}

void table_numbers(Table *table, size_t count, const double *numbers) {
  for (size_t i = 0; i < count; i++) append(table, (Cell){.text = NULL, .number = numbers[i]});
}

int table_rows(const Table *table) {
  return (int)(table->count / (size_t)table->columns.count);
}

static const Cell *find_cell(const Table *table, int row, const char *column) {
  int c = 0;
  while (c < table->columns.count && strcmp(table->columns.item[c], column) != 0) c++;
  assert(c < table->columns.count && row < table_rows(table));
  return &table->cells[(size_t)row * table->columns.count + c];
}

double table_number(const Table *table, int row, const char *column) {
  return find_cell(table, row, column)->number;
}

const char *table_word(const Table *table, int row, const char *column) {
  return find_cell(table, row, column)->text;
}

/* A spreadsheet would take such a cell for a formula, unless it is a number. */
static bool looks_like_formula(const char *text) {
  const char *start = text + strspn(text, " ");
  char *end;
  if (!*start || !strchr("=+-@\t\r", *start)) return false;
  (void)strtod(start, &end);
  return *end || !strchr("+-", *start);
}

Table *table_parse(Run *run, const char *text) {
  Table *table = run_allocate(run, 1, sizeof *table);
  table->run = run;
  char *rest = run_format(run, "%s", text), *line;
  while (*(line = strsep(&rest, "\n")) == '#') continue;
  table->columns = split(run, line);
  while (rest && *rest) {
    Cell cell = {.text = strsep(&rest, ",\n"), .number = NAN};
    if (*cell.text == '\'' && looks_like_formula(cell.text + 1)) cell.text++;
    if (!IbsTextToReal(cell.text, &cell.number)) cell.number = NAN;
    append(table, cell);
  }
  return table;
}

PetscErrorCode table_read(Run *run, const char *file, Table **table) {
  const char *text;
  PetscCall(files_read(run, file, &text));
  PetscCheck(text && *text, run->comm, PETSC_ERR_FILE_READ, "cannot read '%s'",
             files_path(run, file));
  *table = table_parse(run, text);
  return 0;
}

PetscErrorCode table_fit_order(const Table *table, int first, int last, int step,
                               const char *column, double *order) {
  const int count = (last - first) / step + 1;
  double *h = run_allocate(table->run, 2 * (size_t)count, sizeof *h), *error = h + count;
  for (int i = 0; i < count; i++) {
    h[i] = table_number(table, first + i * step, "h");
    error[i] = table_number(table, first + i * step, column);
    if (error[i] < 1e-11) error[i] = NAN; /* round-off has no order */
  }
  return IbsFitOrder(count, h, error, order);
}

/* Row -1 is the header. */
static const char *rounded(const Table *table, int row, const char *column) {
  if (row < 0) return column;
  const Cell *cell = find_cell(table, row, column);
  const double x = cell->number;
  if (cell->text || isnan(x)) return cell->text ? cell->text : "";
  if (strcmp(column, "h") == 0) return run_spacing(table->run, x);
  if (x == floor(x) && fabs(x) < 1e6) return run_format(table->run, "%.0f", x);
  return run_format(table->run, fabs(x) >= 0.01 && fabs(x) < 1e3 ? "%#.4g" : "%.2e", x);
}

static bool is_hidden(const Table *table, int row, const char *key, double value) {
  return key && row >= 0 && !isnan(table_number(table, row, key)) &&
         table_number(table, row, key) != value;
}

void table_explain(Table *table, const char *line) {
  table->explanation = line;
}

void table_print(const Table *table, const char *columns) {
  table_print_where(table, columns, NULL, 0);
}

void table_print_where(const Table *table, const char *columns, const char *key, double value) {
  table_print_from(table, columns, 0, key, value);
}

void table_print_from(const Table *table, const char *columns, int first, const char *key,
                      double value) {
  const List shown = split(table->run, columns);
  const int rows = table_rows(table);
  int *width = run_allocate(table->run, (size_t)shown.count, sizeof *width);
  for (int c = 0; c < shown.count; c++) {
    for (int row = first; row < rows; row++)
      if (!is_hidden(table, row, key, value))
        width[c] = PetscMax(width[c], (int)strlen(rounded(table, row, shown.item[c])));
    if (width[c]) width[c] = PetscMax(width[c], (int)strlen(shown.item[c]));
    if (rows && find_cell(table, 0, shown.item[c])->text) width[c] *= -1; /* flush left */
  }
  for (int row = -1; row < rows; row++) {
    char *line = "";
    if ((row >= 0 && row < first) || is_hidden(table, row, key, value)) continue;
    for (int c = 0; c < shown.count; c++)
      if (width[c])
        line =
            run_format(table->run, "%s%*s  ", line, width[c], rounded(table, row, shown.item[c]));
    int length = (int)strlen(line);
    while (length > 0 && line[length - 1] == ' ') length--;
    run_say(table->run, "%.*s\n", length, line);
  }
  if (table->explanation) run_say(table->run, "(%s)\n", table->explanation);
  run_say(table->run, "\n");
}

/* Fifteen digits can give the same number only if the 16th and 17th are within 12 of a hundred. */
static bool needs_all_digits(const char *seventeen) {
  const char *first = seventeen + strspn(seventeen, "-0."), *end = first + strcspn(first, "e");
  const long digits = end - first - (strchr(first, '.') != NULL);
  return digits == 17 && end[-2] >= '2' && end[-2] <= '7';
}

void format_number(double number, char text[32]) {
  if (fabs(number) < 1e9 && number == (int)number) {
    (void)snprintf(text, 32, "%d", (int)number);
    return;
  }
  char shorter[32];
  (void)snprintf(text, 32, "%.17g", number);
  if (needs_all_digits(text)) return;
  (void)snprintf(shorter, sizeof shorter, "%.15g", number);
  if (strtod(shorter, NULL) == number) memcpy(text, shorter, sizeof shorter);
}

void write_csv_text(FILE *file, const char *text) {
  const bool quoted = strpbrk(text, ",;\t\"\r\n#") != NULL;
  if (quoted) (void)fputc('"', file);
  if (looks_like_formula(text)) (void)fputc('\'', file);
  for (; *text; text++) {
    if (*text == '"') (void)fputc('"', file);
    (void)fputc(*text, file);
  }
  if (quoted) (void)fputc('"', file);
}

static int write_table(FILE *file, const void *data) {
  const Table *table = data;
  const size_t columns = (size_t)table->columns.count;
  char(*last)[32] = run_allocate(table->run, columns, sizeof *last); /* many cells repeat */
  assert(table->count % columns == 0);
  for (size_t c = 0; c < columns; c++) {
    write_csv_text(file, table->columns.item[c]);
    (void)fputc(c + 1 < columns ? ',' : '\n', file);
  }
  for (size_t i = 0; i < table->count; i++) {
    const Cell *cell = &table->cells[i];
    const size_t c = i % columns;
    if (cell->text) write_csv_text(file, cell->text);
    if (!isnan(cell->number)) {
      if (i < columns || cell->number != (cell - columns)->number)
        format_number(cell->number, last[c]);
      (void)fputs(last[c], file);
    }
    (void)fputc(c + 1 < columns ? ',' : '\n', file);
  }
  return 0;
}

void table_save_if_empty(Table *table) {
  table->saved_if_empty = true;
}

PetscErrorCode tables_save(Run *run) {
  for (const Table *table = run->tables; table; table = table->next)
    if (table->count || table->saved_if_empty)
      PetscCall(files_write(run, table->file, write_table, table));
  return 0;
}
