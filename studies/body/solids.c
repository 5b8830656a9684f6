#include "body/solids.h"

#include "output/paraview.h"
#include "output/solid.h"
#include "output/table.h"

#define MENDING "body,triangles,parts,open_edges,branch_edges,merged,slivers,duplicates,flipped"

PetscErrorCode tabulate_solids(Run *run, const Bodies *bodies, double *spacing) {
  Table *summary = table_create(run, "body.csv", SUMMARY);
  Table *mending = table_create(run, "mending.csv", MENDING);
  *spacing = bodies->size / 20;
  for (PetscInt b = 0; b < bodies->count; b++) {
    const IbsBodyInfo *info;
    PetscCall(IbsBodyGetInfo(bodies->body[b], &info));
    const IbsMending *m = &info->mending;
    TABLE_NUMBERS(summary, b, info->given ? (double)info->count : NAN, info->closed, NAN);
    table_numbers(summary, 4, info->box);
    table_text(summary, info->closed ? "outward" : "open");
    TABLE_NUMBERS(summary, NAN, info->area, info->z_range[0], info->z_range[1]);
    if (info->given)
      TABLE_NUMBERS(mending, b, info->triangles, m->parts, m->open_edges, m->branch_edges,
                    m->merged, m->slivers, m->duplicates, m->flipped);
    *spacing = fmin(*spacing, sqrt(info->area) / 10);
  }
  table_explain(summary, "points: a mesh's vertices; closed: 1 or 0; then the area and the "
                         "bounding box, in the body's units");
  table_print(summary, "body,points,closed,area,x_min,x_max,y_min,y_max,z_min,z_max");
  table_explain(
      mending,
      "merged: repeated vertices; slivers and duplicates: triangles dropped; flipped: turned over");
  if (table_rows(mending)) table_print(mending, MENDING);
  return 0;
}

/* Gives a surface its bodies' own triangles, each under the first point of its body. */
static PetscErrorCode add_meshes(Run *run, const Bodies *bodies, const IbsPoints *points,
                                 Solid *solid) {
  const IbsBodyInfo *info;
  size_t vertices = 0, triangles = 0;
  for (PetscInt b = 0; b < bodies->count; b++) {
    PetscCall(IbsBodyGetInfo(bodies->body[b], &info));
    vertices += (size_t)info->count;
    triangles += (size_t)info->triangles;
  }
  double *x = run_allocate(run, 3 * vertices, sizeof *x), *y = x + vertices, *z = y + vertices;
  PetscInt *triangle = run_allocate(run, 3 * triangles, sizeof *triangle);
  PetscInt *face = run_allocate(run, triangles, sizeof *face);
  for (PetscInt b = 0; b < bodies->count; b++) {
    PetscCall(IbsBodyGetInfo(bodies->body[b], &info));
    PetscCall(PetscArraycpy(x + solid->vertices, info->x, info->count));
    PetscCall(PetscArraycpy(y + solid->vertices, info->y, info->count));
    PetscCall(PetscArraycpy(z + solid->vertices, info->z, info->count));
    for (PetscInt k = 0; k < 3 * info->triangles; k++)
      triangle[3 * solid->triangles + k] = solid->vertices + info->triangle[k];
    for (PetscInt t = 0; t < info->triangles; t++) face[solid->triangles++] = points->first[b];
    solid->vertices += info->count;
  }
  solid->vertex[0] = x;
  solid->vertex[1] = y;
  solid->vertex[2] = z;
  solid->triangle = triangle;
  solid->face = face;
  return 0;
}

PetscErrorCode draw_solids(Run *run, const Bodies *bodies, const IbsPoints *points,
                           const char *subject) {
  Solid solid = solid_of_points(points);
  PetscCall(paraview_save(run, "points.vtp", &solid, 0, NULL));
  PetscCall(add_meshes(run, bodies, points, &solid));
  Figure *figure = solid_figure(run, "body", "", subject);
  figure_text(figure, "body", "");
  return solid_panel(run, figure, &solid, (Panel){0});
}
