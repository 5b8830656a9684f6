/* Netpbm's grey map: "P2" or "P5", the width, the height and the level of white, and then the
 * pixels. P2 has them as text. P5 has one byte for each, or two if white is above 255. */
#include "io/images/picture.h"

#include <ctype.h>

/* Passes over blanks, and comments from # to the end of a line. */
static const char *skip_blanks(const char *at) {
  while (isspace((unsigned char)*at) || *at == '#') at += *at == '#' ? strcspn(at, "\r\n") : 1;
  return at;
}

/* The next whole number, or -1 if something else comes. */
static double read_number(const char **at) {
  double number = 0;
  *at = skip_blanks(*at);
  if (!isdigit((unsigned char)**at)) return -1;
  for (; isdigit((unsigned char)**at); ++*at) number = 10 * number + (**at - '0');
  return **at == 0 || **at == '#' || isspace((unsigned char)**at) ? number : -1;
}

static PetscErrorCode read_text(const IbsSource *source, const char *at, size_t count,
                                double *grey) {
  for (size_t k = 0; k < count; k++) {
    grey[k] = read_number(&at);
    IBS_REQUIRE(grey[k] >= 0, source->comm,
                "%s is a damaged PGM file: pixel %zu of %zu is missing or not a whole number",
                source->path, k + 1, count);
  }
  IBS_REQUIRE(skip_blanks(at) == source->bytes + source->count, source->comm,
              "%s is a damaged PGM file: it goes on after its %zu pixels", source->path, count);
  return 0;
}

/* One blank ends the header, or CR LF where the length shows that. A line end may close the file.
 */
static PetscErrorCode read_binary(const IbsSource *source, const char *at, size_t count,
                                  size_t width, double *grey) {
  const char *end = source->bytes + source->count;
  if (*at == '#') at += strcspn(at, "\r\n");
  const bool two_blanks = at[0] == '\r' && at[1] == '\n' && (size_t)(end - at) >= count * width + 2;
  at += PetscMin(1 + two_blanks, end - at);
  const size_t left = (size_t)(end - at), needed = count * width;
  IBS_REQUIRE(left == needed || (left > needed && left <= needed + 2 &&
                                 at + needed + strspn(at + needed, "\r\n") == end),
              source->comm, "%s is a damaged PGM file: it has %zu bytes of pixels, but needs %zu",
              source->path, left, needed);
  for (size_t k = 0; k < count; k++)
    grey[k] = (double)ibs_bytes_to_word(at + k * width, width, true);
  return 0;
}

PetscErrorCode ibs_pgm_decode(const IbsSource *source, IbsPicture *picture) {
  const char *magic = strchr(source->bytes, 'P'), *at = magic + 2;
  const double width = read_number(&at), height = read_number(&at), white = read_number(&at);
  IBS_REQUIRE(width > 0 && height > 0 && white > 0 && white <= 65535, source->comm,
              "%s is a damaged PGM file: it must begin with its width, its height and a level of "
              "white from 1 to 65535",
              source->path);
  IBS_REQUIRE(width * height <= fmin(IBS_MOST_PIXELS, (double)source->count), source->comm,
              "%s is a damaged PGM file: it cannot hold %g x %g pixels", source->path, width,
              height);
  const size_t count = (size_t)(width * height);
  picture->size = (IbsImageSize){.width = (PetscInt)width, .height = (PetscInt)height};
  PetscCall(PetscMalloc1(count, &picture->grey));
  PetscCall(magic[1] == '2' ? read_text(source, at, count, picture->grey)
                            : read_binary(source, at, count, white > 255 ? 2 : 1, picture->grey));
  for (size_t k = 0; k < count; k++) {
    IBS_REQUIRE(picture->grey[k] <= white, source->comm,
                "%s is a damaged PGM file: pixel %zu is %g, but white is %g", source->path, k + 1,
                picture->grey[k], white);
    picture->grey[k] /= white;
  }
  return 0;
}
