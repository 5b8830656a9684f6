/* The routines of a spread matrix, by ScaLAPACK. */
#include "linalg/routines.h"

#if IBS_CAN_SPREAD
#include "linalg/scalapack.h"

#include <cblas.h>

/* Fortran takes the address of every argument. */
#define INT(value) (&(const int){(int)(value)})
static const double zero = 0, one = 1;

/* The part of A that starts at entry (i, j), and all of A. */
#define PART(A, i, j) \
  ibs_storage(A)->entries, INT((i) + 1), INT((j) + 1), ibs_storage(A)->descriptor
#define ALL(A) PART(A, 0, 0)
#define SIZES(A) INT(ibs_dense_rows(A)), INT(ibs_dense_columns(A))

static const char *const transposition[] = {[IBS_AS_IS] = "N", [IBS_TRANSPOSED] = "T"};
static const char *const half[] = {[IBS_UPPER] = "U", [IBS_LOWER] = "L"};
static const char *const diagonal[] = {[IBS_UPPER] = "N", [IBS_LOWER] = "U"};

/* The indices of a deal that lie in first ... first + count - 1, and room for a value at each. */
typedef struct {
  PetscInt first, count;
  PetscInt skipped, own; /* of this rank's indices: those before the range, and those in it */
  const PetscInt *index;
  double *values;
} Range;

static Range range_of(const IbsDeal *deal, PetscInt first, PetscInt count, double *values) {
  const PetscInt skipped = ibs_deal_count_before(deal, first);
  return (Range){.first = first,
                 .count = count,
                 .skipped = skipped,
                 .own = ibs_deal_count_before(deal, first + count) - skipped,
                 .index = deal->index + skipped,
                 .values = values};
}

static void take_own(Range range, const double *whole) {
  for (PetscInt k = 0; k < range.own; k++) range.values[k] = whole[range.index[k] - range.first];
}

/* Adds every rank's values to the first rank's array, and gives the sum to all. */
static void add_up(const IbsStorage *a, Range range, double *whole) {
  if (!ibs_is_first_rank(a->comm)) memset(whole, 0, range.count * sizeof *whole);
  for (PetscInt k = 0; k < range.own; k++) whole[range.index[k] - range.first] += range.values[k];
  ibs_storage_combine(a, MPI_SUM, (size_t)range.count, whole);
}

static void apply(Mat A, IbsTransposition how, PetscInt first, PetscInt count, double scale,
                  const double *x, double *y) {
  const IbsStorage *a = ibs_storage(A);
  const Range rows = range_of(&a->rows, 0, a->rows.size, a->down);
  const Range columns = range_of(&a->columns, first, count, a->across);
  const Range in = how == IBS_AS_IS ? columns : rows, out = how == IBS_AS_IS ? rows : columns;
  take_own(in, x);
  memset(out.values, 0, out.own * sizeof *out.values);
  if (in.own > 0 && out.own > 0)
    cblas_dgemv(CblasColMajor, how == IBS_AS_IS ? CblasNoTrans : CblasTrans, rows.own, columns.own,
                scale, ibs_storage_column(a, columns.skipped), a->pitch, in.values, 1, 1,
                out.values, 1);
  add_up(a, out, y);
}

/* Runs pdtrmv or pdtrsv on x, as a column that the first column of ranks holds. */
static void transform(TriangleRoutine *routine, Mat T, IbsTriangle part, IbsTransposition how,
                      double *x) {
  const IbsStorage *t = ibs_storage(T);
  Range rows = range_of(&t->rows, 0, t->rows.size, t->down);
  int descriptor[IBS_DESCRIPTOR_LENGTH];
  memcpy(descriptor, t->descriptor, sizeof descriptor);
  descriptor[IBS_DESCRIPTOR_COLUMNS] = 1;
  if (t->columns.seat > 0) rows.own = 0;
  take_own(rows, x);
  routine(half[part], transposition[how], diagonal[part], INT(rows.count), ALL(T), rows.values,
          INT(1), INT(1), descriptor, INT(1));
  memset(x, 0, rows.count * sizeof *x);
  add_up(t, rows, x);
}

static void apply_transposed_triangle(Mat T, IbsTriangle part, double *x) {
  transform(pdtrmv_, T, part, IBS_TRANSPOSED, x);
}

static void solve(Mat T, IbsTriangle part, IbsTransposition how, double *x) {
  transform(pdtrsv_, T, part, how, x);
}

