/* A uniform grid in any dimension. The public IbsGrid becomes one on entering the library. */
#ifndef IBS_SRC_LATTICE_H
#define IBS_SRC_LATTICE_H

#include "geometry/points.h"

#include <ibspec/grid.h>

/* Node (i, j, l) lies at origin + h (i, j, l). A field holds it at (l nodes[1] + j) nodes[0] + i,
 * so a "row" is a line of nodes along x. Entries past the dimension are not read. */
typedef struct {
  int dimension;
  PetscInt nodes[IBS_MOST_AXES];
  double origin[IBS_MOST_AXES];
  double h;
} IbsLattice;

static inline IbsLattice ibs_lattice_of(const IbsGrid *grid) {
  return (IbsLattice){
      .dimension = 2, .nodes = {grid->nx, grid->ny}, .origin = {grid->x0, grid->y0}, .h = grid->h};
}

/* Ranks divide a grid by layers, which are the rows in 2-D and the planes of one z in 3-D. A row is
 * never divided, so a 1-D grid is a single layer. This is how many layers there are. */
static inline PetscInt ibs_lattice_layers(const IbsLattice *lattice) {
  return lattice->dimension > 1 ? lattice->nodes[lattice->dimension - 1] : 1;
}

static inline PetscInt ibs_lattice_rows_per_layer(const IbsLattice *lattice) {
  return lattice->dimension > 2 ? lattice->nodes[1] : 1;
}

#endif
