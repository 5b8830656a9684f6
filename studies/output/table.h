/* Tables, filled a cell at a time, row after row, and saved as CSV. */
#ifndef STUDIES_TABLE_H
#define STUDIES_TABLE_H

#include "output/run.h"

/* `columns` is the header row. */
Table *table_create(Run *run, const char *file, const char *columns);

/* `text` must last for the run. */
void table_text(Table *table, const char *text);

/* A NaN leaves its cell empty. */
void table_numbers(Table *table, size_t count, const double *numbers);
#define TABLE_NUMBERS(table, ...) \
  table_numbers(table, sizeof((double[]){__VA_ARGS__}) / sizeof(double), (double[]){__VA_ARGS__})

int table_rows(const Table *table);
double table_number(const Table *table, int row, const char *column);

const char *table_word(const Table *table, int row, const char *column);

/* A table of our own from its CSV, which has no quoted cells. It is not saved again. */
Table *table_parse(Run *run, const char *text);
PetscErrorCode table_read(Run *run, const char *file, Table **table);

/* The order in h of a column, over the rows first, first + step, ... up to `last`. */
PetscErrorCode table_fit_order(const Table *table, int first, int last, int step,
                               const char *column, double *order);

/* Prints those of `columns` that hold anything, aligned and rounded. */
void table_print(const Table *table, const char *columns);

/* A line to print under the table, which says what its columns mean. */
void table_explain(Table *table, const char *line);

/* Prints as table_print() does, without the rows that have a number other than `value` in the
 * column `key`. */
void table_print_where(const Table *table, const char *columns, const char *key, double value);

/* The same, without the rows before `first` either. */
void table_print_from(const Table *table, const char *columns, int first, const char *key,
                      double value);

/* A table with no rows is not saved, unless that is itself a finding. */
void table_save_if_empty(Table *table);

PetscErrorCode tables_save(Run *run);

/* Text that reads back as exactly this number. */
void format_number(double number, char text[32]);

/* Writes one cell of text, in quotes if it needs them. An apostrophe goes before text that a
 * spreadsheet would take for a formula, and our readers drop it again. */
void write_csv_text(FILE *file, const char *text);

#endif
