/* From bytes to lines. A byte-order mark or a pattern of zero bytes marks UTF-16 and UTF-32.
 * Otherwise a line that is not valid UTF-8 is taken as Windows-1252; digits are the same in every
 * code page. */
#include "io/text/lines.h"

#include <errno.h>

enum { CHUNK = 1 << 16, PREVIEW = 1 << 18, LONGEST_LINE = 1 << 24 };

static PetscErrorCode read_chunk(IbsLines *lines) {
  size_t count = 0;
  PetscCall(ibs_source_read(&lines->source, lines->raw + lines->raw_count, CHUNK - lines->raw_count,
                            &count));
  lines->raw_count += count;
  lines->ended = lines->raw_count < CHUNK;
  return 0;
}

/* Moves what has been read from `raw` to the end of `text`. */
static PetscErrorCode decode(IbsLines *lines) {
  if (lines->at)
    PetscCall(PetscArraymove(lines->text, lines->text + lines->at, lines->end - lines->at));
  lines->end -= lines->at;
  lines->at = 0;
  if (lines->end + 2 * (size_t)CHUNK >= lines->capacity) {
    lines->capacity = 2 * (lines->end + 2 * (size_t)CHUNK);
    PetscCall(PetscRealloc(lines->capacity, &lines->text));
  }
  char *in = lines->raw, *out = lines->text + lines->end;
  if (lines->wide) {
    size_t room = lines->capacity - lines->end - 1;
    const bool stopped = iconv(lines->converter, &in, &lines->raw_count, &out, &room) == (size_t)-1;
    IBS_REQUIRE(!stopped || (errno == EINVAL && !lines->ended), lines->comm,
                "%s is damaged or cut short: it is not valid %s", lines->path, lines->encoding);
    PetscCall(PetscArraymove(lines->raw, in, lines->raw_count));
  } else {
    out = mempcpy(out, in, lines->raw_count);
    lines->raw_count = 0;
  }
  IBS_REQUIRE(!memchr(lines->text + lines->end, 0, (size_t)(out - lines->text) - lines->end),
              lines->comm, "%s holds zero bytes, so it is not text; save it as CSV or plain text",
              lines->path);
  lines->end = (size_t)(out - lines->text);
  lines->text[lines->end] = '\0';
  return 0;
}

/* The encoding that a byte-order mark or the zeros in the first character show; or NULL. */
static const char *detect_wide(const unsigned char *b, size_t count) {
  if (count >= 4 && b[2] == 0 && b[3] == 0 && (b[0] || b[1])) return "UTF-32LE";
  if (count >= 4 && b[0] == 0 && b[1] == 0 && (b[2] || b[3])) return "UTF-32BE";
  if (count >= 2 && ((b[0] == 0xFF && b[1] == 0xFE) || (b[0] && !b[1]))) return "UTF-16LE";
  if (count >= 2 && ((b[0] == 0xFE && b[1] == 0xFF) || (!b[0] && b[1]))) return "UTF-16BE";
  return NULL;
}

PetscErrorCode ibs_lines_open(MPI_Comm comm, const char *path, double limit, IbsLines *lines) {
  *lines = (IbsLines){.comm = comm, .path = path, .encoding = "UTF-8"};
  return ibs_source_open(comm, path, limit, &lines->source);
}

PetscErrorCode ibs_lines_start(IbsLines *lines) {
  PetscCall(PetscMalloc1(CHUNK, &lines->raw));
  PetscCall(read_chunk(lines));
  const char *wide = detect_wide((const unsigned char *)lines->raw, lines->raw_count);
  iconv_t converter = iconv_open("UTF-8", wide ? wide : "CP1252");
  PetscCheck((intptr_t)converter != -1, lines->comm, PETSC_ERR_SUP_SYS,
             "iconv lacks an encoding that %s may need", lines->path);
  lines->converter = converter;
  lines->wide = wide != NULL;
  if (wide) lines->encoding = wide;
  return decode(lines);
}

PetscErrorCode ibs_lines_close(IbsLines *lines) {
  if (lines->converter) iconv_close(lines->converter);
  PetscCall(PetscFree(lines->raw));
  PetscCall(PetscFree(lines->text));
  PetscCall(PetscFree(lines->recoded));
  lines->converter = NULL;
  return ibs_source_close(&lines->source);
}

/* How many bytes follow this one in its UTF-8 character; -1 if it cannot start one. */
static int count_continuations(unsigned char lead) {
  if (lead < 0x80) return 0;
  if (lead < 0xC2) return -1;
  if (lead < 0xE0) return 1;
  if (lead < 0xF0) return 2;
  return lead < 0xF5 ? 3 : -1;
}

static bool is_utf8(const char *text) {
  const unsigned char *byte = (const unsigned char *)text;
  while (*byte) {
    int missing = count_continuations(*byte++);
    for (; missing > 0 && (*byte & 0xC0) == 0x80; byte++) missing--;
    if (missing != 0) return false;
  }
  return true;
}

static size_t measure_byte_order_mark(const char *text) {
  return strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
}

/* Replaces a line of Windows-1252 by a copy in UTF-8. */
static PetscErrorCode recode(IbsLines *lines, char **line) {
  size_t left = strlen(*line), room = 3 * left;
  PetscCall(PetscRealloc(room + 1, &lines->recoded));
  char *in = *line, *out = lines->recoded;
  while (iconv(lines->converter, &in, &left, &out, &room) == (size_t)-1) *in = '?'; /* unassigned */
  *out = '\0';
  *line = lines->recoded;
  lines->encoding = "Windows-1252";
  return 0;
}

PetscErrorCode ibs_lines_next(IbsLines *lines, char **line) {
  size_t length = strcspn(lines->text + lines->at, "\r\n");
  while (!lines->ended &&
         lines->at + length + 1 >= lines->end) { /* a CR may have its LF in the next chunk */
    IBS_REQUIRE(length <= LONGEST_LINE, lines->comm, "%s, line %ld: it is over the limit of %d MiB",
                lines->path, lines->number + 1, LONGEST_LINE >> 20);
    PetscCall(read_chunk(lines));
    PetscCall(decode(lines));
    length += strcspn(lines->text + length, "\r\n");
  }
  *line = lines->at < lines->end ? lines->text + lines->at : NULL;
  if (!*line) return 0;
  char *end = *line + length;
  lines->unterminated = !*end;
  lines->at += length;
  if (*end) lines->at += strncmp(end, "\r\n", 2) == 0 ? 2 : 1;
  lines->number++;
  *end = '\0';
  if (length && end[-1] == '\x1A') end[-1] = '\0'; /* DOS's end of file */
  while (measure_byte_order_mark(*line)) *line += measure_byte_order_mark(*line);
  if (!lines->wide && !is_utf8(*line)) PetscCall(recode(lines, line));
  return 0;
}

PetscErrorCode ibs_lines_preview(IbsLines *lines, char **text) {
  while (!lines->ended && lines->end - lines->at < PREVIEW) {
    PetscCall(read_chunk(lines));
    PetscCall(decode(lines));
  }
  const char *start = lines->text + lines->at;
  PetscCall(PetscStrallocpy(start + measure_byte_order_mark(start), text));
  char *last = strrchr(*text, '\n');
  if (last && !lines->ended) *last = '\0';
  return 0;
}

PetscErrorCode ibs_lines_require_end(const IbsLines *lines) {
  IBS_REQUIRE_LINE(!lines->unterminated, lines,
                   "the file seems cut short; if it is whole, end its last line");
  return 0;
}
