/* Memory that lasts for a run, so that a study need not free anything small. */
#include "output/run.h"

struct Block {
  Block *next;
  max_align_t data[];
};

void *run_allocate(Run *run, size_t count, size_t size) {
  Block *block = calloc(1, sizeof *block + count * size);
  if (!block) {
    print_line("ibspec: ", "out of memory; ask for a smaller job");
    exit(EXIT_BAD_INPUT);
  }
  block->next = run->blocks;
  run->blocks = block;
  return block->data;
}

void run_release(Run *run) {
  while (run->blocks) {
    Block *block = run->blocks;
    run->blocks = block->next;
    free(block);
  }
}

char *run_vformat(Run *run, const char *format, va_list values) {
  va_list again;
  va_copy(again, values);
  const size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
  va_end(again);
  char *text = run_allocate(run, size, 1);
  (void)vsnprintf(text, size, format, values);
  return text;
}

char *run_format(Run *run, const char *format, ...) {
  va_list values;
  va_start(values, format);
  char *text = run_vformat(run, format, values);
  va_end(values);
  return text;
}

List split(Run *run, const char *text) {
  List list = {.count = 0, .item = run_allocate(run, strlen(text) + 1, sizeof *list.item)};
  for (char *rest = run_format(run, "%s", text); rest;) {
    char *item = strsep(&rest, ",");
    item += strspn(item, " ");
    for (size_t end = strlen(item); end > 0 && item[end - 1] == ' '; end--) item[end - 1] = '\0';
    list.item[list.count++] = item;
  }
  return list;
}

const char *run_spacing(Run *run, double h) {
  const bool reciprocal = h < 1 && fabs(1 / h - round(1 / h)) < 1e-9 / h;
  return reciprocal ? run_format(run, "1/%.0f", 1 / h) : run_format(run, "%.4g", h);
}

PetscErrorCode run_gather(Run *run, Vec vector, const double **values) {
  PetscInt size;
  PetscCall(VecGetSize(vector, &size));
  double *whole = run_allocate(run, (size_t)size, sizeof *whole);
  PetscCall(IbsVecGather(vector, whole));
  *values = whole;
  return 0;
}
