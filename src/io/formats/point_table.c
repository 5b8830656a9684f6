/* Arrays and sheets as tables of points, so that bodies and stresses need know no format. */
#include "io/formats/point_table.h"

#include "io/formats/formats.h"
#include "io/text/dialect.h"
#include "io/text/names.h"

enum { MOST_COLUMNS = 4096, MOST_ROWS = 1 << 22 };

/* Mesh files keep six digits, or single precision. */
bool ibs_points_are_flat(double z_low, double z_high, double size) {
  return z_high - z_low <= 1e-5 * size + 2 * FLT_EPSILON * fmax(fabs(z_low), fabs(z_high));
}

static PetscInt length_of(const IbsEntries *entries) {
  return !*entries->fault && PetscMin(entries->m, entries->n) == 1
             ? PetscMax(entries->m, entries->n)
             : 0;
}

/* A list becomes the given column. So does an array's first column, or its first row if it lies on
 * its side, and the others follow. */
static void copy_array(const IbsEntries *entries, PetscInt column, bool on_its_side,
                       IbsSheet *sheet) {
  for (size_t k = 0, i, j; k < entries->count; k++) {
    ibs_entries_locate(entries, k, &i, &j);
    sheet->value[(on_its_side ? j : i) * sheet->columns + column + (on_its_side ? i : j)] +=
        entries->value[k];
  }
}

/* The list that is called as this coordinate is; or NULL. A scalar, such as a centre xc, is none.
 */
static PetscErrorCode find_list(const IbsCatalog *catalog, IbsRole axis, const IbsEntries **list) {
  *list = NULL;
  for (int v = 0; v < catalog->count && !*catalog->wanted; v++) {
    const IbsEntries *variable = catalog->variable[v];
    if (ibs_role_of(variable->name) != axis || length_of(variable) < 2) continue;
    IBS_REQUIRE(
        !*list, catalog->comm,
        "%s is ambiguous: the lists '%s' and '%s' mean the same; save it without one of them",
        catalog->path, (*list)->name, variable->name);
    *list = variable;
  }
  return 0;
}

/* Every list as long as x and y is a column, under its own name. */
static PetscErrorCode gather_lists(const IbsCatalog *catalog, PetscInt length, IbsSheet *sheet) {
  for (int v = 0; v < catalog->count; v++)
    if (length_of(catalog->variable[v]) == length)
      PetscCall(ibs_sheet_add_name(sheet, catalog->variable[v]->name,
                                   strlen(catalog->variable[v]->name)));
  PetscCall(ibs_sheet_grow(catalog->comm, catalog->path, length, sheet));
  for (int v = 0, column = 0; v < catalog->count; v++)
    if (length_of(catalog->variable[v]) == length)
      copy_array(catalog->variable[v], column++, catalog->variable[v]->m == 1, sheet);
  return 0;
}

/* There are more points than columns, so a wide array has a point in each column. */
static PetscErrorCode take_array(const IbsCatalog *catalog, IbsPointsUse use, IbsSheet *sheet) {
  const IbsEntries *entries = NULL;
  PetscCall(ibs_catalog_choose(catalog, &entries));
  const bool on_its_side = use == IBS_FOR_OUTLINE ? entries->m <= 3 && entries->n > entries->m
                                                  : entries->n > 2 * entries->m;
  const PetscInt rows = on_its_side ? entries->n : entries->m,
                 columns = on_its_side ? entries->m : entries->n;
  IBS_REQUIRE(use != IBS_FOR_OUTLINE || ((columns == 2 || columns == 3) && rows <= MOST_ROWS),
              catalog->comm, "%s is %d x %d, but a body is n x 2: x and y, of up to %d points",
              catalog->path, (int)entries->m, (int)entries->n, MOST_ROWS);
  IBS_REQUIRE(use != IBS_FOR_STRESSES || (columns >= 3 && columns <= MOST_COLUMNS), catalog->comm,
              "%s is %d x %d, but stresses are a row for each point: x, y and the values",
              catalog->path, (int)entries->m, (int)entries->n);
  for (PetscInt axis = 0; axis < 2 && columns == 2; axis++)
    PetscCall(ibs_sheet_add_name(sheet, axis ? "y" : "x", 1));
  sheet->columns = columns;
  PetscCall(ibs_sheet_grow(catalog->comm, catalog->path, rows, sheet));
  copy_array(entries, 0, on_its_side, sheet);
  return 0;
}

static PetscErrorCode read_arrays(const IbsFormat *format, IbsPointsUse use, IbsTable *table,
                                  IbsCatalog *catalog) {
  PetscCall(ibs_format_read(format, table, catalog));
  const IbsEntries *x, *y;
  PetscCall(find_list(catalog, IBS_ROLE_X, &x));
  PetscCall(find_list(catalog, IBS_ROLE_Y, &y));
  if (x && y && length_of(x) == length_of(y))
    return gather_lists(catalog, length_of(x), &table->sheet);
  return take_array(catalog, use, &table->sheet);
}

PetscErrorCode ibs_points_read(const IbsFormat *format, IbsPointsUse use, IbsTable *table,
                               const char **layout) {
  MPI_Comm comm = table->lines.comm;
  const char *path = table->lines.path;
  *layout = NULL;
  const char *name = table->lines.source.variable;
  IBS_REQUIRE(!name || (format->read && format != &ibs_format_plain), comm,
              "%s: this file has no named variables; drop ':%s'", path, name);
  if (format == &ibs_format_plain) return ibs_table_find_dialect(table, false);
  *layout = format->name;
  if (format->read_sheet) {
    PetscCall(format->read_sheet(table));
    return use == IBS_FOR_OUTLINE ? ibs_sheet_follow_links(&table->sheet) : 0;
  }
  IBS_REQUIRE(format->read, comm, "%s is a 3-D mesh in %s, and not the table that is needed here",
              path, format->name);
  IbsCatalog catalog = {.comm = comm, .path = path};
  const PetscErrorCode refused = read_arrays(format, use, table, &catalog);
  PetscCall(ibs_catalog_destroy(&catalog));
  return refused;
}

PetscErrorCode ibs_points_open(MPI_Comm comm, const char *path, double limit, IbsPointsUse use,
                               IbsTable *table, const char **layout) {
  const IbsFormat *format = NULL;
  *layout = NULL;
  PetscCall(ibs_format_open(comm, path, limit, table, &format));
  return ibs_points_read(format, use, table, layout);
}
