#include "output/vtk.h"

#include <stdint.h>

void vtk_begin(Vtk *vtk, FILE *file, const char *type) {
  *vtk = (Vtk){.file = file};
  vtk->appended = open_memstream(&vtk->bytes, &vtk->size);
  (void)fprintf(file,
                "<?xml version='1.0'?>\n"
                "<VTKFile type='%s' version='1.0' byte_order='%s' header_type='UInt64'>\n",
                type, __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "LittleEndian" : "BigEndian");
}

/* XML has no way to write most control characters. */
void vtk_name(Vtk *vtk, const char *name) {
  for (const unsigned char *c = (const unsigned char *)name; *c; c++) {
    if (strchr("<>&'\"", *c)) {
      (void)fprintf(vtk->file, "&#%d;", *c);
    } else {
      (void)fputc(*c < ' ' ? ' ' : *c, vtk->file);
    }
  }
}

static void append(Vtk *vtk, const void *data, size_t bytes) {
  if (vtk->appended) (void)fwrite(data, 1, bytes, vtk->appended);
}

/* The caller then appends the array's `bytes`. */
static void declare(Vtk *vtk, const char *name, const char *type, int components, uint64_t bytes) {
  (void)fputs("<DataArray Name='", vtk->file);
  vtk_name(vtk, name);
  (void)fprintf(vtk->file, "' type='%s' NumberOfComponents='%d' format='appended' offset='%ld'/>\n",
                type, components, vtk->appended ? ftell(vtk->appended) : 0);
  append(vtk, &bytes, sizeof bytes);
}

void vtk_reals(Vtk *vtk, const char *name, size_t count, int components,
               const double *const component[]) {
  const double zero = 0;
  declare(vtk, name, "Float64", components, count * components * sizeof zero);
  for (size_t k = 0; k < count; k++)
    for (int c = 0; c < components; c++)
      append(vtk, component[c] ? &component[c][k] : &zero, sizeof zero);
}

void vtk_integers(Vtk *vtk, const char *name, size_t count, const PetscInt values[]) {
  declare(vtk, name, sizeof *values == 8 ? "Int64" : "Int32", 1, count * sizeof *values);
  append(vtk, values, count * sizeof *values);
}

void vtk_bytes(Vtk *vtk, const char *name, size_t count, const unsigned char values[]) {
  declare(vtk, name, "UInt8", 1, count);
  append(vtk, values, count);
}

int vtk_end(Vtk *vtk) {
  if (!vtk->appended) return 1;
  const bool lost = ferror(vtk->appended);
  const bool whole = fclose(vtk->appended) == 0 && !lost;
  (void)fputs("<AppendedData encoding=\"raw\">\n_", vtk->file);
  if (whole) (void)fwrite(vtk->bytes, 1, vtk->size, vtk->file);
  free(vtk->bytes);
  return fputs("\n</AppendedData>\n</VTKFile>\n", vtk->file) < 0 || !whole;
}

int write_collection(FILE *file, const void *collection) {
  const Collection *c = collection;
  (void)fputs(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n",
      file);
  for (int i = 0; i < c->count; i++)
    (void)fprintf(file, "<DataSet timestep=\"%.15g\" file=\"%s\"/>\n", c->time[i], c->file[i]);
  return fputs("</Collection>\n</VTKFile>\n", file) < 0;
}
