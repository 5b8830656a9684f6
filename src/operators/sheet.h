/* The factor by which E (-L)^-p E^T multiplies a wave on a flat sheet of points, in 3-D. Lengths
 * are in cells, and wavenumbers in radians per cell. symbol.h has the same for a row in 2-D. */
#ifndef IBS_SRC_SHEET_H
#define IBS_SRC_SHEET_H

#include "operators/symbol.h"

typedef struct IbsSheetSymbol IbsSheetSymbol;

/* A wave on a sheet of points, which are taken to make a square lattice. The waves that they can
 * tell apart fill a square too. The last three fields run from 0 to 1, and if they are spread
 * evenly, so are the waves. */
typedef struct {
  double normal[3];
  double area;    /* of each point */
  double rank;    /* the share of the waves that are longer than this one */
  double heading; /* picks one from the waves of that length */
  double twist;   /* turns the lattice in the sheet */
} IbsSheetWave;

/* Tabulates the kernel for p = `inverses`, which is 1 or 2. Free it with PetscFree(). */
PetscErrorCode ibs_sheet_create(IbsKernel kernel, int inverses, IbsSheetSymbol **symbol);

/* The symbol at each level, for a sheet that carries unit weight per unit area. */
void ibs_sheet_evaluate(const IbsSheetSymbol *symbol, const IbsSheetWave *wave,
                        double value[IBS_SYMBOL_LEVELS]);

#endif
