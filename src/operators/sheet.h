/* The factor by which E (-L)^-p E^T multiplies a wave on a flat sheet of points, in 3-D. Lengths
 * are in cells, and wavenumbers in radians per cell. symbol.h has the same for a row in 2-D. */
#ifndef IBS_SRC_SHEET_H
#define IBS_SRC_SHEET_H

#include "operators/symbol.h"

typedef struct IbsSheetSymbol IbsSheetSymbol;

/* A wave on a sheet of points, which are taken to make a lattice of equilateral triangles. */
typedef struct {
  double normal[3];
  double area;       /* of each point */
  double wavenumber; /* above 0, and at most sqrt(4 pi / area) */
  double heading;    /* the angle of the wave in the sheet */
  double twist;      /* that of the lattice, from the wave */
} IbsSheetWave;

/* Tabulates the kernel for p = `inverses`, which is 1 or 2. Free it with PetscFree(). */
PetscErrorCode ibs_sheet_create(IbsKernel kernel, int inverses, IbsSheetSymbol **symbol);

/* The symbol at each level, for a sheet that carries unit weight per unit area. */
void ibs_sheet_evaluate(const IbsSheetSymbol *symbol, const IbsSheetWave *wave,
                        double value[IBS_SYMBOL_LEVELS]);

#endif
