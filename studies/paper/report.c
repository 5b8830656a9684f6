/* paper.html: each figure with its words, its deviations and its command. */
#include "cli/options.h"
#include "output/files.h"
#include "output/page.h"
#include "paper/paper.h"

/* As the address of an image, which keeps one picture's identifiers apart from another's. */
static PetscErrorCode embed_picture(Run *run, const char *name, const char *title,
                                    const char **markup) {
  const char *svg;
  PetscCall(files_read(run, run_format(run, "%s.svg", name), &svg));
  *markup = run_format(run, "<p class=\"note\">gnuplot has not drawn %s.svg.</p>", name);
  if (!svg) return 0;
  char *address = run_allocate(run, 3 * strlen(svg) + 1, 1), *end = address;
  for (const unsigned char *c = (const unsigned char *)svg; *c; c++) {
    if (*c < ' ' || *c > '~' || strchr("\"#%&<>", *c)) {
      end += sprintf(end, "%%%02X", *c);
    } else {
      *end++ = (char)*c;
    }
  }
  *markup = run_format(run, "<img alt=\"%s\" src=\"data:image/svg+xml,%s\">",
                       page_escape(run, title), address);
  return 0;
}

static const char *describe(Run *run, const Table *t, int row) {
  const double deviation = table_number(t, row, "deviation");
  if (isfinite(deviation)) return run_format(run, deviation < 0.01 ? "%.1e" : "%.2g", deviation);
  const double order = table_number(t, row, "order");
  return run_format(run, "%s (%.2f)", isnan(order) ? "none" : run_format(run, "%.2f", order),
                    table_number(t, row, "published_order"));
}

/* A row for each quantity, and a column for each of the four kernels. */
static const char *tabulate_deviations(Run *run, const Exhibit *e, const char *name,
                                       const Table *t) {
  const char *head = "", *body = "", *quantity = NULL;
  for (int row = 0, cell = 0; row < table_rows(t); row++) {
    if (strcmp(table_word(t, row, "figure"), name) != 0) continue;
    if (cell++ < 4) head = run_format(run, "%s<th>%s</th>", head, table_word(t, row, "kernel"));
    if (!quantity || strcmp(quantity, table_word(t, row, "quantity")) != 0) {
      quantity = table_word(t, row, "quantity");
      body = run_format(run, "%s\n<tr><th><code>%s</code></th>", body, quantity);
    }
    body = run_format(run, "%s<td>%s</td>", body, describe(run, t, row));
  }
  if (!quantity)
    return "<p>We have no published numbers for this figure, so it has no deviation.</p>";
  return run_format(run, "<table><tr><th>%s</th>%s%s\n</table>",
                    e->slopes_only ? "Fitted order (published)" : "Largest relative deviation",
                    head, body);
}

static const char *command(Run *run, Part part, Level level) {
  return page_escape(run, run_format(run, "ibspec %s", part_command(run, part, level)));
}

static PetscErrorCode present(Run *run, Level level, const Exhibit *e, const Table *deviations,
                              const char **markup) {
  const int number = (int)(e - exhibits) + 1;
  const char *name = run_format(run, "figure_%d", number), *picture = "";
  PetscCall(
      embed_picture(run, e->drawn ? run_format(run, "%s/%s", part_folder(e->part), e->drawn) : name,
                    e->title, &picture));
  *markup = run_format(run,
                       "%s<figure id=\"%s\">\n<h2>%d. %s</h2>\n%s\n"
                       "<figcaption>\n<p>%s</p>\n%s\n%s\n<pre>%s</pre>\n</figcaption>\n</figure>\n",
                       *markup, name, number, e->title, picture, e->about,
                       e->slip ? run_format(run, "<p class=\"note\">%s</p>", e->slip) : "",
                       tabulate_deviations(run, e, name, deviations), command(run, e->part, level));
  return 0;
}

static PetscErrorCode present_shedding(Run *run, const char **cells) {
  Table *t;
  PetscCall(table_read(run, run_format(run, "%s/shedding.csv", part_folder(SHEDDING)), &t));
  *cells = isnan(table_number(t, 0, "st"))
               ? "<td colspan=\"3\">not settled</td>"
               : run_format(run, "<td>%.4f</td><td>%.3f ± %.4f</td><td>± %.3f</td>",
                            table_number(t, 0, "st"), table_number(t, 0, "cd_mean"),
                            table_number(t, 0, "cd_amplitude"), table_number(t, 0, "cl_amplitude"));
  return 0;
}

PetscErrorCode report_write(Run *run, Level level, const Table *deviations) {
  static const char *const grids[] = {
      [QUICK] = "This is the quick level: its flows use coarser grids than the paper's. "
                "<code>ibspec paper --level full</code> uses finer ones.",
      [FULL] = "This is the full level: it uses the paper's grids, but for the finest of the "
               "cylinder in a stream."};
  const char *figures = "", *shedding = "";
  for (const Exhibit *e = exhibits; e->title; e++)
    PetscCall(present(run, level, e, deviations, &figures));
  PetscCall(present_shedding(run, &shedding));
  return page_write(run, "paper.html",
                    (const Slot[]){{.name = "level", .markup = grids[level]},
                                   {.name = "version", .markup = IBS_VERSION},
                                   {.name = "folder", .markup = page_escape(run, run->folder)},
                                   {.name = "figures", .markup = figures},
                                   {.name = "shedding", .markup = shedding},
                                   {.name = "command", .markup = command(run, SHEDDING, level)},
                                   {0}});
}
