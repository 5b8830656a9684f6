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

PetscErrorCode draw_solids(Run *run, const Bodies *bodies, const IbsPoints *points,
                           const char *subject) {
  Mesh shape;
  PetscCall(solid_copy_shape(run, bodies->count, bodies->body, &shape));
  const Solid solid = solid_of_points(points, &shape);
  PetscCall(paraview_save(run, "points.vtp", &solid, 0, NULL));
  Figure *figure = solid_figure(run, "body", "", subject);
  figure_text(figure, "body", "");
  return solid_panel(run, figure, &solid, (Panel){0});
}
