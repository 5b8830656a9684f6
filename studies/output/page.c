#include "output/page.h"

#include "output/figure.h"
#include "output/files.h"

const char *page_escape(Run *run, const char *text) {
  char *markup = run_allocate(run, 5 * strlen(text) + 1, 1), *end = markup;
  for (; *text; text++) {
    if (strchr("<>&\"'`", *text)) {
      end += sprintf(end, "&#%d;", *text);
    } else {
      *end++ = *text;
    }
  }
  return markup;
}

static const char *find_markup(const char *name, const Slot slots[]) {
  while (slots->name && strcmp(slots->name, name) != 0) slots++;
  return slots->name ? slots->markup : embedded_file(name);
}

const char *page_fill(Run *run, const char *pattern, const Slot slots[]) {
  const char *page = "";
  for (const char *open; (open = strstr(pattern, "{{"));) {
    const char *close = strstr(open, "}}");
    const char *name = run_format(run, "%.*s", (int)(close - open - 2), open + 2);
    page =
        run_format(run, "%s%.*s%s", page, (int)(open - pattern), pattern, find_markup(name, slots));
    pattern = close + 2;
  }
  return run_format(run, "%s%s", page, pattern);
}

PetscErrorCode page_write(Run *run, const char *name, const Slot slots[]) {
  return files_write(run, name, write_text, page_fill(run, embedded_file(name), slots));
}
