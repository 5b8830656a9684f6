/* Collecting the entries of an array, within the sizes that a file and the machine can hold. */
#include "io/arrays/entries.h"

void ibs_entries_fault(IbsEntries *entries, const char *format, ...) {
  va_list values;
  if (*entries->fault) return;
  va_start(values, format);
  (void)vsnprintf(entries->fault, sizeof entries->fault, format, values);
  va_end(values);
}

PetscErrorCode ibs_entries_claim(IbsEntries *entries, long line, double m, double n, double count,
                                 double bytes) {
  char where[512];
  (void)snprintf(where, sizeof where, line ? "%s, line %ld" : "%s", entries->path, line);
  IBS_REQUIRE(m >= 1 && n >= 1 && m <= IBS_MOST_ROWS && n <= IBS_MOST_ROWS && m == floor(m) &&
                  n == floor(n),
              entries->comm,
              "%s: the header claims %.15g x %.15g; each size must be a whole number from 1 to %d",
              where, m, n, IBS_MOST_ROWS);
  IBS_REQUIRE(
      count >= 0 && count == floor(count) && count <= bytes && count < PETSC_MAX_INT / 2,
      entries->comm,
      "%s: the header claims %.15g entries, which the file cannot hold; it is cut short or damaged",
      where, count);
  entries->m = (PetscInt)m;
  entries->n = (PetscInt)n;
  return ibs_require_memory(entries->comm, 64 * (count + m + n), where, "use a smaller matrix");
}

PetscErrorCode ibs_entries_add(IbsEntries *entries, PetscInt i, PetscInt j, double value) {
  if (entries->count == entries->capacity) {
    entries->capacity = 2 * entries->capacity + 1024;
    if (entries->capacity > 1 << 24)
      PetscCall(ibs_require_memory(entries->comm, 24.0 * (double)entries->capacity, entries->path,
                                   "use a smaller matrix"));
    PetscCall(PetscRealloc(entries->capacity * sizeof *entries->value, &entries->value));
    if (entries->sparse)
      PetscCall(PetscRealloc(entries->capacity * sizeof *entries->index, &entries->index));
  }
  if (entries->sparse) {
    entries->index[entries->count][0] = i;
    entries->index[entries->count][1] = j;
  }
  entries->value[entries->count++] = value;
  return 0;
}

PetscErrorCode ibs_entries_place(IbsEntries *entries, double i, double j, double value) {
  IBS_REQUIRE(
      i >= 0 && i < entries->m && j >= 0 && j < entries->n && i == floor(i) && j == floor(j),
      entries->comm, "%s is damaged: it has an entry in row %g and column %g of a %d x %d matrix",
      entries->path, i + 1, j + 1, (int)entries->m, (int)entries->n);
  return ibs_entries_add(entries, (PetscInt)i, (PetscInt)j, value);
}

PetscErrorCode ibs_entries_from_triplets(IbsEntries *entries, PetscInt first, double m, double n,
                                         int base) {
  double *rows = entries->value;
  const size_t count = entries->count;
  entries->value = NULL;
  PetscCall(ibs_entries_clear(entries));
  entries->sparse = true;
  PetscErrorCode refused = ibs_entries_claim(entries, 0, m, n, (double)count, INFINITY);
  for (size_t k = 3 * (size_t)first; k + 2 < count && !refused; k += 3)
    refused = ibs_entries_place(entries, rows[k] - base, rows[k + 1] - base, rows[k + 2]);
  PetscCall(PetscFree(rows));
  return refused;
}

void ibs_entries_locate(const IbsEntries *entries, size_t k, size_t *i, size_t *j) {
  if (entries->sparse) {
    *i = (size_t)entries->index[k][0];
    *j = (size_t)entries->index[k][1];
  } else {
    *i = entries->by_columns ? k % (size_t)entries->m : k / (size_t)entries->n;
    *j = entries->by_columns ? k / (size_t)entries->m : k % (size_t)entries->n;
  }
}

PetscErrorCode ibs_entries_clear(IbsEntries *entries) {
  entries->m = entries->n = 0;
  entries->count = entries->capacity = 0;
  entries->sparse = entries->by_columns = false;
  *entries->fault = '\0';
  PetscCall(PetscFree(entries->value));
  return PetscFree(entries->index);
}
