#include "io/arrays/entries.h"

void ibs_entries_fault(IbsEntries *e, const char *format, ...) {
  va_list values;
  if (*e->fault) return;
  va_start(values, format);
  (void)vsnprintf(e->fault, sizeof e->fault, format, values);
  va_end(values);
}

PetscErrorCode ibs_entries_claim(IbsEntries *e, long line, double m, double n, double count,
                                 double bytes) {
  char where[512];
  (void)snprintf(where, sizeof where, line ? "%s, line %ld" : "%s", e->path, line);
  IBS_REQUIRE(m >= 1 && n >= 1 && m <= IBS_MOST_ROWS && n <= IBS_MOST_ROWS && m == floor(m) &&
                  n == floor(n),
              e->comm,
              "%s: the header claims %.15g x %.15g; each size must be a whole number from 1 to %d",
              where, m, n, IBS_MOST_ROWS);
  IBS_REQUIRE(
      count >= 0 && count == floor(count) && count <= bytes && count < PETSC_MAX_INT / 2, e->comm,
      "%s: the header claims %.15g entries, which the file cannot hold; it is cut short or damaged",
      where, count);
  e->m = (PetscInt)m;
  e->n = (PetscInt)n;
  return ibs_require_memory(e->comm, 64 * (count + m + n), where, "use a smaller matrix");
}

PetscErrorCode ibs_entries_add(IbsEntries *e, PetscInt i, PetscInt j, double value) {
  if (e->count == e->capacity) {
    e->capacity = 2 * e->capacity + 1024;
    if (e->capacity > 1 << 24)
      PetscCall(
          ibs_require_memory(e->comm, 24.0 * (double)e->capacity, e->path, "use a smaller matrix"));
    PetscCall(PetscRealloc(e->capacity * sizeof *e->value, &e->value));
    if (e->sparse) PetscCall(PetscRealloc(e->capacity * sizeof *e->index, &e->index));
  }
  if (e->sparse) {
    e->index[e->count][0] = i;
    e->index[e->count][1] = j;
  }
  e->value[e->count++] = value;
  return 0;
}

PetscErrorCode ibs_entries_place(IbsEntries *e, double i, double j, double value) {
  IBS_REQUIRE(i >= 0 && i < e->m && j >= 0 && j < e->n && i == floor(i) && j == floor(j), e->comm,
              "%s is damaged: it has an entry in row %g and column %g of a %d x %d matrix", e->path,
              i + 1, j + 1, (int)e->m, (int)e->n);
  return ibs_entries_add(e, (PetscInt)i, (PetscInt)j, value);
}

PetscErrorCode ibs_entries_from_triplets(IbsEntries *e, PetscInt first, double m, double n,
                                         int base) {
  double *rows = e->value;
  const size_t count = e->count;
  e->value = NULL;
  PetscCall(ibs_entries_clear(e));
  e->sparse = true;
  PetscErrorCode refused = ibs_entries_claim(e, 0, m, n, (double)count, INFINITY);
  for (size_t k = 3 * (size_t)first; k + 2 < count && !refused; k += 3)
    refused = ibs_entries_place(e, rows[k] - base, rows[k + 1] - base, rows[k + 2]);
  PetscCall(PetscFree(rows));
  return refused;
}

void ibs_entries_locate(const IbsEntries *e, size_t k, size_t *i, size_t *j) {
  if (e->sparse) {
    *i = (size_t)e->index[k][0];
    *j = (size_t)e->index[k][1];
  } else {
    *i = e->by_columns ? k % (size_t)e->m : k / (size_t)e->n;
    *j = e->by_columns ? k / (size_t)e->m : k % (size_t)e->n;
  }
}

PetscErrorCode ibs_entries_clear(IbsEntries *e) {
  e->m = e->n = 0;
  e->count = e->capacity = 0;
  e->sparse = e->by_columns = false;
  *e->fault = '\0';
  PetscCall(PetscFree(e->value));
  return PetscFree(e->index);
}
