/* The CSV of airfoiltools.com: three curves under titles, of which the first is the surface. */
#include "io/bodies/layout.h"

static PetscErrorCode take_row(IbsPointReader *reader, bool *taken) {
  const IbsRow *row = &reader->table->row;
  const char *title = row->count ? row->field[0].text : "";
  const bool is_other_curve =
      strcasecmp(title, "Camber line") == 0 || strcasecmp(title, "Chord line") == 0;
  if (strcasecmp(title, "Airfoil surface") == 0)
    reader->file->info.layout = ibs_layout_airfoiltools.name;
  if (is_other_curve && ibs_reader_has_points(reader)) reader->ignores_rest = true;
  *taken = reader->ignores_rest;
  if (*taken) ibs_outline_skip(reader->file, reader->table->lines.number);
  return 0;
}

const IbsLayout ibs_layout_airfoiltools = {.name = "airfoiltools CSV", .take_row = take_row};
