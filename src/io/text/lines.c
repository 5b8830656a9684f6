/* Decoding. A byte-order mark or a pattern of zero bytes marks UTF-16 and UTF-32. Otherwise a line
 * that is not valid UTF-8 is taken as Windows-1252; digits are the same in every code page. */
#include "io/text/lines.h"

#include <errno.h>

enum { CHUNK = 1 << 16, PREVIEW = 1 << 18, LONGEST_LINE = 1 << 24 };

static PetscErrorCode read_chunk(IbsLines *l) {
  size_t count = 0;
  PetscCall(ibs_source_read(&l->source, l->raw + l->raw_count, CHUNK - l->raw_count, &count));
  l->raw_count += count;
  l->ended = l->raw_count < CHUNK;
  return 0;
}

/* Moves what has been read from `raw` to the end of `text`. */
static PetscErrorCode decode(IbsLines *l) {
  if (l->at) PetscCall(PetscArraymove(l->text, l->text + l->at, l->end - l->at));
  l->end -= l->at;
  l->at = 0;
  if (l->end + 2 * (size_t)CHUNK >= l->capacity) {
    l->capacity = 2 * (l->end + 2 * (size_t)CHUNK);
    PetscCall(PetscRealloc(l->capacity, &l->text));
  }
  char *in = l->raw, *out = l->text + l->end;
  if (l->wide) {
    size_t room = l->capacity - l->end - 1;
    const bool stopped = iconv(l->converter, &in, &l->raw_count, &out, &room) == (size_t)-1;
    IBS_REQUIRE(!stopped || (errno == EINVAL && !l->ended), l->comm,
                "%s is damaged or cut short: it is not valid %s", l->path, l->encoding);
    PetscCall(PetscArraymove(l->raw, in, l->raw_count));
  } else {
    out = mempcpy(out, in, l->raw_count);
    l->raw_count = 0;
  }
  IBS_REQUIRE(!memchr(l->text + l->end, 0, (size_t)(out - l->text) - l->end), l->comm,
              "%s holds zero bytes, so it is not text; save it as CSV or plain text", l->path);
  l->end = (size_t)(out - l->text);
  l->text[l->end] = '\0';
  return 0;
}

static const char *detect_wide(const unsigned char *b, size_t count) {
  if (count >= 4 && b[2] == 0 && b[3] == 0 && (b[0] || b[1])) return "UTF-32LE";
  if (count >= 4 && b[0] == 0 && b[1] == 0 && (b[2] || b[3])) return "UTF-32BE";
  if (count >= 2 && ((b[0] == 0xFF && b[1] == 0xFE) || (b[0] && !b[1]))) return "UTF-16LE";
  if (count >= 2 && ((b[0] == 0xFE && b[1] == 0xFF) || (!b[0] && b[1]))) return "UTF-16BE";
  return NULL;
}

PetscErrorCode ibs_lines_open(MPI_Comm comm, const char *path, double limit, IbsLines *l) {
  *l = (IbsLines){.comm = comm, .path = path, .encoding = "UTF-8"};
  return ibs_source_open(comm, path, limit, &l->source);
}

PetscErrorCode ibs_lines_start(IbsLines *l) {
  PetscCall(PetscMalloc1(CHUNK, &l->raw));
  PetscCall(read_chunk(l));
  const char *wide = detect_wide((const unsigned char *)l->raw, l->raw_count);
  iconv_t converter = iconv_open("UTF-8", wide ? wide : "CP1252");
  PetscCheck((intptr_t)converter != -1, l->comm, PETSC_ERR_SUP_SYS,
             "iconv lacks an encoding that %s may need", l->path);
  l->converter = converter;
  l->wide = wide != NULL;
  if (wide) l->encoding = wide;
  return decode(l);
}

PetscErrorCode ibs_lines_close(IbsLines *l) {
  if (l->converter) iconv_close(l->converter);
  PetscCall(PetscFree(l->raw));
  PetscCall(PetscFree(l->text));
  PetscCall(PetscFree(l->recoded));
  l->converter = NULL;
  return ibs_source_close(&l->source);
}

static bool is_utf8(const char *text) {
  for (const unsigned char *c = (const unsigned char *)text; *c;) {
    int more = *c < 0x80 ? 0 : *c < 0xC2 ? -1 : *c < 0xE0 ? 1 : *c < 0xF0 ? 2 : *c < 0xF5 ? 3 : -1;
    for (c++; more > 0 && (*c & 0xC0) == 0x80; c++) more--;
    if (more != 0) return false;
  }
  return true;
}

static PetscErrorCode recode(IbsLines *l, char **line) {
  size_t left = strlen(*line), room = 3 * left;
  PetscCall(PetscRealloc(room + 1, &l->recoded));
  char *in = *line, *out = l->recoded;
  while (iconv(l->converter, &in, &left, &out, &room) == (size_t)-1) *in = '?'; /* unassigned */
  *out = '\0';
  *line = l->recoded;
  l->encoding = "Windows-1252";
  return 0;
}

PetscErrorCode ibs_lines_next(IbsLines *l, char **line) {
  size_t length = strcspn(l->text + l->at, "\r\n");
  while (!l->ended && l->at + length + 1 >= l->end) { /* a CR may have its LF in the next chunk */
    IBS_REQUIRE(length <= LONGEST_LINE, l->comm, "%s, line %ld: it is over the limit of %d MiB",
                l->path, l->number + 1, LONGEST_LINE >> 20);
    PetscCall(read_chunk(l));
    PetscCall(decode(l));
    length += strcspn(l->text + length, "\r\n");
  }
  *line = l->at < l->end ? l->text + l->at : NULL;
  if (!*line) return 0;
  char *end = *line + length;
  l->unterminated = !*end;
  l->at += length + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
  l->number++;
  *end = '\0';
  if (length && end[-1] == '\x1A') end[-1] = '\0'; /* DOS's end of file */
  while (strncmp(*line, "\xEF\xBB\xBF", 3) == 0) *line += 3;
  if (!l->wide && !is_utf8(*line)) PetscCall(recode(l, line));
  return 0;
}

PetscErrorCode ibs_lines_preview(IbsLines *l, char **text) {
  while (!l->ended && l->end - l->at < PREVIEW) {
    PetscCall(read_chunk(l));
    PetscCall(decode(l));
  }
  const char *start = l->text + l->at;
  PetscCall(PetscStrallocpy(start + (strncmp(start, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0), text));
  char *last = strrchr(*text, '\n');
  if (last && !l->ended) *last = '\0';
  return 0;
}

PetscErrorCode ibs_lines_require_end(const IbsLines *l) {
  IBS_REQUIRE_LINE(!l->unterminated, l, "the file seems %s; if it is whole, end its last line",
                   "cut short");
  return 0;
}

const char *ibs_text_after(const char *text, const char *prefix) {
  text += strspn(text, " \t");
  return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

const char *ibs_text_next_line(const char *text) {
  text += strcspn(text, "\r\n");
  return text + strspn(text, "\r\n");
}