static void multiply(double scale, Mat A, IbsTransposition how, Mat B, Mat C) {
  pdgemm_(transposition[how], "N", SIZES(C), INT(ibs_dense_rows(B)), &scale, ALL(A), ALL(B), &one,
          ALL(C));
}

static void multiply_lower(Mat L, Mat B) {
  pdtrmm_("L", "L", "N", "U", SIZES(B), &one, ALL(L), ALL(B));
}

static void divide(Mat T, IbsTriangle part, IbsSide side, Mat B) {
  pdtrsm_(side == IBS_LEFT ? "L" : "R", half[part], "N", diagonal[part], SIZES(B), &one, ALL(T),
          ALL(B));
}

/* One row of blocks is sent at a time, so that the messages stay small. */
static void mirror(Mat A, IbsTriangle from) {
  const IbsStorage *a = ibs_storage(A);
  const size_t pitch = (size_t)a->pitch;
  const size_t down = from == IBS_UPPER ? 1 : pitch, across = from == IBS_UPPER ? pitch : 1;
  for (PetscInt k = 0; k < a->rows.size; k += a->rows.block) {
    const PetscInt width = PetscMin(a->rows.block, a->rows.size - k);
    const PetscInt next = k + width, rest = a->rows.size - next;
    double *corner = ibs_storage_find(a, k, k);
    for (PetscInt j = 0; corner && j < width; j++)
      for (PetscInt i = j + 1; i < width; i++)
        corner[i * down + j * across] = corner[j * down + i * across];
    if (rest > 0 && from == IBS_UPPER)
      pdgeadd_("T", INT(rest), INT(width), &one, PART(A, k, next), &zero, PART(A, next, k));
    if (rest > 0 && from == IBS_LOWER)
      pdgeadd_("T", INT(width), INT(rest), &one, PART(A, next, k), &zero, PART(A, k, next));
  }
}

static bool cholesky(Mat A) {
  int info;
  pdpotrf_("U", INT(ibs_dense_rows(A)), ALL(A), &info, 1);
  return info == 0;
}

/* Each row of ranks learns the pivots of its own rows. */
static PetscErrorCode lu(Mat A, int *pivots, bool *singular) {
  const IbsStorage *a = ibs_storage(A);
  const PetscInt n = a->columns.size;
  int *own, info;
  PetscCall(PetscCalloc1(a->rows.count + a->rows.block, &own));
  pdgetrf_(SIZES(A), ALL(A), own, &info);
  *singular = info != 0;
  PetscCall(PetscArrayzero(pivots, n));
  for (PetscInt i = 0; i < ibs_deal_count_before(&a->rows, n); i++)
    pivots[a->rows.index[i]] = own[i];
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, pivots, (int)n, MPI_INT, MPI_MAX, a->comm));
  return PetscFree(own);
}

/* The rest need workspace. No routine asks for more than a few blocks' width of a whole row and a
 * whole column, which is little beside the matrix. */
typedef struct {
  double *work, *d, *e;
  int length, info;
} Workspace;

#define WORKSPACE(w) (w).work, &(w).length, &(w).info

static PetscErrorCode open_workspace(Mat A, Workspace *w) {
  const IbsStorage *a = ibs_storage(A);
  const PetscInt block = a->rows.block, span = a->rows.size + a->columns.size + 4 * block;
  *w = (Workspace){.length = (int)fmin(INT32_MAX, 2.0 * block * span)};
  return PetscMalloc3(w->length, &w->work, span, &w->d, span, &w->e);
}

static PetscErrorCode close_workspace(Workspace *w, const char *job) {
  PetscCall(PetscFree3(w->work, w->d, w->e));
  PetscCheck(!w->info, PETSC_COMM_SELF, PETSC_ERR_LIB, "ScaLAPACK's %s failed (%d)", job, w->info);
  return 0;
}

static PetscErrorCode qr(Mat A) {
  Workspace w;
  PetscCall(open_workspace(A, &w));
  pdgeqrf_(SIZES(A), ALL(A), w.d, WORKSPACE(w));
  return close_workspace(&w, "QR");
}

/* ScaLAPACK has no QR of a triangle over a rectangle. A panel of columns meets only one block of
 * the triangle's rows, so those are put on top of the rectangle, reflected with it, and put back.
 */
