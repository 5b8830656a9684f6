#include "cli/appearance.h"

#include "cli/options.h"

#include <ctype.h>

static PetscErrorCode read_formats(Run *run) {
  static const char *const formats[] = {"svg", "png", "pdf", "eps", "tex", "none", NULL};
  int choice;
  PetscCall(option_list(run, "format", &run->formats));
  for (int i = 0; i < run->formats.count; i++) {
    PetscCall(choose("format", run->formats.item[i], formats, &choice));
    if (formats[choice + 1]) continue;
    REQUIRE(run->formats.count == 1, "--format: 'none' cannot be listed with other formats");
    run->formats.count = 0;
  }
  return 0;
}

/* Reads a positive decimal number at `*text`, and moves past it. strtod() alone would take the "0x"
 * of "0x60mm" for hexadecimal. */
static bool take_length(Run *run, const char **text, double *length) {
  const int digits = (int)strspn(*text, "0123456789.");
  const char *number = run_format(run, "%.*s", digits, *text);
  *text += digits;
  return IbsTextToReal(number, length) && *length > 0;
}

/* WxH or W alone, and then a unit. The points are TeX's, in which LaTeX shows \columnwidth. */
static bool parse_size(Run *run, const char *text, Look *look) {
  static const struct {
    const char *name;
    double per_inch;
  } units[] = {{"mm", 25.4}, {"cm", 2.54}, {"in", 1}, {"pt", 72.27}};
  if (!take_length(run, &text, &look->width)) return false;
  if (*text == 'x') {
    text++;
    if (!take_length(run, &text, &look->height)) return false;
  }
  for (int i = 0; i < LENGTH(units); i++) {
    if (strcmp(text, units[i].name) != 0) continue;
    look->width /= units[i].per_inch;
    look->height /= units[i].per_inch;
    return true;
  }
  return false;
}

static PetscErrorCode read_size(Run *run, Look *look) {
  const double least = 1, most = 50; /* inches */
  const char *text = option_text(run, "size");
  if (!text) return 0;
  const char *size = strcmp(text, "column") == 0 ? "85mm"
                     : strcmp(text, "page") == 0 ? "175mm"
                                                 : text;
  REQUIRE(parse_size(run, size, look),
          "--size: cannot read '%s'; give column, page, or a size in mm, cm, in or pt, as 85x60mm",
          text);
  REQUIRE(look->width >= least && fmax(look->width, look->height) <= most &&
              (look->height == 0 || look->height >= least),
          "--size: '%s' is out of range; each side must be from %g to %g inches", text, least,
          most);
  return 0;
}

/* The name goes into a command of gnuplot's and into an SVG file, so it may hold no punctuation. */
static bool is_font_name(const char *name) {
  for (const unsigned char *c = (const unsigned char *)name; *c; c++)
    if (*c < 0x80 && !isalnum(*c) && !strchr(" -+._", *c)) return false;
  return strlen(name) < 64;
}

/* NAME,POINTS, or either alone. */
static PetscErrorCode read_font(Run *run, Look *look) {
  const char *text = option_text(run, "font");
  double number;
  look->points = 9;
  if (!text) return 0;
  const List parts = split(run, IbsTextToReal(text, &number) ? run_format(run, ",%s", text) : text);
  REQUIRE(parts.count <= 2 && is_font_name(parts.item[0]),
          "--font: cannot read '%s'; give a name and a size, as in 'Liberation Sans,8'", text);
  if (*parts.item[0]) look->font = parts.item[0];
  REQUIRE(parts.count == 1 || (IbsTextToReal(parts.item[1], &look->points) && look->points >= 4 &&
                               look->points <= 48),
          "--font: the size in '%s' is not a number of points from 4 to 48", text);
  return 0;
}

const Option view_options[] = {
    {.name = "view",
     .placeholder = "AZIMUTH,ELEVATION",
     .help =
         "from where a 3-D body is seen, in degrees from +x toward +y, and up toward +z [-120,30]"},
    {0}};

static PetscErrorCode read_view(Run *run, Look *look) {
  double degrees[2] = {-120, 30};
  PetscCall(option_numbers(run, "view", 2, degrees));
  REQUIRE(fabs(degrees[1]) <= 90, "--view: the elevation %g is not from -90 to 90", degrees[1]);
  look->azimuth = fmod(degrees[0], 360);
  look->elevation = degrees[1];
  return 0;
}

PetscErrorCode appearance_read(Run *run) {
  PetscCall(read_formats(run));
  PetscCall(read_size(run, &run->look));
  PetscCall(read_font(run, &run->look));
  PetscCall(read_view(run, &run->look));
  run->look.mono = option_flag(run, "mono");
  run->look.title = option_text(run, "title");
  return 0;
}
