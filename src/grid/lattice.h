/* A uniform grid in any dimension. A public grid becomes one on entering the library. */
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

static inline IbsLattice ibs_lattice_of_3d(const IbsGrid3D *grid) {
  return (IbsLattice){.dimension = 3,
                      .nodes = {grid->nx, grid->ny, grid->nz},
                      .origin = {grid->x0, grid->y0, grid->z0},
                      .h = grid->h};
}

/* The way back. Of a 3-D lattice, the 2-D grid is its first plane. */
static inline IbsGrid ibs_lattice_grid(const IbsLattice *l) {
  return (IbsGrid){
      .nx = l->nodes[0], .ny = l->nodes[1], .x0 = l->origin[0], .y0 = l->origin[1], .h = l->h};
}

/* Of a 2-D lattice, the 3-D grid is the one plane z = 0. */
static inline IbsGrid3D ibs_lattice_grid_3d(const IbsLattice *l) {
  return (IbsGrid3D){.nx = l->nodes[0],
                     .ny = l->nodes[1],
                     .nz = l->dimension > 2 ? l->nodes[2] : 1,
                     .x0 = l->origin[0],
                     .y0 = l->origin[1],
                     .z0 = l->dimension > 2 ? l->origin[2] : 0,
                     .h = l->h};
}

/* How many nodes there are, which may be more than an integer holds. */
static inline double ibs_lattice_size(const IbsLattice *lattice) {
  double size = 1;
  for (int axis = 0; axis < lattice->dimension; axis++) size *= lattice->nodes[axis];
  return size;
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
