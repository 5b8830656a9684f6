/* The singular values of E L^-1 on an ellipse.
 *
 * E interpolates from a grid to points on a body, and L is the grid's Laplacian. The singular
 * values of E L^-1 fall by orders of magnitude, which is why a surface stress is ill-determined.
 *
 *   mpicc decay.c $(pkg-config --cflags --libs ibspec) -o decay && ./decay */
#include <ibspec.h>
#include <slepcsys.h>

int main(int argc, char **argv) {
  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  MPI_Comm comm = PETSC_COMM_WORLD;

  /* Cover the box -1 <= x, y <= 1 with a grid of spacing h. */
  const double h = 1.0 / 40, box[] = {-1, 1, -1, 1};
  IbsGrid grid;
  PetscCall(IbsGridCover(comm, box, h, &grid));

  /* A body is a curve, and a surface is the points on it. These are one cell apart. */
  IbsBody body;
  IbsSurface surface;
  PetscCall(IbsBodyCreate(comm, "ellipse:0.5,0.25", &body));
  PetscCall(IbsSurfaceCreate(comm, 1, &body, IBS_SAMPLE_SPACING, h, &surface));

  /* The delta kernel weighs the nodes around each point, which defines E. */
  IbsKernel kernel;
  IbsOperators operators;
  PetscCall(IbsKernelCreate(comm, "roma", &kernel));
  PetscCall(IbsOperatorsCreate(comm, &grid, kernel, surface, &operators));

  /* E L^-1 is a shell: an ordinary Mat to PETSc, though its entries are never stored. */
  Mat ELinv;
  PetscCall(IbsOperatorsCreateMat(operators, IBS_OPERATOR_ELINV, &ELinv));

  /* Find all its singular values. They come largest first, and belong to the spectrum. */
  IbsSpectrum spectrum;
  const IbsSpectrumInfo *info;
  PetscCall(IbsSpectrumCreate(ELinv, &spectrum));
  PetscCall(IbsSpectrumSolve(spectrum));
  PetscCall(IbsSpectrumGetInfo(spectrum, &info));
  PetscCall(PetscPrintf(comm, "sigma falls from %.10g to %.10g\n", info->sigma[0],
                        info->sigma[info->count - 1]));

  /* Each object keeps alive what it needs, so they can be destroyed in any order. */
  PetscCall(IbsSpectrumDestroy(&spectrum));
  PetscCall(MatDestroy(&ELinv));
  PetscCall(IbsOperatorsDestroy(&operators));
  PetscCall(IbsSurfaceDestroy(&surface));
  PetscCall(IbsBodyDestroy(&body));
  PetscCall(IbsKernelDestroy(&kernel));
  return SlepcFinalize();
}
