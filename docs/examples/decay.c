/* The singular values of E L^-1 on an ellipse.
 *
 *   mpicc decay.c $(pkg-config --cflags --libs ibspec) -o decay && ./decay */
#include <ibspec.h>
#include <slepcsys.h>

int main(int argc, char **argv) {
  const double h = 1.0 / 40, box[] = {-1, 1, -1, 1};
  const IbsSpectrumInfo *info;
  IbsOperators operators;
  IbsSpectrum spectrum;
  IbsSurface surface;
  IbsKernel kernel;
  IbsBody body;
  IbsGrid grid;
  Mat ELinv;
  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  MPI_Comm comm = PETSC_COMM_WORLD;
  PetscCall(IbsKernelCreate(comm, "roma", &kernel));
  PetscCall(IbsBodyCreate(comm, "ellipse:0.5,0.25", &body));
  PetscCall(IbsSurfaceCreate(comm, 1, &body, IBS_SAMPLE_SPACING, h, &surface));
  PetscCall(IbsGridCover(comm, box, h, &grid));
  PetscCall(IbsOperatorsCreate(comm, &grid, kernel, surface, &operators));
  PetscCall(IbsOperatorsCreateMat(operators, IBS_OPERATOR_ELINV, &ELinv));

  PetscCall(IbsSpectrumCreate(ELinv, &spectrum));
  PetscCall(IbsSpectrumSolve(spectrum));
  PetscCall(IbsSpectrumGetInfo(spectrum, &info));
  PetscCall(PetscPrintf(comm, "sigma falls from %.10g to %.10g\n", info->sigma[0],
                        info->sigma[info->count - 1]));

  PetscCall(IbsSpectrumDestroy(&spectrum));
  PetscCall(MatDestroy(&ELinv));
  PetscCall(IbsOperatorsDestroy(&operators));
  PetscCall(IbsSurfaceDestroy(&surface));
  PetscCall(IbsBodyDestroy(&body));
  PetscCall(IbsKernelDestroy(&kernel));
  return SlepcFinalize();
}
