/* The Green's table, by a cosine transform along each axis. In 2-D, with a sum over the sine modes,
 *
 *   g(p, q) = sum of W(m, n) cos(pi m p / Nx) cos(pi n q / Ny) / (Nx Ny). */
#include "grid/green.h"

#include "grid/transform.h"

#include <omp.h>

/* The indices p that the table has, margins included. */
static IbsRows held(const IbsGreen *green) {
  return (IbsRows){.first = green->strip.first - green->margin,
                   .count = green->strip.count + 2 * green->margin};
}

/* Those of them that are not mirror images. */
static IbsRows computed(const IbsGreen *green) {
  return ibs_rows_meet(held(green), (IbsRows){.count = green->N[0] + 1});
}

typedef struct {
  int power;
  double cutoff;
  double *along; /* the eigenvalue of each mode m */
} Weights;

/* One row of W, with zeros on the edges, which are not sine modes. */
static void fill_row(const IbsGreen *green, const Weights *W, PetscInt n, PetscInt o, double *row) {
  const PetscInt Nx = green->N[0], Ny = green->N[1], Nz = green->N[2];
  const double scale = 1 / (4.0 * Nx * Ny * (Nz ? 2 * Nz : 1)); /* each transform doubles */
  const double across = ibs_mode_eigenvalue(n, Ny) + (Nz ? ibs_mode_eigenvalue(o, Nz) : 0);
  memset(row, 0, (Nx + 1) * sizeof *row);
  if (n % Ny == 0 || (Nz && o % Nz == 0)) return;
  for (PetscInt m = 1; m < Nx; m++) {
    const double lambda = W->along[m] + across;
    const double divisor = W->power == 1 ? lambda : lambda * lambda;
    row[m] = lambda > W->cutoff ? scale / divisor : 0;
  }
}

/* Transforms W along x, and keeps the strip's part of each row. Here and below, lines are
 * transformed in pairs, and an odd one at the end is paired with itself. */
static PetscErrorCode transform_weights(const IbsGreen *green, Weights W) {
  const PetscInt Nx = green->N[0], Ny = green->N[1];
  const int threads = omp_get_max_threads();
  const IbsRows kept = computed(green);
  IbsTransform *transform;
  double *rows;
  PetscCall(PetscMalloc2(Nx, &W.along, 2 * (size_t)threads * (Nx + 1), &rows));
  for (PetscInt m = 0; m < Nx; m++) W.along[m] = ibs_mode_eigenvalue(m, Nx);
  PetscCall(ibs_transform_create(Nx, threads, &transform));
#pragma omp parallel for collapse(2)
  for (PetscInt o = 0; o <= green->N[2]; o++) {
    for (PetscInt n = 0; n <= Ny; n += 2) {
      double *own = rows + 2 * (size_t)omp_get_thread_num() * (Nx + 1);
      double *const lines[2] = {own, own + Nx + 1};
      for (int i = 0; i < 2; i++) fill_row(green, &W, PetscMin(n + i, Ny), o, lines[i]);
      ibs_transform_cosine(transform, omp_get_thread_num(), lines, 1);
      for (int i = 0; i < 2 && n + i <= Ny; i++)
        memcpy(ibs_green_at(green, kept.first, n + i) + o * green->plane_stride,
               lines[i] + kept.first, kept.count * sizeof(double));
    }
  }
  PetscCall(PetscFree2(W.along, rows));
  return ibs_transform_destroy(&transform);
}

/* Along y or z, in place. */
static PetscErrorCode transform_across(const IbsGreen *green, int axis) {
  const ptrdiff_t stride[] = {1, green->stride, green->plane_stride};
  const int other = axis == 1 ? 2 : 1;
  const IbsRows kept = computed(green);
  IbsTransform *transform;
  PetscCall(ibs_transform_create(green->N[axis], omp_get_max_threads(), &transform));
#pragma omp parallel for collapse(2)
  for (PetscInt sheet = 0; sheet <= green->N[other]; sheet++) {
    for (PetscInt line = 0; line < kept.count; line += 2) {
      double *first = ibs_green_at(green, kept.first, 0) + sheet * stride[other];
      double *const lines[2] = {first + line, first + PetscMin(line + 1, kept.count - 1)};
      ibs_transform_cosine(transform, omp_get_thread_num(), lines, (size_t)stride[axis]);
    }
  }
  return ibs_transform_destroy(&transform);
}

