/* Matrix Market text: a banner, the sizes, and then an entry on each line. Places count from 1, and
 * seventeen digits read back exactly. */
#include "io/writers/writer.h"

#include <locale.h>

static void write_coordinates(FILE *file, const IbsArray *array) {
  (void)fprintf(file, "%%%%MatrixMarket matrix coordinate real general\n%ld %ld %zu\n",
                (long)array->m, (long)array->n, array->count);
  for (PetscInt i = 0; i < array->m; i++)
    for (PetscInt k = array->start[i]; k < array->start[i + 1]; k++)
      (void)fprintf(file, "%ld %ld %.17g\n", (long)i + 1, (long)array->index[k] + 1,
                    array->value[k]);
}

static void write_columns(FILE *file, const IbsArray *array) {
  (void)fprintf(file, "%%%%MatrixMarket matrix array real general\n%ld %ld\n", (long)array->m,
                (long)array->n);
  for (PetscInt j = 0; j < array->n; j++) {
    const double *column = ibs_array_column(array, j);
    for (PetscInt i = 0; i < array->m; i++) (void)fprintf(file, "%.17g\n", column[i]);
  }
}

/* The caller's locale may have a decimal comma. */
static bool write_array(FILE *file, const IbsArray *array) {
  const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  if (!plain) return false;
  const locale_t callers = uselocale(plain);
  (array->sparse ? write_coordinates : write_columns)(file, array);
  (void)uselocale(callers);
  freelocale(plain);
  return true;
}

const IbsWriter ibs_writer_market = {.name = "mtx",
                                     .description =
                                         "Matrix Market text, which nearly any program reads",
                                     .write = write_array};
