/* PNG, through libpng, which checks each chunk's checksum. It expands every kind to 16-bit red,
 * green, blue and alpha. The stored levels are taken as they are, with no correction for gamma. */
#include "io/images/picture.h"

#include <png.h>

typedef struct {
  const IbsSource *source;
  size_t at;
  png_structp png;
  png_infop info;
  char complaint[200];
} Decoder;

static void give_bytes(png_structp png, png_bytep bytes, size_t count) {
  Decoder *decoder = png_get_io_ptr(png);
  if (count > decoder->source->count - decoder->at) png_error(png, "it ends too soon");
  memcpy(bytes, decoder->source->bytes + decoder->at, count);
  decoder->at += count;
}

static void complain(png_structp png, png_const_charp message) {
  Decoder *decoder = png_get_error_ptr(png);
  (void)snprintf(decoder->complaint, sizeof decoder->complaint, "%s", message);
  png_longjmp(png, 1);
}

/* Warnings are of chunks that hold no pixels, such as a colour profile. */
static void ignore(PETSC_UNUSED png_structp png, PETSC_UNUSED png_const_charp message) {
}

/* libpng's errors jump back to setjmp(). Deflate packs at most 1032 bytes into one. */
static bool unpack(Decoder *decoder) {
  png_structp png = decoder->png;
  if (setjmp(png_jmpbuf(png))) return false;
  png_set_read_fn(png, decoder, give_bytes);
  png_read_info(png, decoder->info);
  const double pixels =
      (double)png_get_image_width(png, decoder->info) * png_get_image_height(png, decoder->info);
  if (pixels > IBS_MOST_PIXELS || pixels > 8 * 1032.0 * (double)decoder->source->count)
    png_error(png, "it claims too many pixels");
  png_set_expand_16(png);
  png_set_gray_to_rgb(png);
  png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
  return true;
}

static bool read_rows(Decoder *decoder, png_bytep samples, size_t row_bytes, PetscInt height) {
  png_structp png = decoder->png;
  if (setjmp(png_jmpbuf(png))) return false;
  const int passes = png_set_interlace_handling(png);
  png_read_update_info(png, decoder->info);
  for (int pass = 0; pass < passes; pass++)
    for (PetscInt row = 0; row < height; row++) png_read_row(png, samples + row * row_bytes, NULL);
  png_read_end(png, NULL);
  return true;
}

/* The luma of ITU-R BT.601, laid over white. Whole weights keep a grey exactly as it is. */
static double grey_of(const char *pixel) {
  double level[4];
  for (size_t i = 0; i < 4; i++) level[i] = (double)ibs_bytes_to_word(pixel + 2 * i, 2, true);
  const double luma = (299 * level[0] + 587 * level[1] + 114 * level[2]) / 1000 / 65535;
  const double opacity = level[3] / 65535;
  return opacity * luma + (1 - opacity);
}

static PetscErrorCode decode(Decoder *decoder, IbsPicture *picture, bool *whole) {
  enum { PIXEL_BYTES = 8 };
  char *samples;
  *whole = unpack(decoder);
  if (!*whole) return 0;
  const IbsImageSize size = {.width = (PetscInt)png_get_image_width(decoder->png, decoder->info),
                             .height = (PetscInt)png_get_image_height(decoder->png, decoder->info)};
  const size_t count = (size_t)size.width * size.height;
  PetscCall(ibs_require_memory(decoder->source->comm, 2.0 * PIXEL_BYTES * (double)count,
                               decoder->source->path, "use a smaller image"));
  picture->size = size;
  PetscCall(PetscMalloc1(count, &picture->grey));
  PetscCall(PetscMalloc1(PIXEL_BYTES * count, &samples));
  *whole = read_rows(decoder, (png_bytep)samples, (size_t)PIXEL_BYTES * size.width, size.height);
  for (size_t k = 0; *whole && k < count; k++)
    picture->grey[k] = grey_of(samples + PIXEL_BYTES * k);
  return PetscFree(samples);
}

PetscErrorCode ibs_png_decode(const IbsSource *source, IbsPicture *picture) {
  Decoder decoder = {.source = source};
  bool whole = false;
  decoder.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &decoder, complain, ignore);
  decoder.info = png_create_info_struct(decoder.png);
  const PetscErrorCode failed = decoder.info ? decode(&decoder, picture, &whole) : PETSC_ERR_MEM;
  png_destroy_read_struct(&decoder.png, &decoder.info, NULL);
  PetscCall(failed);
  IBS_REQUIRE(whole, source->comm, "%s is a damaged PNG file: %s", source->path, decoder.complaint);
  return 0;
}
