/* How each of Octave's types lists its numbers. */
#include "io/formats/octave_types.h"

static PetscErrorCode require_count(const IbsOctaveVariable *variable, double count) {
  const IbsEntries *entries = &variable->numbers;
  IBS_REQUIRE((double)entries->count == count, entries->comm,
              "%s, line %ld: '%s' has %zu numbers, which its sizes do not match; the file is cut "
              "short or damaged",
              entries->path, variable->line, variable->name, entries->count);
  return 0;
}

static PetscErrorCode fill(const IbsOctaveVariable *variable, size_t first, double m, double n,
                           IbsEntries *entries) {
  PetscCall(require_count(variable, (double)first + m * n));
  if (m * n == 0) return 0;
  PetscCall(ibs_entries_claim(entries, variable->line, m, n, m * n, INFINITY));
  for (size_t k = first; k < variable->numbers.count; k++)
    PetscCall(ibs_entries_add(entries, 0, 0, variable->numbers.value[k]));
  return 0;
}

static PetscErrorCode read_scalar(const IbsOctaveVariable *variable, IbsEntries *entries) {
  return fill(variable, 0, 1, 1, entries);
}

/* Under "ndims", the sizes are the first numbers and the rest run by columns. */
static PetscErrorCode read_dense(const IbsOctaveVariable *variable, IbsEntries *entries) {
  if (isnan(variable->mark[IBS_OCTAVE_NDIMS]))
    return fill(variable, 0, variable->mark[IBS_OCTAVE_ROWS], variable->mark[IBS_OCTAVE_COLUMNS],
                entries);
  if (variable->mark[IBS_OCTAVE_NDIMS] != 2) {
    ibs_entries_fault(entries, IBS_FAULT_DIMENSIONS);
    return 0;
  }
  if (variable->numbers.count < 2) return require_count(variable, 2);
  entries->by_columns = true;
  return fill(variable, 2, variable->numbers.value[0], variable->numbers.value[1], entries);
}

static PetscErrorCode start_sparse(const IbsOctaveVariable *variable, double m, double n,
                                   double count, IbsEntries *entries) {
  PetscCall(require_count(variable, count));
  entries->sparse = true;
  return m * n == 0 ? 0 : ibs_entries_claim(entries, variable->line, m, n, count, INFINITY);
}

static PetscErrorCode read_sparse(const IbsOctaveVariable *variable, IbsEntries *entries) {
  const double *number = variable->numbers.value;
  PetscCall(start_sparse(variable, variable->mark[IBS_OCTAVE_ROWS],
                         variable->mark[IBS_OCTAVE_COLUMNS], 3 * variable->mark[IBS_OCTAVE_NNZ],
                         entries));
  for (size_t k = 0; k + 2 < variable->numbers.count; k += 3)
    PetscCall(ibs_entries_place(entries, number[k] - 1, number[k + 1] - 1, number[k + 2]));
  return 0;
}

static PetscErrorCode read_diagonal(const IbsOctaveVariable *variable, IbsEntries *entries) {
  const double m = variable->mark[IBS_OCTAVE_ROWS], n = variable->mark[IBS_OCTAVE_COLUMNS];
  PetscCall(start_sparse(variable, m, n, fmin(m, n), entries));
  for (size_t k = 0; k < variable->numbers.count; k++)
    PetscCall(ibs_entries_place(entries, (double)k, (double)k, variable->numbers.value[k]));
  return 0;
}

static PetscErrorCode read_permutation(const IbsOctaveVariable *variable, IbsEntries *entries) {
  PetscCall(start_sparse(variable, variable->mark[IBS_OCTAVE_SIZE], variable->mark[IBS_OCTAVE_SIZE],
                         variable->mark[IBS_OCTAVE_SIZE], entries));
  for (size_t k = 0; k < variable->numbers.count; k++) {
    const double own = (double)k, other = variable->numbers.value[k] - 1;
    PetscCall(ibs_entries_place(entries, variable->by_rows ? own : other,
                                variable->by_rows ? other : own, 1));
  }
  return 0;
}

/* A base, a limit and an increment. Round-off must not cost 0:0.1:0.3 its last element. */
static PetscErrorCode read_range(const IbsOctaveVariable *variable, IbsEntries *entries) {
  PetscCall(require_count(variable, 3));
  const double base = variable->numbers.value[0], limit = variable->numbers.value[1],
               step = variable->numbers.value[2];
  const double count = floor((limit - base) / step * (1 + 4 * DBL_EPSILON)) + 1;
  if (count < 1) return 0;
  PetscCall(ibs_entries_claim(entries, variable->line, 1, count, count, INFINITY));
  for (PetscInt k = 0; k < entries->n; k++)
    PetscCall(ibs_entries_add(entries, 0, 0, base + k * step));
  return 0;
}

/* The first of these words that is in the type decides, as in "global sparse bool matrix". */
static const struct {
  const char *word;
  PetscErrorCode (*read)(const IbsOctaveVariable *variable, IbsEntries *entries);
} types[] = {{.word = "struct", .read = NULL},
             {.word = "null", .read = NULL},
             {.word = "sparse", .read = read_sparse},
             {.word = "diagonal", .read = read_diagonal},
             {.word = "permutation", .read = read_permutation},
             {.word = "range", .read = read_range},
             {.word = "matrix", .read = read_dense},
             {.word = "scalar", .read = read_scalar},
             {.word = "bool", .read = read_scalar}};

PetscErrorCode ibs_octave_add(IbsCatalog *catalog, const IbsOctaveVariable *variable,
                              const char *name) {
  IbsEntries *entries;
  PetscInt t = 0;
  while (t < IBS_LENGTH(types) && !strstr(variable->type, types[t].word)) t++;
  PetscCall(ibs_catalog_add(catalog, name, &entries));
  if (t == IBS_LENGTH(types) || !types[t].read) {
    ibs_entries_fault(entries, IBS_FAULT_NO_NUMBERS);
    entries->standing = IBS_STANDING_NONE;
    return 0;
  }
  if (strstr(variable->type, "complex")) {
    ibs_entries_fault(entries, IBS_FAULT_COMPLEX);
    return 0;
  }
  IBS_REQUIRE(!variable->stray_line, entries->comm,
              "%s, line %ld: it is part of '%s', but not all numbers", entries->path,
              variable->stray_line, variable->name);
  return types[t].read(variable, entries);
}

bool ibs_octave_knows_type(const char *type, size_t length) {
  static const char *const others[] = {"string", "cell", "function handle", "class", "object"};
  for (PetscInt t = 0; t < IBS_LENGTH(types); t++)
    if (memmem(type, length, types[t].word, strlen(types[t].word))) return true;
  for (PetscInt t = 0; t < IBS_LENGTH(others); t++)
    if (memmem(type, length, others[t], strlen(others[t]))) return true;
  return false;
}
