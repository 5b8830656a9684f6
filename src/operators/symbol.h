/* The factor by which E (-L)^-p E^T multiplies a wave along a straight row of points. Lengths are
 * in cells, and wavenumbers in radians per cell. */
#ifndef IBS_SRC_SYMBOL_H
#define IBS_SRC_SYMBOL_H

#include "kernel/kernel.h"

/* Waves shorter than half a cell are left out, both along the body and across it. */
#define IBS_SHORTEST_WAVE (4 * M_PI)

typedef struct IbsSymbol IbsSymbol;

/* A wave along a row of points. */
typedef struct {
  double angle;      /* between the row and the nearest axis: from 0 to pi / 4 */
  double spacing;    /* of the points */
  double wavenumber; /* above 0, and at most pi / spacing */
} IbsWave;

/* Each level adds one effect to the level before. */
typedef enum {
  IBS_SYMBOL_POWER,    /* a true delta function, and the continuous Laplacian */
  IBS_SYMBOL_ROLL_OFF, /* the kernel, and the grid's Laplacian */
  IBS_SYMBOL_ALIASED,  /* the shorter waves that the points or the nodes take for this one */
  IBS_SYMBOL_LEVELS
} IbsSymbolLevel;

/* The symbol at the first level, for p = `inverses`. */
static inline double ibs_symbol_power(int inverses, double k) {
  return inverses == 1 ? 1 / (2 * k) : 1 / (4 * k * k * k);
}

/* Tabulates the symbol for p = `inverses`, which is 1 or 2. Free it with PetscFree(). */
PetscErrorCode ibs_symbol_create(IbsKernel kernel, int inverses, IbsSymbol **symbol);

/* The symbol at each level, for a row that carries unit weight per unit length. */
void ibs_symbol_evaluate(const IbsSymbol *symbol, IbsWave wave, double value[IBS_SYMBOL_LEVELS]);

#endif
