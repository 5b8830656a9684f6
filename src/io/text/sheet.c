/* Holding a table of points in memory, and serving it a line at a time. */
#include "io/text/sheet.h"

#include <locale.h>

static const double most_rows = 5e8, large = 1e8;

PetscErrorCode ibs_sheet_grow(MPI_Comm comm, const char *path, double rows, IbsSheet *sheet) {
  const double needed = sheet->rows + rows;
  IBS_REQUIRE(needed <= most_rows, comm, "%s is over the limit of %.0f rows", path, most_rows);
  if (needed > sheet->capacity) {
    const double capacity = needed + sheet->rows, bytes = capacity * (8.0 * sheet->columns + 32);
    if (bytes > large) PetscCall(ibs_require_memory(comm, bytes, path, "save it as CSV"));
    sheet->capacity = (PetscInt)capacity;
    PetscCall(PetscRealloc((size_t)sheet->capacity * sheet->columns * sizeof *sheet->value,
                           &sheet->value));
    PetscCall(PetscRealloc(sheet->capacity * sizeof *sheet->mark, &sheet->mark));
    PetscCall(PetscRealloc(sheet->capacity * sizeof *sheet->links, &sheet->links));
  }
  for (; sheet->rows < needed; sheet->rows++) {
    PetscCall(PetscArrayzero(sheet->value + (size_t)sheet->rows * sheet->columns, sheet->columns));
    sheet->mark[sheet->rows] =
        (IbsSheetMark){.origin = sheet->rows + 1, .before = IBS_SHEET_NUMBERS};
    sheet->links[sheet->rows] = (IbsLinks){{-1, -1}};
  }
  return 0;
}

PetscErrorCode ibs_sheet_add_name(IbsSheet *sheet, const char *name, size_t length) {
  PetscCall(PetscRealloc((sheet->columns + 1) * sizeof *sheet->names, &sheet->names));
  PetscCall(PetscCalloc1(length + 1, &sheet->names[sheet->columns]));
  memcpy(sheet->names[sheet->columns++], name, length);
  return 0;
}

/* A row with no links is a curve by itself, and goes on from the row before. */
PetscErrorCode ibs_sheet_follow_links(IbsSheet *sheet) {
  IbsChains chains;
  PetscCall(ibs_chains_follow(sheet->rows, sheet->links, &chains));
  PetscCall(PetscMalloc1(2 * (size_t)sheet->rows + 1, &sheet->route));
  for (PetscInt c = 0; c < chains.count; c++) {
    const PetscInt first = chains.first[c], end = chains.first[c + 1];
    if (end - first > 1) sheet->route[sheet->stops++] = -1;
    for (PetscInt k = first; k < end; k++) {
      sheet->route[sheet->stops++] = chains.point[k];
      if (end - first > 1) sheet->mark[chains.point[k]].before = IBS_SHEET_NUMBERS;
    }
    if (chains.closed[c]) sheet->route[sheet->stops++] = chains.point[first];
  }
  return ibs_chains_destroy(&chains);
}

/* Text that reads back as exactly this number, in any locale. */
static void spell(double number, char text[32]) {
  double back = 0;
  for (int digits = 15; digits <= 17; digits += 2) {
    (void)snprintf(text, 32, "%.*g", digits, number);
    char *mark = strchr(text, *localeconv()->decimal_point);
    if (mark) *mark = '.';
    if (ibs_text_scan(text, &back) && back == number) return;
  }
}

static void serve_names(IbsSheet *sheet, IbsSheetLine *line) {
  line->kind = IBS_SHEET_NAMES;
  line->count = sheet->columns;
  for (PetscInt c = 0; c < sheet->columns; c++) sheet->text[c] = sheet->names[c];
  if (sheet->timed) sheet->text[line->count++] = "t";
  sheet->named = true;
}

static void serve_numbers(IbsSheet *sheet, PetscInt row, IbsSheetLine *line) {
  const double *values = sheet->value + (size_t)row * sheet->columns;
  line->kind = IBS_SHEET_NUMBERS;
  line->origin = sheet->mark[row].origin;
  line->count = sheet->columns;
  for (PetscInt c = 0; c < sheet->columns; c++) sheet->number[c] = values[c];
  if (sheet->timed) sheet->number[line->count++] = sheet->mark[row].time;
  for (PetscInt c = 0; c < line->count; c++) {
    spell(sheet->number[c], sheet->digits[c]);
    sheet->text[c] = sheet->digits[c];
  }
  sheet->served = row;
}

PetscErrorCode ibs_sheet_next(IbsSheet *sheet, IbsSheetLine *line) {
  if (!sheet->text)
    PetscCall(PetscMalloc3(sheet->columns + 1, &sheet->digits, sheet->columns + 1, &sheet->text,
                           sheet->columns + 1, &sheet->number));
  *line = (IbsSheetLine){.kind = IBS_SHEET_END, .text = sheet->text, .number = sheet->number};
  if (sheet->names && !sheet->named) {
    serve_names(sheet, line);
    return 0;
  }
  if (sheet->stop == (sheet->route ? sheet->stops : sheet->rows)) return 0;
  const PetscInt row = sheet->route ? sheet->route[sheet->stop] : sheet->stop;
  if (row >= 0 && !sheet->announced && sheet->mark[row].before != IBS_SHEET_NUMBERS) {
    line->kind = sheet->mark[row].before;
    sheet->announced = true; /* the row itself comes next time */
    return 0;
  }
  if (row < 0) {
    line->kind = IBS_SHEET_BLANK;
  } else {
    serve_numbers(sheet, row, line);
  }
  sheet->announced = false;
  sheet->stop++;
  return 0;
}

double ibs_sheet_arc(const IbsSheet *sheet, PetscInt x, PetscInt y) {
  double arc = 0;
  for (int side = 0; side < 2 && sheet->rows; side++) {
    const PetscInt other = sheet->links[sheet->served].to[side];
    if (other < 0) continue;
    const double *here = sheet->value + (size_t)sheet->served * sheet->columns,
                 *there = sheet->value + (size_t)other * sheet->columns;
    arc += hypot(there[x] - here[x], there[y] - here[y]) / 2;
  }
  return arc;
}

PetscErrorCode ibs_sheet_destroy(IbsSheet *sheet) {
  for (PetscInt c = 0; c < sheet->columns && sheet->names; c++)
    PetscCall(PetscFree(sheet->names[c]));
  void *arrays[] = {sheet->names, sheet->value, sheet->mark, sheet->links, sheet->route};
  for (PetscInt i = 0; i < IBS_LENGTH(arrays); i++) PetscCall(PetscFree(arrays[i]));
  if (sheet->text) PetscCall(PetscFree3(sheet->digits, sheet->text, sheet->number));
  *sheet = (IbsSheet){0};
  return 0;
}
