#include "flow/history.h"

enum { SHARED_COLUMNS = IBS_HISTORY_CD, BODY_COLUMNS = 3 };

size_t ibs_history_width(const IbsForceHistory *history) {
  return SHARED_COLUMNS + BODY_COLUMNS * (size_t)history->bodies;
}

PetscErrorCode ibs_history_reserve(IbsForceHistory *history, PetscInt steps) {
  const size_t wanted = (size_t)steps * ibs_history_width(history);
  if (wanted <= history->capacity) return 0;
  history->capacity = 2 * wanted + 4096;
  return PetscRealloc(history->capacity * sizeof *history->rows, &history->rows);
}

PetscErrorCode ibs_history_destroy(IbsForceHistory *history) {
  return PetscFree(history->rows);
}

double *ibs_history_entry(const IbsForceHistory *history, PetscInt step, PetscInt body,
                          IbsHistory column) {
  double *row = history->rows + (size_t)(step - 1) * ibs_history_width(history);
  return column < IBS_HISTORY_CD ? row + column : row + BODY_COLUMNS * (size_t)body + column;
}

double ibs_history_total(const IbsForceHistory *history, PetscInt step, IbsHistory column) {
  double sum = 0;
  for (PetscInt body = 0; body < history->bodies; body++)
    sum += *ibs_history_entry(history, step, body, column);
  return sum;
}
