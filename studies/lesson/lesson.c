/* ibspec lesson: one offline page on why equations of the first kind are ill-posed. */
#include "cli/lifecycle.h"
#include "lesson/examples.h"
#include "lesson/payload.h"
#include "output/files.h"
#include "output/page.h"
#include "output/table.h"

enum { MOST_MEGABYTES = 50 };

static const Option options[] = {
    {.name = "kernel",
     .placeholder = "LIST",
     .fallback = "hat,cosine,roma,roma-s1,roma-s2,gauss,designed:4",
     .help = "the stops of the kernel slider, from those below"},
    {.name = "dx",
     .placeholder = "LIST",
     .fallback = "1/20,1/40,1/80",
     .help = "the stops of the slider for the grid spacing"},
    {.name = "spacing",
     .placeholder = "RATIO",
     .fallback = "1",
     .help = "ds / h, the spacing of the points on the circle in cells"},
    {.name = "source",
     .placeholder = "EXPR",
     .fallback = "1+cos(3*theta)/2+sin(7*theta)/4",
     .help = "the exact source on the circle, a formula in x, y, s and theta"},
    {.name = "seed",
     .placeholder = "N",
     .fallback = "1",
     .help = "of the noise that the sliders scale"},
    {.name = "format",
     .placeholder = "LIST",
     .fallback = "svg",
     .help = "has no effect here, as the page draws its own figures"},
    {0}};

static PetscErrorCode check_size(const Cases *cases) {
  double bytes = 0;
  for (int i = 0; i < cases->count; i++) bytes += payload_size(&cases->item[i]);
  REQUIRE(bytes <= MOST_MEGABYTES * 1e6,
          "--dx, --kernel: the page would take %.0f MB, and the limit is %d; use coarser grids or "
          "fewer kernels",
          bytes / 1e6, MOST_MEGABYTES);
  return 0;
}

/* Adds the kernel of `first`, with a problem for each spacing. */
static PetscErrorCode add_kernel(Run *run, const Cases *cases, Case *first, json_t *kernels,
                                 Table *summary) {
  json_t *problems = json_array(), *kernel = json_pack("{so}", "problems", problems);
  json_array_append_new(kernels, kernel);
  PetscCall(payload_add_kernel(run, first, kernel));
  for (Case *c = first; c < first + cases->grids; c++) {
    json_t *entry = json_pack("{sf}", "h", c->h);
    double tail;
    json_array_append_new(problems, entry);
    run_progress(run, "decomposing %s", c->label);
    PetscCall(payload_add_alpha(run, c, entry, &tail));
    PetscCall(payload_add_corrected(run, c, entry));
    PetscCall(payload_add_decomposition(run, c, cases->noise.seed, entry));
    table_text(summary, c->kernel);
    TABLE_NUMBERS(summary, c->h, c->points->count, tail);
    PetscCall(case_destroy(c));
  }
  return 0;
}

static json_t *typed(const Run *run, const char *name) {
  const Arguments *a = run->arguments;
  for (const Given *given = a->given; given < a->given + a->count; given++)
    if (strcmp(given->option->name, name) == 0) return json_text(given->value);
  return json_string(study_find_option(a->study, name)->fallback);
}

/* The options as text, from which the page writes the commands that repeat what it shows. */
static json_t *describe_options(Run *run) {
  return json_pack("{so so so so sO?}", "dx", typed(run, "dx"), "spacing", typed(run, "spacing"),
                   "source", typed(run, "source"), "seed", typed(run, "seed"), "definitions",
                   json_object_get(run->parameters, "define-kernel"));
}

static PetscErrorCode write_page(Run *run, const json_t *lesson) {
  const size_t size = json_dumpb(lesson, NULL, 0, JSON_COMPACT);
  char *text = run_allocate(run, size + 1, 1);
  json_dumpb(lesson, text, size, JSON_COMPACT);
  return page_write(run, "lesson.html",
                    (Slot[]){{.name = "version", .markup = IBS_VERSION},
                             {.name = "data", .markup = page_escape(run, text)},
                             {0}});
}

static PetscErrorCode run_lesson(Run *run) {
  Cases cases;
  PetscCall(cases_read(run, false, &cases));
  PetscCall(check_size(&cases));
  PetscCall(cases_check_solves(&cases));
  json_t *kernels = json_array();
  json_t *lesson = json_pack("{so so}", "options", describe_options(run), "kernels", kernels);
  Table *summary = table_create(run, "problems.csv", "kernel,h,n_b,tail_exact");
  run_phase(run, "decompose");
  PetscCall(examples_add_rod(run, cases.noise.seed, lesson));
  PetscCall(examples_add_image(run, cases.noise.seed, lesson));
  for (int i = 0; i < cases.count; i += cases.grids)
    PetscCall(add_kernel(run, &cases, &cases.item[i], kernels, summary));
  PetscCall(run_start(run)); /* only now is every A known to be regular */
  run_phase(run, "page");
  PetscCall(write_page(run, lesson));
  json_decref(lesson);
  table_print_where(summary, "kernel,h,n_b,tail_exact", "h", cases.finest);
  run_say(run, "Open %s in a browser.\n", files_path(run, "lesson.html"));
  return 0;
}

const Study lesson_study = {
    .name = "lesson",
    .summary = "an interactive page on why first-kind equations are ill-posed",
    .about =
        "Writes lesson.html, which needs no network. Its steps lead from a smoothing operator,\n"
        "through Tikhonov's method and a blurred image, to the immersed boundary problem on a\n"
        "circle. Each has sliders, and an exercise that is answered in the page. Printing the\n"
        "page gives a sheet with solutions, for a class of 90 minutes. The page holds the SVD of\n"
        "A for every kernel and spacing, so its size grows as 1 / dx^2.",
    .groups = {options, kernel_options, output_options},
    .run = run_lesson};
