#include "io/formats/plain_indices.h"

static double cell(const IbsEntries *e, PetscInt i, PetscInt j) {
  return e->value[(size_t)i * e->n + j];
}

static bool column_counts(const IbsEntries *e, PetscInt j) {
  if (e->n < 2 || e->m < 2 || j >= e->n) return false;
  for (PetscInt i = 0; i < e->m; i++)
    if (cell(e, i, j) != cell(e, 0, j) + i) return false;
  return cell(e, 0, j) == 0 || cell(e, 0, j) == 1;
}

static void drop_column(IbsEntries *e, PetscInt j) {
  size_t kept = 0;
  for (size_t k = 0; k < e->count; k++)
    if (k % (size_t)e->n != (size_t)j) e->value[kept++] = e->value[k];
  e->count = kept;
  e->n--;
}

/* The first two columns of a table of three, as places in a matrix. */
typedef struct {
  bool valid; /* they are whole, and no place comes twice */
  double least, most[2];
  PetscInt distinct[2];
  bool above, below; /* the diagonal */
} Places;

static PetscInt count_distinct(PetscInt count, double *values) {
  PetscInt distinct = 1;
  qsort(values, (size_t)count, sizeof *values, ibs_compare_reals);
  for (PetscInt k = 1; k < count; k++) distinct += values[k] != values[k - 1];
  return distinct;
}

static PetscErrorCode survey_places(const IbsEntries *e, PetscInt first, Places *p) {
  const PetscInt count = e->m - first;
  double *rows, *columns, *both;
  *p = (Places){.valid = true, .least = INFINITY};
  PetscCall(PetscMalloc3(count, &rows, count, &columns, count, &both));
  for (PetscInt k = 0; k < count && p->valid; k++) {
    const double i = rows[k] = cell(e, first + k, 0), j = columns[k] = cell(e, first + k, 1);
    p->valid = i == floor(i) && j == floor(j) && fmin(i, j) >= 0 && fmax(i, j) <= IBS_MOST_ROWS;
    both[k] = i * (IBS_MOST_ROWS + 1) + j;
    p->least = fmin(p->least, fmin(i, j));
    p->most[0] = fmax(p->most[0], i);
    p->most[1] = fmax(p->most[1], j);
    p->above |= j > i;
    p->below |= j < i;
  }
  if (p->valid) {
    p->valid = count_distinct(count, both) == count;
    p->distinct[0] = count_distinct(count, rows);
    p->distinct[1] = count_distinct(count, columns);
  }
  return PetscFree3(rows, columns, both);
}

/* Matrix Market without its banner: the first row is the two sizes and the count of the rest. */
static PetscErrorCode read_sized_triplets(IbsEntries *e) {
  const double m = cell(e, 0, 0), n = cell(e, 0, 1), count = cell(e, 0, 2);
  Places p;
  PetscCall(survey_places(e, 1, &p));
  const int base = p.least > 0;
  if (!p.valid || m != floor(m) || n != floor(n) || count != floor(count) || count < e->m - 1 ||
      count > m * n || p.most[0] >= m + base || p.most[1] >= n + base)
    return 0;
  IBS_REQUIRE(count == e->m - 1, e->comm,
              "%s looks like triplets that are cut short after %d of %.0f; if it is a table of "
              "three columns, name them in a header",
              e->path, (int)e->m - 1, count);
  IBS_REQUIRE(m != n || p.above == p.below, e->comm,
              "%s looks like the triplets of one triangle; start it with '%%%%MatrixMarket matrix "
              "coordinate real symmetric', or 'general' for the last word",
              e->path);
  return ibs_entries_from_triplets(e, 1, m, n, base);
}

/* Triplets of a matrix of full rank visit every row and column. */
static PetscErrorCode resolve_triplets(const IbsIndexClues *clues, IbsEntries *e) {
  Places p;
  if (clues->header != IBS_HEADER_TRIPLETS) PetscCall(read_sized_triplets(e));
  if (e->sparse) return 0;
  PetscCall(survey_places(e, 0, &p));
  if (!p.valid) return 0;
  const int base = p.least > 0;
  const double m = p.most[0] + 1 - base, n = p.most[1] + 1 - base;
  const bool covers = fmin(m, n) >= 2 && p.distinct[0] > 0.8 * m && p.distinct[1] > 0.8 * n;
  if (clues->header == IBS_HEADER_TRIPLETS && covers)
    return ibs_entries_from_triplets(e, 0, m, n, base);
  IBS_REQUIRE(!covers && clues->header != IBS_HEADER_TRIPLETS, e->comm,
              "%s looks like triplets; if so, make its first row their sizes and count, such as "
              "%.0f %.0f %d; if it is a table, make it a header, such as a b c",
              e->path, m, n, (int)e->m);
  return 0;
}

PetscErrorCode ibs_indices_resolve(const IbsIndexClues *clues, IbsEntries *e) {
  const IbsHeaderKind header = clues->header;
  const PetscInt column = header == IBS_HEADER_INDEX ? clues->index_column : 0;
  const bool counts = column_counts(e, column);
  if (header == IBS_HEADER_LABELS) return 0;
  /* pandas writes a square matrix of floats beside integers from 0. */
  const bool typed = clues->rest_are_floats && e->n == e->m + 1 && e->m >= 3 && cell(e, 0, 0) == 0;
  if (counts && (header == IBS_HEADER_INDEX || (clues->wants_vector && e->n == 2) ||
                 ((header == IBS_HEADER_SHORT || typed) && clues->first_is_integer))) {
    drop_column(e, column);
    return 0;
  }
  if (header != IBS_HEADER_DATA && e->n == 3 && e->m > 3) PetscCall(resolve_triplets(clues, e));
  const bool suspect = header == IBS_HEADER_OR_TITLE || clues->rest_are_floats || e->n == e->m + 1;
  IBS_REQUIRE(e->sparse || !counts || !clues->first_is_integer || e->m < 3 || !suspect, e->comm,
              "%s is ambiguous: its first column may number the rows; delete it, or write it with "
              "decimal points",
              e->path);
  return 0;
}
