#include "io/text/sheet.h"

#include <locale.h>

static const double most_rows = 5e8, large = 1e8;

PetscErrorCode ibs_sheet_grow(MPI_Comm comm, const char *path, double rows, IbsSheet *s) {
  const double needed = s->rows + rows;
  IBS_REQUIRE(needed <= most_rows, comm, "%s is over the limit of %.0f rows", path, most_rows);
  if (needed > s->capacity) {
    const double capacity = needed + s->rows, bytes = capacity * (8.0 * s->columns + 32);
    if (bytes > large) PetscCall(ibs_require_memory(comm, bytes, path, "save it as CSV"));
    s->capacity = (PetscInt)capacity;
    PetscCall(PetscRealloc((size_t)s->capacity * s->columns * sizeof *s->value, &s->value));
    PetscCall(PetscRealloc(s->capacity * sizeof *s->mark, &s->mark));
    PetscCall(PetscRealloc(s->capacity * sizeof *s->links, &s->links));
  }
  for (; s->rows < needed; s->rows++) {
    PetscCall(PetscArrayzero(s->value + (size_t)s->rows * s->columns, s->columns));
    s->mark[s->rows] = (IbsSheetMark){.origin = s->rows + 1, .before = IBS_SHEET_NUMBERS};
    s->links[s->rows] = (IbsLinks){{-1, -1}};
  }
  return 0;
}

PetscErrorCode ibs_sheet_add_name(IbsSheet *s, const char *name, size_t length) {
  PetscCall(PetscRealloc((s->columns + 1) * sizeof *s->names, &s->names));
  PetscCall(PetscCalloc1(length + 1, &s->names[s->columns]));
  memcpy(s->names[s->columns++], name, length);
  return 0;
}

/* A row with no links is a curve by itself, and goes on from the row before. */
PetscErrorCode ibs_sheet_follow_links(IbsSheet *s) {
  IbsChains chains;
  PetscCall(ibs_chains_follow(s->rows, s->links, &chains));
  PetscCall(PetscMalloc1(2 * (size_t)s->rows + 1, &s->route));
  for (PetscInt c = 0; c < chains.count; c++) {
    const PetscInt first = chains.first[c], end = chains.first[c + 1];
    if (end - first > 1) s->route[s->stops++] = -1;
    for (PetscInt k = first; k < end; k++) {
      s->route[s->stops++] = chains.point[k];
      if (end - first > 1) s->mark[chains.point[k]].before = IBS_SHEET_NUMBERS;
    }
    if (chains.closed[c]) s->route[s->stops++] = chains.point[first];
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

static void serve_numbers(IbsSheet *s, PetscInt row, IbsSheetLine *line) {
  line->count = s->columns + s->timed;
  for (PetscInt c = 0; c < line->count; c++) {
    s->number[c] = c < s->columns ? s->value[(size_t)row * s->columns + c] : s->mark[row].time;
    spell(s->number[c], s->digits[c]);
    s->text[c] = s->digits[c];
  }
  s->served = row;
}

PetscErrorCode ibs_sheet_next(IbsSheet *s, IbsSheetLine *line) {
  if (!s->text)
    PetscCall(PetscMalloc3(s->columns + 1, &s->digits, s->columns + 1, &s->text, s->columns + 1,
                           &s->number));
  *line = (IbsSheetLine){.kind = IBS_SHEET_END, .text = s->text, .number = s->number};
  if (s->names && !s->named) {
    s->named = true;
    line->kind = IBS_SHEET_NAMES;
    line->count = s->columns + s->timed;
    for (PetscInt c = 0; c < line->count; c++) s->text[c] = c < s->columns ? s->names[c] : "t";
    return 0;
  }
  if (s->stop == (s->route ? s->stops : s->rows)) return 0;
  const PetscInt row = s->route ? s->route[s->stop] : s->stop;
  line->kind = row < 0 ? IBS_SHEET_BLANK : s->announced ? IBS_SHEET_NUMBERS : s->mark[row].before;
  s->announced = row >= 0 && line->kind != IBS_SHEET_NUMBERS;
  s->stop += !s->announced;
  if (line->kind != IBS_SHEET_NUMBERS) return 0;
  line->origin = s->mark[row].origin;
  serve_numbers(s, row, line);
  return 0;
}

double ibs_sheet_arc(const IbsSheet *s, PetscInt x, PetscInt y) {
  double arc = 0;
  for (int side = 0; side < 2 && s->rows; side++) {
    const PetscInt other = s->links[s->served].to[side];
    if (other < 0) continue;
    const double *here = s->value + (size_t)s->served * s->columns,
                 *there = s->value + (size_t)other * s->columns;
    arc += hypot(there[x] - here[x], there[y] - here[y]) / 2;
  }
  return arc;
}

PetscErrorCode ibs_sheet_destroy(IbsSheet *s) {
  for (PetscInt c = 0; c < s->columns && s->names; c++) PetscCall(PetscFree(s->names[c]));
  void *arrays[] = {s->names, s->value, s->mark, s->links, s->route};
  for (PetscInt i = 0; i < IBS_LENGTH(arrays); i++) PetscCall(PetscFree(arrays[i]));
  if (s->text) PetscCall(PetscFree3(s->digits, s->text, s->number));
  *s = (IbsSheet){0};
  return 0;
}