static void fill_margins(const IbsGreen *green, PetscInt r) {
  const PetscInt Nx = green->N[0], Ny = green->N[1];
  const IbsRows all = held(green);
  double *plane = ibs_green_at(green, all.first, 0) + r * green->plane_stride;
  for (PetscInt q = 0; q <= Ny; q++) {
    double *row = plane + q * green->stride;
    for (PetscInt p = all.first; p < 0; p++)
      row[p - all.first] = row[ibs_green_fold(p, Nx) - all.first];
    for (PetscInt p = Nx + 1; p < all.first + all.count; p++)
      row[p - all.first] = row[ibs_green_fold(p, Nx) - all.first];
  }
  for (PetscInt q = -green->margin; q <= Ny + green->margin; q++)
    if (q != ibs_green_fold(q, Ny))
      memcpy(plane + q * green->stride, plane + ibs_green_fold(q, Ny) * green->stride,
             (size_t)green->stride * sizeof(double));
}

static size_t count_entries(const IbsGreen *green) {
  return (size_t)green->plane_stride * (green->N[2] + 1);
}

static void choose_strip(IbsGreen *green, int index) {
  green->index = index;
  green->strip = ibs_rows_part((IbsRows){.count = green->N[0] + 1}, index, green->strips);
}

PetscErrorCode ibs_green_create(MPI_Comm comm, const IbsLattice *lattice, int power, double cutoff,
                                PetscInt margin, IbsGreen *green) {
  int rank;
  PetscCall(ibs_event_begin(IBS_EVENT_GREEN));
  *green = (IbsGreen){.comm = comm, .margin = margin};
  for (int axis = 0; axis < lattice->dimension; axis++) green->N[axis] = lattice->nodes[axis] + 1;
  PetscCallMPI(MPI_Comm_size(comm, &green->strips));
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  choose_strip(green, rank);
  const PetscInt widest = green->N[0] / green->strips + 1;
  green->stride = (widest + 2 * margin + 3) / 4 * 4; /* so that rows are aligned alike */
  green->plane_stride = green->stride * (green->N[1] + 1 + 2 * margin);
  PetscCall(ibs_allocate_aligned(count_entries(green), &green->storage));
  green->origin = green->storage + margin * green->stride + margin;
  PetscCall(transform_weights(green, (Weights){.power = power, .cutoff = cutoff}));
  for (int axis = 1; axis < lattice->dimension; axis++) PetscCall(transform_across(green, axis));
  for (PetscInt r = 0; r <= green->N[2]; r++) fill_margins(green, r);
  return ibs_event_end(IBS_EVENT_GREEN);
}

/* MPI copies what it is to replace, so a piece is sent at a time. */
PetscErrorCode ibs_green_pass_on(IbsGreen *green) {
  const size_t piece = 1 << 18, count = count_entries(green);
  int rank;
  PetscCallMPI(MPI_Comm_rank(green->comm, &rank));
  const int next = (rank + 1) % green->strips,
            previous = (rank + green->strips - 1) % green->strips;
  for (size_t done = 0; done < count; done += piece)
    PetscCallMPI(MPI_Sendrecv_replace(green->storage + done, (int)PetscMin(piece, count - done),
                                      MPI_DOUBLE, previous, 0, next, 0, green->comm,
                                      MPI_STATUS_IGNORE));
  choose_strip(green, (green->index + 1) % green->strips);
  return 0;
}

PetscErrorCode ibs_green_destroy(IbsGreen *green) {
  free(green->storage);
  green->storage = NULL;
  return 0;
}
