#include "plot/first_release.h"

#include "output/figure.h"
#include "output/files.h"

#include <fnmatch.h>

/* Which of today's scripts draws each figure, and the variables that it has gained since. The first
 * row that matches counts. */
static const struct {
  const char *study, *name, *script, *gained;
} figures[] = {{.study = "regularize", .name = "errors", .script = "methods.gp"},
               {.study = "regularize", .name = "@(lcurve|gcv|parameter)", .script = "curves.gp"},
               {.study = "@(solve|flow)", .name = "errors*", .script = "convergence.gp"},
               {.study = "solve", .name = "source*", .script = "source.gp"},
               {.study = "spectrum", .name = "vectors_*", .script = "vectors.gp"},
               {.study = "flow", .name = "forces", .script = "forces.gp", .gained = "kick_end = 0"},
               {.study = "paper", .name = "figure_*", .script = "paper.gp"}};

/* Text is in double quotes, with octal escapes for its punctuation. */
static json_t *parse_value(Run *run, const char *text) {
  double number;
  if (*text != '"') return IbsTextToReal(text, &number) ? figure_json_number(number) : json_null();
  char *plain = run_allocate(run, strlen(text), 1), *end = plain;
  for (text++; *text && *text != '"'; text++) {
    const bool escaped = *text == '\\' && strspn(text + 1, "01234567") >= 3;
    *end++ = (char)(escaped ? 64 * (text[1] - '0') + 8 * (text[2] - '0') + text[3] - '0' : *text);
    if (escaped) text += 3;
  }
  return json_text(plain);
}

/* A line sets one variable, as in `h = 0.02`, or one series, as in `name[1] = "hat"; style[1] = 0`.
 */
static void parse_line(Run *run, char *line, json_t *figure) {
  const size_t word = strspn(line, "abcdefghijklmnopqrstuvwxyz_0123456789");
  const bool is_series = strncmp(line, "name[", strlen("name[")) == 0;
  json_t *into = is_series ? json_object() : json_object_get(figure, "variables");
  if (is_series) json_array_append_new(json_object_get(figure, "series"), into);
  if (!is_series && (strncmp(line + word, " = ", 3) != 0 || strncmp(line, "n =", 3) == 0)) return;
  while (line) {
    char *assignment = strsep(&line, ";");
    const char *equals = strstr(assignment, " = ");
    assignment += strspn(assignment, " ");
    if (!equals) continue;
    assignment[strcspn(assignment, "[ ")] = '\0';
    json_object_set_new(into, assignment, parse_value(run, equals + 3));
  }
}

static json_t *describe(Run *run, const json_t *record, const char *name, const char *text) {
  const char *study = json_string_value(json_object_get(record, "study"));
  const char *script = run_format(run, "%s.gp", name), *gained = NULL;
  for (int i = 0; i < LENGTH(figures) && study; i++) {
    if (fnmatch(figures[i].study, study, FNM_EXTMATCH) != 0 ||
        fnmatch(figures[i].name, name, FNM_EXTMATCH) != 0)
      continue;
    script = figures[i].script;
    gained = figures[i].gained;
    break;
  }
  json_t *figure = json_pack(
      "{ss ss s{so} s[]}", "name", name, "script", script, "variables", "body",
      json_text(figure_name_bodies(run, json_object_get(record, "parameters"))), "series");
  char *rest = run_format(run, "%s%s%s", gained ? gained : "", gained ? "\n" : "", text), *line;
  while ((line = strsep(&rest, "\n")) && *line)
    parse_line(run, line, figure); /* the head ends at a blank line */
  return figure;
}

PetscErrorCode first_release_describe(Run *run, const char *folder, json_t *record) {
  json_t *described = json_array(), *file;
  size_t i;
  json_object_set_new(record, "figures", described);
  json_array_foreach (json_object_get(record, "files"), i, file) {
    const char *name = json_string_value(file), *text;
    if (!name || fnmatch("+([a-z0-9_]).gp", name, FNM_EXTMATCH) != 0) continue;
    PetscCall(files_read_path(run, run_format(run, "%s/%s", folder, name), &text));
    REQUIRE(text,
            "cannot read %s/%s, in which release 0.1.0 described the figure; run the study again",
            folder, name);
    json_array_append_new(
        described,
        describe(run, record, run_format(run, "%.*s", (int)strcspn(name, "."), name), text));
  }
  REQUIRE(json_array_size(described),
          "%s is from release 0.1.0 and has no .gp scripts, as after --format none, so nothing "
          "describes its figures; run the study again",
          folder);
  return 0;
}
