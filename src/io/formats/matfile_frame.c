/* Walking the variables of a MAT-file by their stated lengths, before matio reads it. */
#include "io/formats/matfile_frame.h"

#include <matio.h>
#include <zlib.h>

enum { HEADER = 128, VERSION_AT = 124, ORDER_AT = 126, VERSION_5 = 0x100, VERSION_73 = 0x200 };

/* Version 4 has no signature. A variable opens with five integers: a type whose decimal digits give
 * the byte order and the precision, the rows, the columns, whether it is complex, and the length of
 * its name. Returns the length of the variable; or 0 if there is none. */
static double measure_v4(const char *bytes, size_t size) {
  static const int widths[] = {8, 4, 4, 2, 2, 1};
  uint64_t word[5];
  if (size < 20) return 0;
  const bool big = ibs_bytes_to_word(bytes, 4, true) / 100 == 10;
  for (size_t i = 0; i < 5; i++) word[i] = ibs_bytes_to_word(bytes + 4 * i, 4, big);
  const uint64_t type = word[0] - (big ? 1000 : 0), name = word[4];
  if (type >= 60 || type % 10 > 2 || word[3] > 1 || name < 2 || name > 64 || size < 20 + name ||
      strnlen(bytes + 20, name) != name - 1)
    return 0;
  const int width = widths[type / 10];
  return (double)(20 + name) + (double)word[1] * (double)word[2] * (double)(1 + word[3]) * width;
}

static uint64_t read_version(const char *bytes, size_t size) {
  if (size < HEADER ||
      (memcmp(bytes + ORDER_AT, "IM", 2) != 0 && memcmp(bytes + ORDER_AT, "MI", 2) != 0))
    return 0;
  return ibs_bytes_to_word(bytes + VERSION_AT, 2, bytes[ORDER_AT] == 'M');
}

bool ibs_matframe_recognize(const char *bytes, size_t size) {
  static const char title[] = "MATLAB 5.0 MAT-file";
  const uint64_t version = read_version(bytes, size);
  return version == VERSION_5 || version == VERSION_73 || measure_v4(bytes, size) > 0 ||
         strncmp(bytes, title, strlen(title)) == 0;
}

/* In version 5, an element is a type, a length and the data. Up to four bytes share their tag. */
typedef struct {
  uint64_t type, length;
  const char *data, *next;
} Element;

static bool read_element(const char *at, const char *end, bool big, Element *element) {
  if (end - at < 8) return false;
  const uint64_t tag = ibs_bytes_to_word(at, 4, big);
  const bool small = tag >> 16;
  element->type = tag & 0xFFFF;
  element->length = small ? tag >> 16 : ibs_bytes_to_word(at + 4, 4, big);
  element->data = at + (small ? 4 : 8);
  if (element->length > (small ? 4 : (uint64_t)(end - element->data))) return false;
  const uint64_t padded =
      element->type == MAT_T_COMPRESSED ? element->length : (element->length + 7) / 8 * 8;
  element->next =
      small ? at + 8 : element->data + PetscMin(padded, (uint64_t)(end - element->data));
  return true;
}

enum { FLAGS, DIMENSIONS, NAME, NUMBERS, PARTS };
enum { DEEPEST = 16, LARGE = 1 << 28 };

/* A dense array is its flags, its dimensions, its name and as many numbers as those call for.
 * Octave gives a sparse logical matrix the class of a dense one, which shows in the parts that
 * follow. NOLINTNEXTLINE(misc-no-recursion): a struct's fields are arrays too */
static bool check_array(const Element *array, bool big, int depth, IbsMatFrame *frame) {
  const char *end = array->data + array->length;
  Element part[PARTS], more;
  double count = 1;
  if (!read_element(array->data, end, big, &part[FLAGS]) || part[FLAGS].length != 8)
    return array->length == 0;
  const uint64_t flags = ibs_bytes_to_word(part[FLAGS].data, 4, big), class = flags & 0xFF;
  if (class == MAT_C_STRUCT && depth < DEEPEST) {
    for (const char *at = part[FLAGS].next; read_element(at, end, big, &more); at = more.next)
      if (more.type == MAT_T_MATRIX && !check_array(&more, big, depth + 1, frame)) return false;
  }
  if (class < MAT_C_DOUBLE || class > MAT_C_UINT64) return true;
  for (int p = DIMENSIONS; p < PARTS; p++)
    if (!read_element(part[p - 1].next, end, big, &part[p])) return false;
  if (flags & MAT_F_LOGICAL && read_element(part[NUMBERS].next, end, big, &more)) {
    char *word = frame->bytes + (part[FLAGS].data - frame->bytes);
    memset(word, 0, 4); /* its ones are doubles, so it is no longer logical either */
    word[big ? 3 : 0] = MAT_C_SPARSE;
    frame->mended = true;
    return true;
  }
  for (size_t at = 0; at + 4 <= part[DIMENSIONS].length; at += 4)
    count *= (double)ibs_bytes_to_word(part[DIMENSIONS].data + at, 4, big);
  return count * (double)Mat_SizeOf((enum matio_types)part[NUMBERS].type) ==
         (double)part[NUMBERS].length;
}

