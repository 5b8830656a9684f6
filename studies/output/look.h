/* How a run's figures look: --size, --font, --mono, --title and --view. */
#ifndef STUDIES_LOOK_H
#define STUDIES_LOOK_H

#include <stdbool.h>

typedef struct {
  double width, height; /* in inches; zero leaves it to the figure */
  const char *font;     /* NULL until font_choose(), unless the user named one */
  double points;
  bool mono;
  const char *title;         /* NULL for each figure's own */
  double azimuth, elevation; /* of the eye that sees a 3-D body, in degrees */
} Look;

#endif
