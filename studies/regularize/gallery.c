#include "regularize/gallery.h"

#include "output/figure.h"
#include "output/table.h"

/* A row for each pixel, with its place and then its level in each of `count` images. */
static void tabulate(Table *table, IbsImageSize size, int count, const double *const *images) {
  for (PetscInt row = 0; row < size.height; row++) {
    for (PetscInt column = 0; column < size.width; column++) {
      TABLE_NUMBERS(table, row, column);
      for (int i = 0; i < count; i++) TABLE_NUMBERS(table, images[i][row * size.width + column]);
    }
  }
}

/* Tells the figure an image's size and its range of levels, in variables that start with `name`. */
static PetscErrorCode describe(Run *run, Figure *figure, const char *name, IbsImageSize size,
                               Vec image) {
  double darkest, brightest;
  PetscCall(VecMin(image, NULL, &darkest));
  PetscCall(VecMax(image, NULL, &brightest));
  figure_number(figure, run_format(run, "%s_width", name), size.width);
  figure_number(figure, run_format(run, "%s_height", name), size.height);
  figure_number(figure, run_format(run, "%s_black", name), fmin(darkest, 0));
  figure_number(figure, run_format(run, "%s_white", name), brightest);
  return 0;
}

PetscErrorCode gallery_add(Run *run, const Case *c, List methods, const double *const *solutions) {
  const System *system = &c->system;
  const char *columns = "row,column,exact";
  const double *data, **images = run_allocate(run, (size_t)methods.count + 1, sizeof *images);
  Figure *figure = figure_create(run, "images", "images.gp");
  PetscCall(run_gather(run, system->exact, &images[0]));
  PetscCall(run_gather(run, system->b, &data));
  for (int m = 0; m < methods.count; m++) {
    images[m + 1] = solutions[m];
    columns = run_format(run, "%s,%s", columns, methods.item[m]);
    figure_series(figure, (Series){.name = methods.item[m]});
  }
  tabulate(table_create(run, "images.csv", columns), system->imaging.size, methods.count + 1,
           images);
  tabulate(table_create(run, "data.csv", "row,column,b"), system->imaging.data_size, 1, &data);
  figure_text(figure, "subject", c->kernel);
  PetscCall(describe(run, figure, "image", system->imaging.size, system->exact));
  return describe(run, figure, "data", system->imaging.data_size, system->b);
}
