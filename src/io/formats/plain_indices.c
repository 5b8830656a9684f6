/* Telling row numbers and triplets "i j value" from the entries of a dense matrix. */
#include "io/formats/plain_indices.h"

static double cell(const IbsEntries *entries, PetscInt i, PetscInt j) {
  return entries->value[(size_t)i * entries->n + j];
}

static bool column_counts(const IbsEntries *entries, PetscInt j) {
  if (entries->n < 2 || entries->m < 2 || j >= entries->n) return false;
  for (PetscInt i = 0; i < entries->m; i++)
    if (cell(entries, i, j) != cell(entries, 0, j) + i) return false;
  return cell(entries, 0, j) == 0 || cell(entries, 0, j) == 1;
}

static void drop_column(IbsEntries *entries, PetscInt j) {
  size_t kept = 0;
  for (size_t k = 0; k < entries->count; k++)
    if (k % (size_t)entries->n != (size_t)j) entries->value[kept++] = entries->value[k];
  entries->count = kept;
  entries->n--;
}

/* The first two columns of a table of three, as places in a matrix. */
typedef struct {
  bool valid;   /* they are whole, and not negative */
  bool repeats; /* some place comes twice */
  double least, most[2];
  PetscInt distinct[2];
  bool above, below; /* the diagonal */
} Places;

static PetscInt count_distinct(PetscInt count, double *values) {
  PetscInt distinct = 1;
  qsort(values, (size_t)count, sizeof *values, ibs_compare_reals);
  for (PetscInt k = 1; k < count; k++)
    if (values[k] != values[k - 1]) distinct++;
  return distinct;
}

static PetscErrorCode survey_places(const IbsEntries *entries, PetscInt first, Places *places) {
  const PetscInt count = entries->m - first;
  double *rows, *columns, *both;
  *places = (Places){.valid = true, .least = INFINITY};
  PetscCall(PetscMalloc3(count, &rows, count, &columns, count, &both));
  for (PetscInt k = 0; k < count && places->valid; k++) {
    const double i = cell(entries, first + k, 0), j = cell(entries, first + k, 1);
    rows[k] = i;
    columns[k] = j;
    places->valid =
        i == floor(i) && j == floor(j) && fmin(i, j) >= 0 && fmax(i, j) <= IBS_MOST_ROWS;
    both[k] = i * (IBS_MOST_ROWS + 1) + j;
    places->least = fmin(places->least, fmin(i, j));
    places->most[0] = fmax(places->most[0], i);
    places->most[1] = fmax(places->most[1], j);
    places->above |= j > i;
    places->below |= j < i;
  }
  if (places->valid) {
    places->repeats = count_distinct(count, both) < count;
    places->distinct[0] = count_distinct(count, rows);
    places->distinct[1] = count_distinct(count, columns);
  }
  return PetscFree3(rows, columns, both);
}

/* Matrix Market without its banner: the first row is the two sizes and the count of the rest. */
static PetscErrorCode read_sized_triplets(IbsEntries *entries) {
  const double m = cell(entries, 0, 0), n = cell(entries, 0, 1), count = cell(entries, 0, 2);
  Places places;
  PetscCall(survey_places(entries, 1, &places));
  const int base = places.least > 0 ? 1 : 0;
  const bool fits = places.valid && m == floor(m) && n == floor(n) && count == floor(count) &&
                    places.most[0] < m + base && places.most[1] < n + base;
  if (!fits) return 0;
  IBS_REQUIRE(!places.repeats || count != entries->m - 1, entries->comm,
              "%s looks like triplets that repeat a place; if so, start it with '%%%%MatrixMarket "
              "matrix coordinate real general' and count from 1; if it is a table, start it with a "
              "header, such as a b c",
              entries->path);
  if (places.repeats || count < entries->m - 1 || count > m * n) return 0;
  IBS_REQUIRE(count == entries->m - 1, entries->comm,
              "%s looks like triplets that are cut short after %d of %.0f; if it is a table of "
              "three columns, name them in a header",
              entries->path, (int)entries->m - 1, count);
  IBS_REQUIRE(m != n || places.above == places.below, entries->comm,
              "%s looks like the triplets of one triangle; start it with '%%%%MatrixMarket matrix "
              "coordinate real symmetric', or 'general' for the last word",
              entries->path);
  return ibs_entries_from_triplets(entries, 1, m, n, base);
}

/* Triplets of a matrix of full rank visit every row and column. */
static PetscErrorCode resolve_triplets(const IbsIndexClues *clues, IbsEntries *entries) {
  Places places;
  if (clues->header != IBS_HEADER_TRIPLETS) PetscCall(read_sized_triplets(entries));
  if (entries->sparse) return 0;
  PetscCall(survey_places(entries, 0, &places));
  if (!places.valid || (places.repeats && clues->header != IBS_HEADER_TRIPLETS)) return 0;
  const int base = places.least > 0 ? 1 : 0;
  const double m = places.most[0] + 1 - base, n = places.most[1] + 1 - base;
  const bool covers =
      fmin(m, n) >= 2 && places.distinct[0] > 0.8 * m && places.distinct[1] > 0.8 * n;
  if (clues->header == IBS_HEADER_TRIPLETS && covers)
    return ibs_entries_from_triplets(entries, 0, m, n, base);
  IBS_REQUIRE(!covers && clues->header != IBS_HEADER_TRIPLETS, entries->comm,
              "%s looks like triplets; if so, make its first row their sizes and count, such as "
              "%.0f %.0f %d; if it is a table, make it a header, such as a b c",
              entries->path, m, n, (int)entries->m);
  return 0;
}

PetscErrorCode ibs_indices_resolve(const IbsIndexClues *clues, IbsEntries *entries) {
  const IbsHeaderKind header = clues->header;
  const PetscInt column = header == IBS_HEADER_INDEX ? clues->index_column : 0;
  const bool counts = column_counts(entries, column);
  if (header == IBS_HEADER_LABELS) return 0;
  /* pandas writes a square matrix of floats beside integers from 0. */
  const bool typed = clues->rest_are_floats && entries->n == entries->m + 1 && entries->m >= 3 &&
                     cell(entries, 0, 0) == 0;
  if (counts && (header == IBS_HEADER_INDEX || (clues->wants_vector && entries->n == 2) ||
                 ((header == IBS_HEADER_SHORT || typed) && clues->first_is_integer))) {
    drop_column(entries, column);
    return 0;
  }
  const bool may_be_triplets =
      header == IBS_HEADER_TRIPLETS || (header != IBS_HEADER_DATA && entries->m > 3);
  if (may_be_triplets && entries->n == 3) PetscCall(resolve_triplets(clues, entries));
  const bool suspect =
      header == IBS_HEADER_OR_TITLE || clues->rest_are_floats || entries->n == entries->m + 1;
  IBS_REQUIRE(entries->sparse || !counts || !clues->first_is_integer || entries->m < 3 || !suspect,
              entries->comm,
              "%s is ambiguous: its first column may number the rows; delete it, or write it with "
              "decimal points",
              entries->path);
  return 0;
}