static PetscErrorCode fold(Mat R, Mat rows) {
  const PetscInt n = ibs_dense_rows(R), block = ibs_storage(R)->rows.block;
  const PetscInt count = ibs_dense_rows(rows);
  Workspace w;
  Mat stack;
  PetscCall(ibs_dense_create_like(R, block + count, n, &stack));
  PetscCall(open_workspace(stack, &w));
  pdgeadd_("N", SIZES(rows), &one, ALL(rows), &zero, PART(stack, block, 0));
  for (PetscInt k = 0; k < n && !w.info; k += block) {
    const PetscInt width = PetscMin(block, n - k), top = block - width, next = k + width;
    pdgeadd_("N", INT(width), INT(n - k), &one, PART(R, k, k), &zero, PART(stack, top, k));
    pdgeqrf_(INT(width + count), INT(width), PART(stack, top, k), w.d, WORKSPACE(w));
    if (next < n && !w.info)
      pdormqr_("L", "T", INT(width + count), INT(n - next), INT(width), PART(stack, top, k), w.d,
               PART(stack, top, next), WORKSPACE(w), 1, 1);
    pdgeadd_("N", INT(width), INT(n - k), &one, PART(stack, top, k), &zero, PART(R, k, k));
  }
  PetscCall(MatDestroy(&stack));
  return close_workspace(&w, "QR");
}

static PetscErrorCode bidiagonalize(Mat A, double *const tau[2]) {
  Workspace w;
  PetscCall(open_workspace(A, &w));
  pdgebrd_(SIZES(A), ALL(A), w.d, w.e, tau[IBS_LEFT], tau[IBS_RIGHT], WORKSPACE(w));
  return close_workspace(&w, "reduction to bidiagonal form");
}

/* pdormbr refuses the P of a square matrix, so the two routines that it rests on are called. The
 * reflections that make the diagonal beside the main one leave the first row of C alone. */
static PetscErrorCode reflect(Mat A, IbsSide side, const double *tau, IbsTransposition how, Mat C) {
  const PetscInt m = ibs_dense_rows(A), n = ibs_dense_columns(A);
  const PetscInt skip = (side == IBS_LEFT) == (m < n) ? 1 : 0;
  const PetscInt rows = ibs_dense_rows(C) - skip, count = PetscMin(m, n) - skip;
  Workspace w;
  if (count == 0) return 0;
  PetscCall(open_workspace(A, &w));
  if (side == IBS_LEFT) {
    pdormqr_("L", transposition[how], INT(rows), INT(ibs_dense_columns(C)), INT(count),
             PART(A, skip, 0), tau, PART(C, skip, 0), WORKSPACE(w), 1, 1);
  } else {
    pdormlq_("L", how == IBS_AS_IS ? "T" : "N", INT(rows), INT(ibs_dense_columns(C)), INT(count),
             PART(A, 0, skip), tau, PART(C, skip, 0), WORKSPACE(w), 1, 1);
  }
  return close_workspace(&w, "reflection");
}

static PetscErrorCode tridiagonalize(Mat A, double *tau) {
  Workspace w;
  PetscCall(open_workspace(A, &w));
  pdsytrd_("L", INT(ibs_dense_rows(A)), ALL(A), w.d, w.e, tau, WORKSPACE(w), 1);
  return close_workspace(&w, "reduction to tridiagonal form");
}

static PetscErrorCode reflect_symmetric(Mat A, const double *tau, Mat C) {
  Workspace w;
  PetscCall(open_workspace(A, &w));
  pdormtr_("L", "L", "N", SIZES(C), ALL(A), tau, ALL(C), WORKSPACE(w), 1, 1, 1);
  return close_workspace(&w, "reflection");
}

const IbsRoutines ibs_routines_spread = {
    .apply = apply,
    .apply_transposed_triangle = apply_transposed_triangle,
    .solve = solve,
    .multiply = multiply,
    .multiply_lower = multiply_lower,
    .divide = divide,
    .mirror = mirror,
    .cholesky = cholesky,
    .lu = lu,
    .qr = qr,
    .fold = fold,
    .bidiagonalize = bidiagonalize,
    .reflect = reflect,
    .tridiagonalize = tridiagonalize,
    .reflect_symmetric = reflect_symmetric,
};
#else
const IbsRoutines ibs_routines_spread = {0}; /* no matrix is ever spread */
#endif
