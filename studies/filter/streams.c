#include "filter/streams.h"

#include "output/files.h"
#include "output/table.h"

#include <errno.h>

/* Each writes a cell, and then the comma or the line's end in `after`. A NaN leaves it empty. */
static void write_number(FILE *file, double number, char after) {
  char text[32] = "";
  if (!isnan(number)) format_number(number, text);
  (void)fputs(text, file);
  (void)fputc(after, file);
}

static void write_word(FILE *file, const char *text, char after) {
  write_csv_text(file, text);
  (void)fputc(after, file);
}

/* Whether any program would read this number: it has no decimal comma, and no Fortran exponent. */
static bool is_plain_number(const char *text) {
  if (text[strspn(text, "0123456789.eE+-")]) return false;
  return strpbrk(text, "eE") || !strpbrk(text + 1, "+-");
}

/* A cell keeps the user's own digits where it can. */
static void copy_cell(const IbsStressLevel *level, size_t cell, FILE *file) {
  if (isnan(level->number[cell]) || is_plain_number(level->text[cell])) {
    write_word(file, level->text[cell], ',');
  } else {
    write_number(file, level->number[cell], ',');
  }
}

/* The rows keep the user's order, so `place` is filled with where each stands along the curves. */
static PetscErrorCode write_filtered(const Result *result, FILE *file) {
  const Columns *columns = result->columns;
  const size_t width = (size_t)columns->file->columns, count = (size_t)result->level->count;
  const double *values = result->methods->item[0].values;
  size_t *place;
  for (size_t c = 0; result->number == 0 && c < width + columns->count; c++)
    write_word(file, columns->header[c], c + 1 < width + columns->count ? ',' : '\n');
  PetscCall(PetscMalloc1(count, &place));
  for (size_t k = 0; k < count; k++) place[result->level->order[k]] = k;
  for (size_t row = 0; row < count; row++) {
    for (size_t c = 0; c < width; c++) copy_cell(result->level, row * width + c, file);
    for (int i = 0; i < columns->count; i++)
      write_number(file, values[i * count + place[row]], i + 1 < columns->count ? ',' : '\n');
  }
  return PetscFree(place);
}

/* The cells level, t and column, with which a row of the other tables begins. */
static void begin_row(const Result *result, int column, FILE *file) {
  (void)fprintf(file, "%ld,", result->number);
  write_number(file, result->level->t, ',');
  write_word(file, columns_name(result->columns, column), ',');
}

static PetscErrorCode write_integrals(const Result *result, FILE *file) {
  const Method *method = &result->methods->item[0];
  if (result->number == 0) (void)fputs("level,t,column,before,after,change,passes\n", file);
  for (int i = 0; i < result->columns->count; i++) {
    const Outcome *outcome = &method->outcomes[i];
    begin_row(result, i, file);
    write_number(file, outcome->before, ',');
    write_number(file, outcome->after, ',');
    write_number(file, outcome->after - outcome->before, ',');
    (void)fprintf(file, "%d\n", (int)method->passes);
  }
  return 0;
}

static PetscErrorCode write_choices(const Result *result, FILE *file) {
  const Methods *methods = result->methods;
  if (result->number == 0) (void)fputs("level,t,column,method,parameter,status,change\n", file);
  for (const Method *method = methods->item; method < methods->item + methods->count; method++) {
    for (int i = 0; i < result->columns->count; i++) {
      const Outcome *outcome = &method->outcomes[i];
      begin_row(result, i, file);
      write_word(file, method->label, ',');
      write_number(file, outcome->parameter, ',');
      write_word(file, outcome->status, ',');
      write_number(file, outcome->after - outcome->before, '\n');
    }
  }
  return 0;
}

static PetscErrorCode write_methods(const Result *result, FILE *file) {
  const Methods *methods = result->methods;
  const IbsStressLevel *level = result->level;
  if (result->number == 0)
    (void)fprintf(file, "level,t,column,method,row,value,x,y%s\n", level->z ? ",z" : "");
  for (const Method *method = methods->item; method < methods->item + methods->count; method++) {
    for (int i = 0; i < result->columns->count; i++) {
      for (PetscInt k = 0; k < level->count; k++) {
        const PetscInt row = level->order[k];
        begin_row(result, i, file);
        write_word(file, method->label, ',');
        (void)fprintf(file, "%d,", (int)row);
        write_number(file, method->values[(size_t)i * level->count + k], ',');
        write_number(file, level->x[row], ',');
        write_number(file, level->y[row], level->z ? ',' : '\n');
        if (level->z) write_number(file, level->z[row], '\n');
      }
    }
  }
  return 0;
}

/* The first two are always written, and the others with --method. */
static const struct {
  const char *name;
  PetscErrorCode (*write)(const Result *result, FILE *file);
} tables[MOST_STREAMS] = {{.name = "filtered.csv", .write = write_filtered},
                          {.name = "integrals.csv", .write = write_integrals},
                          {.name = "choices.csv", .write = write_choices},
                          {.name = "methods.csv", .write = write_methods}};

PetscErrorCode streams_begin(Run *run, Streams *streams) {
  const int wanted = option_given(run, "method") ? MOST_STREAMS : 2;
  for (streams->count = 0; streams->count < wanted; streams->count++)
    PetscCall(files_begin(run, tables[streams->count].name, &streams->file[streams->count]));
  return 0;
}

/* Only the leading rank writes, but all must stop if it could not. */
PetscErrorCode streams_write(Run *run, const Streams *streams, const Result *result) {
  for (int i = 0; i < streams->count; i++) {
    const bool failed =
        run->leads && (tables[i].write(result, streams->file[i]) || ferror(streams->file[i]));
    const int cause = errno ? errno : EIO;
    PetscCall(files_share_fate(run, tables[i].name, failed ? cause : 0));
  }
  return 0;
}

PetscErrorCode streams_end(Run *run, const Streams *streams, PetscErrorCode outcome) {
  for (int i = 0; i < streams->count; i++)
    outcome = files_end(run, tables[i].name, streams->file[i], outcome);
  return outcome;
}
