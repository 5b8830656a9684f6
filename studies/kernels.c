/* ibspec kernels: what each delta kernel looks like, and which conditions it meets. */
#include "cases/kernels.h"
#include "cli/lifecycle.h"
#include "output/figure.h"
#include "output/table.h"

enum { SAMPLES = 800 };

static PetscErrorCode measure(IbsKernel kernel, const char *name, Table *table) {
  const IbsKernelInfo *info;
  PetscCall(IbsKernelGetInfo(kernel, &info));
  table_text(table, name);
  TABLE_NUMBERS(table, info->width, info->smoothness);
  for (IbsMoment moment = IBS_MOMENT_0; moment <= IBS_MOMENT_SQUARES; moment++) {
    double defect;
    PetscCall(IbsKernelMeasureDefect(kernel, moment, &defect));
    TABLE_NUMBERS(table, defect);
  }
  double ripple;
  PetscCall(IbsKernelMeasureRipple(kernel, &ripple));
  TABLE_NUMBERS(table, ripple);
  return 0;
}

/* The transform runs past its second alias, at 4 pi. */
static PetscErrorCode trace(IbsKernel kernel, const char *name, Table *table) {
  const IbsKernelInfo *info;
  PetscCall(IbsKernelGetInfo(kernel, &info));
  for (int i = 0; i <= SAMPLES; i++) {
    const double r = (info->reach + 0.25) * (2.0 * i / SAMPLES - 1), k = 5 * M_PI * i / SAMPLES;
    double phi, transform;
    PetscCall(IbsKernelEvaluate(kernel, r, &phi));
    PetscCall(IbsKernelTransform(kernel, k, &transform));
    table_text(table, name);
    TABLE_NUMBERS(table, r, phi, k, transform);
  }
  return 0;
}

static PetscErrorCode run_kernels(Run *run) {
  static const char columns[] = "kernel,width,smoothness,defect_m0,defect_m1,defect_m2,defect_m3,"
                                "defect_even_odd,defect_squares,ripple";
  Kernels kernels;
  PetscCall(kernels_read(run, &kernels));
  PetscCall(run_start(run));
  run_phase(run, "measure");
  Table *table = table_create(run, "kernels.csv", columns);
  Table *shapes = table_create(run, "shapes.csv", "kernel,r,phi,k,transform");
  Figure *figure = figure_create(run, "kernels", "kernels.gp");
  for (int i = 0; i < kernels.names.count; i++) {
    const char *name = kernels.names.item[i];
    const int first = table_rows(shapes);
    PetscCall(measure(kernels.kernel[i], name, table));
    PetscCall(trace(kernels.kernel[i], name, shapes));
    figure_series(figure, (Series){.name = name,
                                   .style = kernels.style[i],
                                   .first = first,
                                   .last = table_rows(shapes) - 1});
  }
  table_explain(table, "width in cells; smoothness k is C^k; a defect is 0 if its condition holds; "
                       "less ripple, less noise");
  table_print(table, columns);
  return kernels_destroy(&kernels);
}

const Study kernels_study = {
    .name = "kernels",
    .summary = "the delta kernels: shape, Fourier transform and moments",
    .about =
        "Draws each kernel phi(r) and its Fourier transform, and measures how far it is from the\n"
        "conditions on sums over the nodes, as a point moves across a cell:\n\n"
        "  m0  sum phi = 1      m2  sum r^2 phi is constant    even_odd  both carry equal weight\n"
        "  m1  sum r phi = 0    m3  sum r^3 phi = 0            squares   sum phi^2 is constant\n\n"
        "Smoothness k means class C^k. What the transform keeps near 2 pi is aliased into noise.\n"
        "Ripple is how much the error of the potential on a body, over h, varies across a cell.",
    .groups = {kernel_options, output_options},
    .run = run_kernels};
