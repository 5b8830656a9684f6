/* ibspec design: fits a kernel of a given width, and sets it beside the known ones. */
#include "cli/lifecycle.h"
#include "cli/options.h"
#include "design/listings.h"
#include "output/figure.h"
#include "output/table.h"

enum { NARROWEST = 3, WIDEST = 6, SAMPLES_A_CELL = 128 };

static const Option design_options[] = {{.name = "width",
                                         .placeholder = "CELLS",
                                         .fallback = "4",
                                         .help = "the width of the kernel: 3, 4, 5 or 6"},
                                        {0}};

/* A smoothed hat is a B-spline, and so is not listed twice. */
static const char *const known_kernels[] = {
    [3] = "roma,bspline:3,es:3",
    [4] = "roma-s1,bspline:4,peskin,cosine,m4prime,es:4",
    [5] = "roma-s2,bspline:5,bao5,peskin-s1,m4prime-s1,es:5",
    [6] = "roma-s3,bspline:6,bao6,bao5-s1,m4prime-s2,es:6",
};

/* Fits on different processors differ by far less, and no figure would show so small a change. */
#define SAME_KERNEL 1e-4

static const char measures[] = "kernel,ripple,smearing,noise";

static double sample_position(PetscInt width, int sample) {
  return (double)sample / SAMPLES_A_CELL - (double)width / 2;
}

/* Writes out the fitted kernel, and checks that the stored one is the same. */
static PetscErrorCode deliver(Run *run, IbsDesign design, const char *stored_name) {
  const IbsDesignInfo *info;
  IbsKernel stored;
  double least = 0, distance = 0;
  PetscCall(IbsDesignGetInfo(design, &info));
  PetscCall(IbsKernelCreate(run->comm, stored_name, &stored));
  Table *table = table_create(run, "design.csv", "r,phi");
  for (int i = 0; i <= info->width * SAMPLES_A_CELL; i++) {
    const double r = sample_position(info->width, i);
    double phi, stored_phi;
    PetscCall(IbsDesignEvaluate(design, r, &phi));
    PetscCall(IbsKernelEvaluate(stored, r, &stored_phi));
    TABLE_NUMBERS(table, r, phi);
    least = fmin(least, phi);
    distance = fmax(distance, fabs(phi - stored_phi));
  }
  PetscCall(IbsKernelDestroy(&stored));

  if (distance <= SAME_KERNEL) {
    run_note(run, "The fit took %d iterations, and is within %.1e of the stored kernel %s.",
             (int)info->iterations, distance, stored_name);
  } else {
    run_warn(run, "the fit differs by %.1e from the stored kernel %s, which the comparison shows",
             distance, stored_name);
  }
  if (least < 0)
    run_note(run, "It has negative lobes, down to %.2g, so a filter must use |phi|.", least);
  run_note(run, "To use it in your own solver, paste design.c, design.f90 or design.py.");
  return listings_write(run, info, least < 0);
}

static PetscErrorCode measure(IbsKernel kernel, const char *name, Table *table) {
  double ripple, smearing, noise;
  PetscCall(IbsKernelMeasureRipple(kernel, &ripple));
  PetscCall(IbsKernelMeasureErrors(kernel, &smearing, &noise));
  table_text(table, name);
  TABLE_NUMBERS(table, ripple, smearing, noise);
  return 0;
}

static PetscErrorCode trace(IbsKernel kernel, const char *name, PetscInt width, Table *table) {
  for (int i = 0; i <= width * SAMPLES_A_CELL; i++) {
    const double r = sample_position(width, i);
    double phi;
    PetscCall(IbsKernelEvaluate(kernel, r, &phi));
    table_text(table, name);
    TABLE_NUMBERS(table, r, phi);
  }
  return 0;
}

/* The design comes first, in the tables and in the figure. */
static PetscErrorCode compare(Run *run, PetscInt width, const char *stored_name) {
  const List names = split(run, run_format(run, "%s,%s", stored_name, known_kernels[width]));
  Table *table = table_create(run, "comparison.csv", measures);
  Table *shapes = table_create(run, "shapes.csv", "kernel,r,phi");
  Figure *figure = figure_create(run, "design", "design.gp");
  figure_number(figure, "cells", (double)width);
  for (int i = 0; i < names.count; i++) {
    const int first = table_rows(shapes);
    IbsKernel kernel;
    PetscCall(IbsKernelCreate(run->comm, names.item[i], &kernel));
    PetscCall(measure(kernel, names.item[i], table));
    PetscCall(trace(kernel, names.item[i], width, shapes));
    PetscCall(IbsKernelDestroy(&kernel));
    figure_series(figure, (Series){.name = names.item[i],
                                   .style = i,
                                   .first = first,
                                   .last = table_rows(shapes) - 1});
  }
  table_print(table, measures);
  run_say(run, "After one filter pass, a wave of wavenumber k errs by 2 k h smearing, plus the "
               "noise that ripple leaves.\n");
  return 0;
}

static PetscErrorCode run_design(Run *run) {
  PetscInt width = 0;
  IbsDesign design;
  PetscCall(option_integer(run, "width", NARROWEST, WIDEST, &width));
  const char *stored_name = run_format(run, "designed:%d", (int)width);
  PetscCall(run_start(run));

  run_phase(run, "fit");
  run_progress(run, "fitting a kernel of %d cells", (int)width);
  PetscCall(IbsDesignCreate(run->comm, width, &design));
  const PetscErrorCode failure = deliver(run, design, stored_name);
  PetscCall(IbsDesignDestroy(&design));
  PetscCall(failure);

  run_phase(run, "measure");
  return compare(run, width, stored_name);
}

const Study design_study = {
    .name = "design",
    .summary = "fit the kernel of a given width that errs least under the filter",
    .about =
        "Fits a delta kernel by least squares, to the error that it leaves in the source after a\n"
        "solve and one pass of the filter. That error has two parts:\n\n"
        "  smearing  makes a wave of wavenumber k too large by 2 k h times it\n"
        "  noise     is what is left of the kernel's ripple, and does not fall with h\n\n"
        "Writes the kernel as a table and as a function in C, Fortran and Python, and draws it\n"
        "beside the known kernels of its width. Other studies know it as designed:W.",
    .groups = {design_options, output_options},
    .run = run_design};