static PetscErrorCode make_room(const IbsSource *source, size_t more, IbsMatFrame *frame) {
  if (frame->count + more <= frame->capacity) return 0;
  frame->capacity = 2 * frame->count + more;
  if (frame->capacity > LARGE)
    PetscCall(ibs_require_memory(source->comm, (double)frame->capacity, source->path,
                                 "save the matrix alone"));
  return PetscRealloc(frame->capacity, &frame->bytes);
}

static PetscErrorCode append(const IbsSource *source, const char *bytes, size_t size,
                             IbsMatFrame *frame) {
  PetscCall(make_room(source, size, frame));
  memcpy(frame->bytes + frame->count, bytes, size);
  frame->count += size;
  return 0;
}

/* zlib checks the data against their checksum. */
static PetscErrorCode append_inflated(const IbsSource *source, const Element *element,
                                      IbsMatFrame *frame) {
  char chunk[1 << 14];
  z_stream stream = {.next_in = (unsigned char *)element->data,
                     .avail_in = (unsigned)element->length};
  PetscErrorCode refused = 0;
  int status = inflateInit(&stream);
  while (status == Z_OK && !refused) {
    stream.next_out = (unsigned char *)chunk;
    stream.avail_out = sizeof chunk;
    status = inflate(&stream, Z_NO_FLUSH);
    refused = append(source, chunk, sizeof chunk - stream.avail_out, frame);
  }
  (void)inflateEnd(&stream);
  frame->whole = status == Z_STREAM_END;
  return refused;
}

/* The variable from `start` to the end of the frame, whose tag gets its true length. */
static bool check_variable(size_t start, bool big, IbsMatFrame *frame) {
  char *tag = frame->bytes + start;
  if (frame->count < start + 8 || ibs_bytes_to_word(tag, 4, big) != MAT_T_MATRIX) return false;
  const Element array = {.data = tag + 8, .length = frame->count - start - 8};
  for (int i = 0; i < 4; i++) tag[4 + (big ? 3 - i : i)] = (char)(array.length >> 8 * i);
  return check_array(&array, big, 0, frame);
}

static PetscErrorCode check_v5(const IbsSource *source, IbsMatFrame *frame) {
  const char *end = source->bytes + source->count;
  const bool big = source->bytes[ORDER_AT] == 'M';
  Element element;
  PetscCall(append(source, source->bytes, HEADER, frame));
  for (const char *at = source->bytes + HEADER; at < end && frame->whole; at = element.next) {
    const size_t start = frame->count;
    frame->whole = read_element(at, end, big, &element);
    if (!frame->whole) return 0;
    PetscCall(element.type == MAT_T_COMPRESSED
                  ? append_inflated(source, &element, frame)
                  : append(source, at, (size_t)(element.next - at), frame));
    frame->whole = frame->whole && check_variable(start, big, frame);
  }
  return 0;
}

/* h5py marks the name of a variable's class as padded with zeros, where MATLAB marks it as ended by
 * one, and matio then loses its last letter. The mark is the last byte of this pattern. */
static PetscErrorCode mend_v73(const IbsSource *source, IbsMatFrame *frame) {
  static const char padded[] = "MATLAB_class\0\0\0\0\x13\x01";
  const size_t length = sizeof padded - 1;
  frame->mended = memmem(source->bytes, source->count, padded, length) != NULL;
  if (!frame->mended) return 0;
  PetscCall(append(source, source->bytes, source->count, frame));
  char *at = frame->bytes, *end = at + frame->count;
  for (; (at = memmem(at, (size_t)(end - at), padded, length)); at += length) at[length - 1] = 0;
  return 0;
}

PetscErrorCode ibs_matframe_check(const IbsSource *source, IbsMatFrame *frame) {
  const uint64_t version = read_version(source->bytes, source->count);
  *frame = (IbsMatFrame){.whole = true};
  if (version == VERSION_73) return mend_v73(source, frame);
  if (version == VERSION_5) return check_v5(source, frame);
  for (size_t at = 0; at < source->count && frame->whole;) {
    const double length = measure_v4(source->bytes + at, source->count - at);
    frame->whole = length > 0 && length <= (double)(source->count - at);
    if (frame->whole) at += (size_t)length;
  }
  return 0;
}
