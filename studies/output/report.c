/* What a run tells its user as it goes. */
#include "output/run.h"

#include <unistd.h>

static void clear_progress(Run *run) {
  if (run->progress_shown) (void)fputs("\r\033[K", stderr);
  run->progress_shown = false;
}

json_t *json_text(const char *text) {
  json_t *string = json_string(text);
  char *copy = string ? NULL : strdup(text);
  if (!copy) return string;
  for (char *c = copy; *c; c++)
    if (*c & 0x80) *c = '?';
  string = json_string(copy);
  free(copy);
  return string;
}

/* Returns whether the text is new to the list. */
static bool add_once(json_t *list, const char *text) {
  json_t *entry = json_text(text);
  bool is_new = true;
  for (size_t i = 0; i < json_array_size(list); i++)
    is_new &= !json_equal(json_array_get(list, i), entry);
  if (is_new) json_array_append(list, entry);
  json_decref(entry);
  return is_new;
}

void run_note(Run *run, const char *format, ...) {
  va_list values;
  va_start(values, format);
  add_once(run->notes, run_vformat(run, format, values));
  va_end(values);
}

void run_warn(Run *run, const char *format, ...) {
  va_list values;
  va_start(values, format);
  const char *text = run_vformat(run, format, values);
  va_end(values);
  if (!add_once(run->warnings, text)) return;
  clear_progress(run);
  if (run->leads && run->started && !run->whole) print_line("ibspec: warning: ", text);
}

void run_say(Run *run, const char *format, ...) {
  va_list values;
  clear_progress(run);
  if (!run->leads || run->quiet || run->whole) return;
  va_start(values, format);
  vprintf(format, values);
  va_end(values);
  (void)fflush(stdout);
}

void run_progress(Run *run, const char *format, ...) {
  va_list values;
  if (!run->leads || run->quiet || !isatty(STDERR_FILENO)) return;
  clear_progress(run);
  va_start(values, format);
  (void)vfprintf(stderr, format, values);
  va_end(values);
  run->progress_shown = true;
}

void run_phase(Run *run, const char *phase) {
  const double now = MPI_Wtime();
  if (run->phase) {
    const double before = json_real_value(json_object_get(run->seconds, run->phase));
    json_object_set_new(run->seconds, run->phase, json_real(before + now - run->phase_began));
  }
  run->phase = phase;
  run->phase_began = now;
}
