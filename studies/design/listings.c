/* Source code for a designed kernel. To add a language, give it a row in the table. */
#include "design/listings.h"

#include "output/files.h"
#include "output/page.h"

enum { NUMBERS_A_LINE = 3 };

typedef struct {
  const char *file;
  const char *comment;    /* what starts each line of the opening comment */
  const char *suffix;     /* of a number */
  const char *line_break; /* within the list of coefficients */
  const char *text;       /* with the slots of fill_in() */
} Language;

static const Language languages[] = {
    {.file = "design.c",
     .comment = "// ",
     .suffix = "",
     .line_break = "\n      ",
     .text = "{{about}}"
             "#include <math.h>\n\n"
             "double {{name}}(double r) {\n"
             "  static const double a[{{count}}] = {\n"
             "      {{coefficients}}};\n"
             "  if (!(fabs(r) < {{radius}})) return 0;\n"
             "  const double x = {{pieces}} * fabs(r);\n"
             "  const int i = (int)x;\n"
             "  const double t = x - i;\n"
             "  return a[i] * (1 - t) * (1 - t) / 2 + a[i + 1] * (0.5 + t * (1 - t)) + "
             "a[i + 2] * t * t / 2;\n"
             "}\n"},
    {.file = "design.f90",
     .comment = "! ",
     .suffix = "_dp",
     .line_break = " &\n    ",
     .text = "{{about}}"
             "elemental function {{name}}(r) result(phi)\n"
             "  implicit none\n"
             "  integer, parameter :: dp = kind(1.0d0)\n"
             "  real(dp), intent(in) :: r\n"
             "  real(dp), parameter :: a({{count}}) = [ &\n"
             "    {{coefficients}}]\n"
             "  real(dp) :: phi, x, t\n"
             "  integer :: i\n"
             "  phi = 0\n"
             "  if (.not. abs(r) < {{radius}}_dp) return\n"
             "  x = {{pieces}} * abs(r)\n"
             "  i = int(x)\n"
             "  t = x - i\n"
             "  phi = a(i + 1) * (1 - t)**2 / 2 + a(i + 2) * (0.5_dp + t * (1 - t)) + "
             "a(i + 3) * t**2 / 2\n"
             "end function {{name}}\n"},
    {.file = "design.py",
     .comment = "# ",
     .suffix = "",
     .line_break = "\n        ",
     .text = "{{about}}"
             "import numpy as np\n\n\n"
             "def {{name}}(r):\n"
             "    a = np.array([\n"
             "        {{coefficients}}])\n"
             "    x = {{pieces}} * np.minimum(np.abs(r), {{radius}})\n"
             "    i = np.minimum(x.astype(int), len(a) - 3)\n"
             "    t = x - i\n"
             "    return a[i] * (1 - t)**2 / 2 + a[i + 1] * (0.5 + t * (1 - t)) + "
             "a[i + 2] * t**2 / 2\n"},
};

static const char *describe(Run *run, const Language *language, int width, bool has_lobes) {
  const char *start = language->comment;
  const char *about = run_format(
      run,
      "%sThe delta kernel phi(r) of `ibspec design --width %d`, with r in cells. Use it as\n"
      "%sdelta(x, y) = phi(x/h) phi(y/h) / h^2, with the body's points about h apart.\n",
      start, width, start);
  if (!has_lobes) return about;
  return run_format(
      run,
      "%s%sIt has negative lobes. In the filter E (H f / H 1), and only there, take the\n"
      "%sabsolute values of a point's weights, and scale them to sum to one.\n",
      about, start, start);
}

/* Seventeen digits read back exactly, so the moment conditions still hold to round-off. */
static const char *list_coefficients(Run *run, const Language *language,
                                     const IbsDesignInfo *design) {
  const char *list = "";
  for (PetscInt i = 0; i < design->count; i++) {
    const char *gap = i % NUMBERS_A_LINE ? " " : language->line_break;
    list = run_format(run, "%s%s%s%.16e%s", list, i ? "," : "", i ? gap : "", design->a[i],
                      language->suffix);
  }
  return list;
}

static const char *fill_in(Run *run, const Language *language, const IbsDesignInfo *design,
                           bool has_lobes) {
  const int width = (int)design->width;
  const Slot slots[] = {{"about", describe(run, language, width, has_lobes)},
                        {"name", run_format(run, "designed%d", width)},
                        {"radius", run_format(run, "%.1f", width / 2.0)},
                        {"pieces", run_format(run, "%d", (int)design->pieces)},
                        {"count", run_format(run, "%d", (int)design->count)},
                        {"coefficients", list_coefficients(run, language, design)},
                        {0}};
  return page_fill(run, language->text, slots);
}

PetscErrorCode listings_write(Run *run, const IbsDesignInfo *design, bool has_lobes) {
  for (int i = 0; i < LENGTH(languages); i++)
    PetscCall(files_write(run, languages[i].file, write_text,
                          fill_in(run, &languages[i], design, has_lobes)));
  return 0;
}
