#include "plot/stack.h"

#include "output/files.h"

static int line_length(const char *line) {
  return (int)strcspn(line, "\r\n");
}

/* The start of the next line that is not empty, or of the final '\0'. */
static const char *next_line(const char *line) {
  line += line_length(line);
  return line + strspn(line, "\r\n");
}

static int count_commas(const char *line) {
  int commas = 0;
  for (int i = line_length(line); i-- > 0;) commas += line[i] == ',';
  return commas;
}

/* A later release only adds columns, after the old ones. */
static bool leads(const char *header, const char *longest) {
  const int length = line_length(header);
  return strncmp(header, longest, (size_t)length) == 0 && strchr(",\r\n", longest[length]);
}

PetscErrorCode stack_read(Run *run, int count, const Finished runs[], const char *name, Stack *s) {
  *s = (Stack){.name = name,
               .count = count,
               .text = run_allocate(run, (size_t)count, sizeof *s->text),
               .start = run_allocate(run, (size_t)count + 1, sizeof *s->start)};
  for (int r = 0; r < count; r++) {
    PetscCall(finished_table(run, &runs[r], name, &s->text[r]));
    s->start[r + 1] = s->start[r];
    if (!s->text[r]) continue;
    for (const char *row = next_line(s->text[r]); *row; row = next_line(row)) s->start[r + 1]++;
    if (!s->header || line_length(s->text[r]) > line_length(s->header)) s->header = s->text[r];
  }
  for (int r = 0; r < count; r++)
    REQUIRE(!s->text[r] || leads(s->text[r], s->header),
            "%s/%s has other columns than the other runs' tables; plot it alone", runs[r].folder,
            name);
  return 0;
}

static int write_stack(FILE *file, const void *data) {
  const Stack *s = data;
  if (s->count == 1) return write_text(file, s->text[0]);
  (void)fprintf(file, "%.*s,run\n", line_length(s->header), s->header);
  for (int r = 0; r < s->count; r++) {
    if (!s->text[r]) continue;
    const int missing = count_commas(s->header) - count_commas(s->text[r]);
    for (const char *row = next_line(s->text[r]); *row; row = next_line(row)) {
      (void)fwrite(row, 1, (size_t)line_length(row), file);
      for (int i = 0; i < missing; i++) (void)fputc(',', file);
      (void)fprintf(file, ",%d\n", r + 1);
    }
  }
  return 0;
}

PetscErrorCode stack_write(Run *run, const Stack *stack) {
  return stack->header ? files_write(run, stack->name, write_stack, stack) : 0;
}
