/* ibspec body: what a file of points or a mesh is read as, and how it sits on the grid. */
#include "body/solids.h"
#include "cases/kernels.h"
#include "cases/spacing.h"
#include "cli/appearance.h"
#include "cli/lifecycle.h"
#include "output/figure.h"
#include "output/table.h"

static const Option options[] = {
    {.name = "dx",
     .placeholder = "H",
     .help = "the grid's spacing [about 1/50 of the bodies' size, or 1/20 of it in 3-D]"},
    {.name = "kernel",
     .placeholder = "LIST",
     .fallback = "hat,roma,cosine,gauss",
     .fallback_3d = "hat,roma,bspline:6",
     .help = "the kernels to judge the spacing of the points for"},
    {0}};

static void report_reading(Run *run, const IbsBodyFileInfo *file) {
  run_say(run, "Layout:   %s, in %s\nSkipped:  %s%s\nRepeats:  %d dropped\n\n", file->layout,
          file->encoding, *file->skipped ? "lines " : "no lines", file->skipped,
          (int)file->repeats);
  option_record(run, "reading",
                json_pack("{ss ss ss si}", "layout", file->layout, "encoding", file->encoding,
                          "skipped", file->skipped, "repeats", (int)file->repeats));
}

/* Also finds a spacing that resolves the bodies together, and the smallest of them. */
static PetscErrorCode tabulate_outlines(Run *run, const Bodies *bodies, Figure *figure,
                                        double *spacing) {
  Table *summary = table_create(run, "body.csv", SUMMARY);
  Table *outline = table_create(run, "outline.csv", "body,x,y");
  double box[4] = {INFINITY, -INFINITY, INFINITY, -INFINITY}, shortest = INFINITY;
  for (PetscInt b = 0; b < bodies->count; b++) {
    const int first = table_rows(outline);
    const IbsBodyInfo *info;
    PetscCall(IbsBodyGetInfo(bodies->body[b], &info));
    TABLE_NUMBERS(summary, b, info->given ? (double)info->count : NAN, info->closed,
                  info->perimeter);
    table_numbers(summary, 4, info->box);
    table_text(summary, !info->closed     ? "open"
                        : info->clockwise ? "clockwise"
                                          : "counter-clockwise");
    TABLE_NUMBERS(summary, info->corners, NAN, NAN, NAN);
    for (PetscInt k = 0; k < info->count + (PetscInt)info->closed; k++)
      TABLE_NUMBERS(outline, b, info->x[k % info->count], info->y[k % info->count]);
    for (int side = 0; side < 4; side++)
      box[side] = (side % 2 ? fmax : fmin)(box[side], info->box[side]);
    shortest = fmin(shortest, info->perimeter);
    if (b < 100)
      figure_series(
          figure,
          (Series){.name = "", .style = 0, .first = first, .last = table_rows(outline) - 1});
  }
  *spacing = fmin(fmax(box[1] - box[0], box[3] - box[2]) / 50, shortest / 4);
  table_explain(
      summary,
      run_format(
          run,
          "points: %s; closed: 1 or 0; then the length and the bounding box, in the body's units",
          option_given(run, "smooth") ? "of the smoothed outline" : "as read"));
  if (option_given(run, "smooth")) figure_number(figure, "smoothed", true);
  table_print(summary, SUMMARY);
  return 0;
}

static void tabulate_points(Run *run, const IbsPoints *p) {
  Table *points = table_create(
      run, "points.csv", run_format(run, "body,k,s,ds,x,y,nx,ny%s", run->is_3d ? ",z,nz" : ""));
  for (PetscInt b = 0; b < p->bodies; b++) {
    for (PetscInt k = p->first[b]; k < p->first[b + 1]; k++) {
      TABLE_NUMBERS(points, b, k - p->first[b], p->s[k], p->ds[k], p->x[k], p->y[k], p->nx[k],
                    p->ny[k]);
      if (run->is_3d) TABLE_NUMBERS(points, p->z[k], p->nz[k]);
    }
  }
}

static PetscErrorCode judge_spacing(Run *run, const IbsPoints *points, double h) {
  Table *table = table_create(run, "spacing.csv",
                              "kernel,h,n_b,ds_h_min,ds_h_max,tolerates_from,tolerates_to,verdict");
  Kernels kernels;
  PetscCall(kernels_read(run, &kernels));
  for (int i = 0; i < kernels.names.count; i++) {
    Verdict v;
    PetscCall(spacing_judge(points, h, kernels.kernel[i], &v));
    table_text(table, kernels.names.item[i]);
    TABLE_NUMBERS(table, h, points->count, v.least, v.most, v.limits[0], v.limits[1]);
    table_text(table, v.fault ? v.fault : "ok");
  }
  run_say(run, "The spacing ds/h of the points, against what each kernel tolerates:\n");
  table_explain(
      table,
      "n_b: surface points; ds_h_min and ds_h_max should lie from tolerates_from to tolerates_to");
  table_print(table, "kernel,h,n_b,ds_h_min,ds_h_max,tolerates_from,tolerates_to,verdict");
  return kernels_destroy(&kernels);
}

/* To 1, 2 or 5 times a power of ten. */
static double round_down(double x) {
  const double unit = pow(10, floor(log10(x)));
  return unit * (x >= 5 * unit ? 5 : x >= 2 * unit ? 2 : 1);
}

static PetscErrorCode run_body(Run *run) {
  const IbsPoints *p;
  IbsSurface surface;
  Bodies bodies;
  double spacing = 0, h = 0;
  PetscCall(option_positive(run, "dx", &h));
  PetscCall(bodies_read(run, run->arguments->operand, &bodies));
  run->is_3d = bodies.dimension == 3;
  Figure *figure = run->is_3d ? NULL : figure_create(run, "body", "body.gp");
  for (int i = 0; i < bodies.file_count; i++) {
    const IbsBodyFileInfo *file;
    PetscCall(IbsBodyFileGetInfo(bodies.files[i], &file));
    report_reading(run, file);
  }
  PetscCall(run->is_3d ? tabulate_solids(run, &bodies, &spacing)
                       : tabulate_outlines(run, &bodies, figure, &spacing));
  if (h == 0) h = round_down(spacing);
  PetscCall(bodies_sample(run, &bodies, h, &surface));
  PetscCall(IbsSurfaceGetPoints(surface, &p));
  PetscCall(judge_spacing(run, p, h));
  PetscCall(run_start(run));
  tabulate_points(run, p);
  const char *subject =
      run_format(run, "%s, h = %s", basename(run->arguments->operand), run_spacing(run, h));
  if (run->is_3d) {
    PetscCall(draw_solids(run, &bodies, p, subject));
  } else {
    figure_number(figure, "h", h);
    figure_text(figure, "subject", subject);
  }
  PetscCall(IbsSurfaceDestroy(&surface));
  return bodies_destroy(&bodies);
}

const Study body_study = {
    .name = "body",
    .summary = "how a body file is read, and how it sits on the grid",
    .about =
        "Reads an outline or a mesh, says what it found and mended, and draws it with the points\n"
        "that the other studies would use. It knows Selig, Lednicer and MSES airfoils, "
        "airfoiltools\n"
        "CSV, lists that start with a count, ibpm's .geom files, Tecplot, plain tables of x and "
        "y,\n"
        "arrays of NumPy, MATLAB or Octave (FILE:NAME picks one), and meshes in STL, OBJ or PLY.\n"
        "Any may be gzipped. Units stay as they are.",
    .operand = "FILE",
    .groups = {options, placement_options, kernel_options, view_options, output_options},
    .run = run_body};
